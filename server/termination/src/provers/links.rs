//! The provers that need no heap analysis, only what the flow of values says of a walk and its links.

use cyclens_facts::Facts;
use cyclens_facts::budgets::RECURSION_METHODS;
use cyclens_ir::{FieldKind, MethodId};
use cyclens_shape::Doubt;
use itertools::Itertools;

use crate::case::{Adds, Answer, Case, Finding};
use crate::walk::{Cause, Condition};

/// Each turn moves along links that have no cycle by construction.
pub(super) fn acyclic_links(_: &Facts, case: &Case) -> Option<Finding> {
    let descent = case.descent.as_ref()?;
    Some((Answer::Ends(descent.proof.clone()?), vec![descent.cursor]))
}

/// The walk waits on a cursor that goes through a getter of unseen code, or through the entries of a map.
pub(super) fn unseen_steps(facts: &Facts, case: &Case) -> Option<Finding> {
    let (walk, all, program) = (&case.walk, facts.surroundings(), &facts.code.program);
    if walk.group.len() > RECURSION_METHODS {
        return Some((Answer::Doubt(Cause::Knot(walk.group.len())), Vec::new()));
    }
    // A slice does not follow a wide call, and so would not see the recursion.
    let is_wide = |&method: &MethodId| {
        let targets = facts.code.body(method).calls().map(|(_, call)| facts.code.dispatch.of_call(method, call));
        targets
            .filter(|targets| targets.is_wide)
            .any(|targets| targets.methods.iter().any(|each| walk.group.contains(each)))
    };
    let is_unfollowed = !walk.calls.is_empty() && case.descent.is_none() && walk.group.iter().any(is_wide);
    let steps = walk.followed().into_iter().filter(|field| program.fields[field].kind == FieldKind::Step).collect_vec();
    let answer = match steps.iter().copied().find(|&step| step == all.lookup || step == all.unseen) {
        _ if steps.is_empty() => is_unfollowed.then_some(Answer::Doubt(Cause::Doubt(Doubt::Unfollowed)))?,
        None if walk.hints.always_moves || walk.hints.worklist.is_some() => Answer::EndsIf(Condition::ChainEnds(steps)),
        step => Answer::Doubt(Cause::Step(step.unwrap_or(steps[0]))),
    };
    Some((answer, Vec::new()))
}

/// Whether the formulas have looked at the guards already. They know which sentinels a cursor can meet.
fn is_judged(case: &Case) -> bool {
    case.findings.iter().any(|(name, finding)| *name == "formulas" && finding.is_some())
}

pub(super) fn guards(_: &Facts, case: &Case) -> Option<Finding> {
    Some((Answer::Guard(case.walk.hints.guards.first().filter(|_| !is_judged(case))?.clone()), Vec::new()))
}

/// Each turn moves along links, so only a cycle or a new link can keep the walk going.
pub(super) fn descent(_: &Facts, case: &Case) -> Option<Finding> {
    let is_open = |answer: &Answer| matches!(answer, Answer::Doubt(Cause::Doubt(Doubt::Bound | Doubt::Unfollowed)));
    let descent = case.descent.as_ref().filter(|_| !is_judged(case) || case.has(is_open))?;
    let condition = match descent.adds {
        Adds::Nothing => Condition::Acyclic,
        Adds::FarAway | Adds::InCalls => Condition::AcyclicAndLeftAlone,
        Adds::Itself => return None,
    };
    Some((Answer::EndsIf(condition), vec![descent.cursor]))
}
