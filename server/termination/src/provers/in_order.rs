//! A walk up and down a tree with parent links ends, if each turn moves to a node that comes later in order.
//!
//! ```java
//! if (e.right != null) { e = e.right; while (e.left != null) e = e.left; }
//! else { while ((p = e.parent) != null && e == p.right) e = p; e = p; }
//! ```
//!
//! The order has one link down as its `last`. A node comes before all below that link, and after all else below it.

use cyclens_facts::Code;
use cyclens_facts::budgets::{WRITER_DEPTH, WRITER_STEPS};
use cyclens_ir::{FieldId, Instr, Loop, MethodId, Pc, Test, Var};
use cyclens_shape::Inverse;
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// Where a node lies, seen from the one at which the turn began. Each but that may be null.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    Null,
    Start,
    Above,
    /// Above it, and later.
    Over,
    /// Later, and so is all below it.
    Later,
    /// Just below the node with this number.
    Child {
        of: Option<usize>,
        is_last: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    position: Position,
    /// The number of its parent, once that has been loaded.
    parent: Option<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Frame {
    method: MethodId,
    pc: Pc,
    /// The number of the node in each variable.
    locals: Vec<Option<usize>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Path {
    frames: Vec<Frame>,
    nodes: Vec<Node>,
}

impl Path {
    fn top(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("the loop's own frame stays")
    }

    fn get(&self, var: Var) -> Option<(usize, Position)> {
        self.frames.last()?.locals[var.index()].map(|node| (node, self.nodes[node].position))
    }

    fn add(&mut self, position: Position) -> usize {
        self.nodes.push(Node { position, parent: None });
        self.nodes.len() - 1
    }

    /// Keeps only the nodes in live variables and their parents, so that the turns of an inner loop come to the same path.
    fn tidied(mut self, code: &Code) -> Self {
        for Frame { method, pc, locals } in &mut self.frames {
            let dead = locals.iter_mut().enumerate().filter(|each| !code.plan(*method).is_live(*pc, Var::at(each.0)));
            dead.for_each(|each| *each.1 = None);
        }
        let held = self.frames.iter().flat_map(|frame| &frame.locals).flatten().copied();
        let kept = held.clone().chain(held.filter_map(|node| self.nodes[node].parent)).unique().collect_vec();
        let number = |old: usize| kept.iter().position(|&each| each == old);
        let renamed = |&node: &usize| {
            let position = match self.nodes[node].position {
                Position::Child { of, is_last } => Position::Child { of: of.and_then(number), is_last },
                other => other,
            };
            Node { position, parent: self.nodes[node].parent.and_then(number) }
        };
        self.nodes = kept.iter().map(renamed).collect();
        self.frames.iter_mut().flat_map(|frame| &mut frame.locals).for_each(|node| *node = node.and_then(number));
        self
    }

    /// Learns on which side of its parent a node lies, from whether the nodes in `left` and `right` `are_same`.
    fn compare(&mut self, left: Var, right: Var, are_same: bool) {
        for (own, other) in [(left, right), (right, left)] {
            if let (Some((child, _)), Some((_, Position::Child { of: Some(of), is_last }))) =
                (self.get(own), self.get(other))
                && (self.nodes[child].parent, self.nodes[of].position) == (Some(of), Position::Above)
                && are_same != is_last
            {
                self.nodes[of].position = Position::Over;
            }
        }
    }
}

/// One loop, in a tree that does not change while it runs.
pub(super) struct Tour<'a> {
    pub code: &'a Code,
    pub tree: &'a Inverse,
    pub method: MethodId,
    pub turn: Loop,
    pub cursor: Var,
}

impl Tour<'_> {
    pub(super) fn is_in_order(&self) -> bool {
        // A turn that begins with null must be the last.
        let holds =
            |&last: &FieldId| [Position::Start, Position::Null].into_iter().all(|start| self.moves_on(start, last));
        self.tree.down.iter().any(holds)
    }

    fn moves_on(&self, start: Position, last: FieldId) -> bool {
        let mut locals = vec![None; self.code.body(self.method).locals.len()];
        locals[self.cursor.index()] = Some(0);
        let first = Path {
            frames: vec![Frame { method: self.method, pc: self.turn.head, locals }],
            nodes: vec![Node { position: start, parent: None }],
        };
        let (mut pending, mut seen) = (vec![first], FxHashSet::default());
        while let Some(path) = pending.pop() {
            let Some(next) = self.step(path, last).filter(|_| seen.len() < WRITER_STEPS) else { return false };
            for path in next {
                let (pc, is_own) = (path.frames[0].pc, path.frames.len() == 1);
                if is_own && pc == self.turn.head {
                    let is_later =
                        matches!(path.get(self.cursor), Some((_, Position::Over | Position::Later | Position::Null)));
                    if !is_later || start == Position::Null {
                        return false;
                    }
                } else if (self.turn.head..self.turn.end).contains(&pc) {
                    let path = path.tidied(self.code);
                    pending.extend(seen.insert(path.clone()).then_some(path));
                }
            }
        }
        true
    }

    fn load(
        &self,
        path: &mut Path,
        (base, position): (usize, Position),
        field: FieldId,
        last: FieldId,
    ) -> Option<usize> {
        let position = match position {
            Position::Start | Position::Above | Position::Over if field == self.tree.up => {
                let parent = path.nodes[base].parent.unwrap_or_else(|| path.add(Position::Above));
                return Some(*path.nodes[base].parent.insert(parent));
            }
            _ if !self.tree.down.contains(&field) => return None,
            Position::Start | Position::Over if field == last => Position::Later,
            Position::Later => Position::Later,
            _ => Position::Child { of: Some(base), is_last: field == last },
        };
        Some(path.add(position))
    }

    /// The paths past one instruction. `None` if that cannot be followed.
    fn step(&self, mut path: Path, last: FieldId) -> Option<Vec<Path>> {
        let Frame { method, pc, .. } = *path.top();
        let (body, mut next) = (self.code.body(method), Vec::new());
        let go = |mut path: Path, pc: Pc, set: Option<(Var, Option<usize>)>| {
            path.top().pc = pc;
            set.into_iter().for_each(|(to, node)| path.top().locals[to.index()] = node);
            path
        };
        // A callee that throws is at a call of its caller, which has taken this way already.
        next.extend(body.handler(pc).map(|handler| go(path.clone(), handler.target, Some((handler.caught, None)))));
        let node = match body.instrs[pc] {
            Instr::Unseen => return None,
            Instr::Null { .. } => Some(path.add(Position::Null)),
            Instr::Copy { from, .. } => path.get(from).map(|own| own.0),
            Instr::Load { base, field, .. } => match path.get(base) {
                Some((_, Position::Null)) => return Some(next),
                base => base.and_then(|base| self.load(&mut path, base, field, last)),
            },
            Instr::Branch { test, then, otherwise } => {
                let (mut holding, mut failing) = (Some(path.clone()), Some(path.clone()));
                match test {
                    Test::Null(var) => match path.get(var) {
                        Some((_, Position::Null)) => failing = None,
                        Some((_, Position::Start)) => holding = None,
                        Some((node, _)) => {
                            holding.iter_mut().for_each(|path| path.nodes[node].position = Position::Null)
                        }
                        None => {}
                    },
                    Test::Same(left, right) => {
                        holding.iter_mut().for_each(|path| path.compare(left, right, true));
                        failing.iter_mut().for_each(|path| path.compare(left, right, false));
                    }
                    _ => {}
                }
                next.extend(
                    [(holding, then), (failing, otherwise)]
                        .into_iter()
                        .filter_map(|(path, pc)| Some(go(path?, pc, None))),
                );
                return Some(next);
            }
            Instr::Call(ref call)
                if call.result.is_some_and(|to| body.is_reference(to)) && path.frames.len() < WRITER_DEPTH =>
            {
                let args = call.args.iter().map(|&arg| path.get(arg).map(|own| own.0)).collect_vec();
                match self.code.known_targets(method, pc, call).as_deref() {
                    Some(&[callee])
                        if args.iter().any(Option::is_some) && self.code.body(callee).params == args.len() =>
                    {
                        let mut locals = args;
                        locals.resize(self.code.body(callee).locals.len(), None);
                        path.frames.push(Frame { method: callee, pc: 0, locals });
                        next.push(path);
                        return Some(next);
                    }
                    _ => None,
                }
            }
            Instr::Return(result) if path.frames.len() > 1 => {
                let node = result.and_then(|var| path.get(var)).map(|own| own.0);
                path.frames.pop();
                let Frame { method, pc, .. } = *path.top();
                next.push(go(path, pc + 1, self.code.body(method).instrs[pc].target().map(|to| (to, node))));
                return Some(next);
            }
            _ => None,
        };
        next.extend(body.successors(pc).map(|to| go(path.clone(), to, body.instrs[pc].target().map(|to| (to, node)))));
        Some(next)
    }
}
