//! What a proof has left out of account: writes without a store, calls that lead back, and unseen code.

use cyclens_facts::Facts;
use cyclens_ir::{Access, Behaviour, Class, ClassId, Field, FieldKind, Instr, MethodId, Place, Role, Unseen};
use cyclens_shape::Kept;

use crate::assumption::Assumption;
use crate::candidate::Candidate;
use crate::case::{Answer, Case, Finding};
use crate::walk::{Proof, WalkKind};

pub(super) fn reflection(facts: &Facts, case: &Case) -> Option<Finding> {
    let field = case.walk.followed().into_iter().find(|field| facts.surroundings().reflected.contains(field))?;
    Some((Answer::Reflected(field), Vec::new()))
}

pub(super) fn frameworks(facts: &Facts, case: &Case) -> Option<Finding> {
    let field = case.walk.followed().into_iter().find(|field| facts.surroundings().managed.contains_key(field))?;
    Some((Answer::Managed(field), Vec::new()))
}

/// A proof of a recursion follows the calls within its group. Any other call must not lead back into that.
pub(super) fn reentry(facts: &Facts, case: &Case) -> Option<Finding> {
    // A proof by descent also follows a wide call, which a slice does not.
    let is_descent = descent_proof(case) == Some(case.proof()?);
    let call = reentering_call(facts, &case.walk, is_descent)?;
    Some((Answer::Reentered(call), Vec::new()))
}

fn descent_proof(case: &Case) -> Option<&Proof> {
    case.descent.as_ref()?.proof.as_ref()
}

pub(crate) fn reentering_call(facts: &Facts, walk: &Candidate, follows_wide: bool) -> Option<Place> {
    let (code, WalkKind::Recursion(_)) = (&facts.code, walk.kind) else { return None };
    let leading = code.calls.reaching([walk.method]);
    let reenters = |place: &Place| match &code.body(place.method).instrs[place.pc] {
        Instr::Call(call) => {
            let targets = code.dispatch.of_call(place.method, call);
            let is_followed = |callee| walk.group.contains(callee) && (!targets.is_wide || follows_wide);
            targets.methods.iter().any(|callee| code.calls.is_in(&leading, Some(*callee)) && !is_followed(callee))
        }
        Instr::Foreign { callee, .. } => may_call_back(facts, callee) && code.calls.is_in(&leading, None),
        _ => false,
    };
    walk.turning(code).into_iter().find(reenters)
}

/// A getter of one of the platform's final classes runs no code of the program, nor does a link of its interfaces.
fn may_call_back(facts: &Facts, callee: &Unseen) -> bool {
    let Some((row, owner)) = row_of(facts, callee).filter(|_| callee.behaviour == Behaviour::Stable) else {
        return true;
    };
    let is_link =
        || facts.surroundings().acyclic.iter().any(|set| set.steps.contains(&row) || set.views.contains(&row));
    !owner.is_platform || (owner.is_extensible && !(owner.is_interface && is_link()))
}

fn row_of<'f>(facts: &'f Facts, callee: &Unseen) -> Option<(MethodId, &'f Class)> {
    let (program, row) = (&facts.code.program, callee.row?);
    Some((row, &program.classes[&program.methods.get(&row)?.owner?]))
}

pub(super) fn assumptions(facts: &Facts, case: &Case) -> Option<Finding> {
    let (proof, walk, code) = (case.proof()?, &case.walk, &facts.code);
    let is_platform = matches!(proof, Proof::Platform { .. } | Proof::Wrappers);
    let (mut dispatches, mut calls_out, mut searches) = (*proof == Proof::Wrappers, false, false);
    for Place { method, pc } in walk.turning(code) {
        match &code.body(method).instrs[pc] {
            Instr::Call(call) => {
                let targets = code.dispatch.of_call(method, call);
                let goes_out = |callee: &MethodId| !walk.group.contains(callee) && code.calls.leads_out(*callee);
                dispatches |= call.dispatched;
                calls_out |= targets.unseen || targets.methods.iter().any(goes_out);
            }
            Instr::Foreign { callee, .. } => {
                dispatches |= is_platform && row_of(facts, callee).is_some_and(|row| row.1.is_extensible);
                calls_out |= may_call_back(facts, callee);
            }
            Instr::Items { access: Access::Find { .. }, .. } => searches = true,
            _ => {}
        }
    }
    let is_library = facts.entries.is_library(walk.method);
    let (program, links) = (&code.program, walk.followed());
    let links = || links.iter().map(|field| &program.fields[field]);
    let is_below = |class, wanted: &dyn Fn(ClassId) -> bool| program.ancestors(class).any(wanted);
    let is_stored = |link: &Field| is_below(link.owner, &|class| program.classes[&class].name == "Serializable");
    let is_modelled = |link: &Field| matches!(link.kind, FieldKind::Items | FieldKind::Library);
    let is_fixed = descent_proof(case) == Some(proof) && *proof != Proof::Platform { is_live: true };
    let extends_unseen = program.methods[&walk.method]
        .owner
        .is_some_and(|own| is_below(own, &|class| class == facts.surroundings().foreign));
    // No call can close a cycle over such links, but it can start a recursion afresh.
    let depends_on_calls =
        (!is_fixed || matches!(walk.kind, WalkKind::Recursion(_))) && *proof != Proof::Platform { is_live: true };
    let is_by_writers = matches!(proof, Proof::Writers(_) | Proof::InOrder | Proof::Grafts)
        || (*proof == Proof::Invariant && case.has(|answer| *answer == Answer::NoCycle));
    let used = [
        (Assumption::Threads, !is_fixed),
        (Assumption::Reflection, true),
        (Assumption::Serialisation, links().any(is_stored) || *proof == Proof::Wrappers),
        (Assumption::GeneratedCode, !is_fixed || !links().all(|link| link.is_final || link.kind == FieldKind::Step)),
        (Assumption::NativeCode, facts.surroundings().has_native_code),
        (Assumption::Subclasses, dispatches || extends_unseen || is_by_writers),
        (Assumption::Library, is_platform || searches || links().any(is_modelled) || is_by_writers),
        (Assumption::CallersSeen, !is_library && code.program.methods[&walk.method].role != Role::Root),
        (Assumption::Callbacks, is_library && calls_out && depends_on_calls),
        (Assumption::Errors, matches!(proof, Proof::Writers(_) | Proof::InOrder)),
        (
            Assumption::Indices,
            matches!(proof, Proof::Writers(kept) if matches!(&**kept, Kept::Forest(forest) if forest.has_tables)),
        ),
    ];
    Some((Answer::Assumes(used.into_iter().filter(|each| each.1).map(|each| each.0).collect()), Vec::new()))
}
