//! What the control flow alone says of a variable that no study follows: whether it may have been given an object.

use cyclens_ir::{Body, Instr, Pc, Point, Var};

/// For each instruction, whether control may get there from one of `starts`.
fn reached(body: &Body, mut starts: Vec<Pc>) -> Vec<bool> {
    let mut reached = vec![false; body.instrs.len()];
    while let Some(pc) = starts.pop() {
        if !std::mem::replace(&mut reached[pc], true) {
            starts.extend(body.edges(pc));
        }
    }
    reached
}

/// Whether control may get to each of `points`.
pub(crate) fn are_reached(body: &Body, points: &[Point]) -> Vec<bool> {
    let reached = reached(body, vec![0]);
    points.iter().map(|&(Point::Before(pc) | Point::After(pc))| reached[pc]).collect()
}

/// Whether `var` may hold an object at each of `points`.
pub(crate) fn may_be_set(body: &Body, var: Var, points: &[Point]) -> Vec<bool> {
    let sets = |pc: Pc| body.instrs[pc].target() == Some(var) && !matches!(body.instrs[pc], Instr::Null { .. });
    let assigned = (0..body.instrs.len()).filter(|&pc| sets(pc)).flat_map(|pc| body.successors(pc));
    let caught = body.handlers.iter().filter_map(|each| each.1).filter(|handler| handler.caught == var);
    let given = (var.index() < body.params).then_some(0);
    let set = reached(body, assigned.chain(caught.map(|handler| handler.target)).chain(given).collect());
    let at = |&point: &Point| match point {
        Point::Before(pc) => set[pc],
        Point::After(pc) => set[pc] || sets(pc),
    };
    points.iter().map(at).collect()
}
