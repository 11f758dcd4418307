//! The verdicts that need no slice, and those of a slice in the terms of the whole program.

use cyclens_ir::{FieldId, FieldKind, Instr, MethodId, Place, Role, Test};
use itertools::Itertools;

use super::descent::{Descent, adds_links};
use super::founding::is_founding;
use super::index::Index;
use super::slice::Slice;
use super::translate::accessor;
use crate::Doubt;
use crate::walks::{Candidate, Cause, Closing, Condition, Cursor, Guard, Proof, Stall, Verdict, Walk};

fn steps(index: &Index, fields: impl IntoIterator<Item = FieldId>) -> Vec<FieldId> {
    fields.into_iter().filter(|field| index.code.program.fields[field].kind == FieldKind::Step).collect()
}

/// `walk` with the cursors that follow only links. `None` if it waits on one that does not.
pub(super) fn within_the_heap(index: &Index, walk: &Candidate) -> Option<Candidate> {
    let is_linked = |fields: &Vec<FieldId>| steps(index, fields.iter().copied()).is_empty();
    let is_awaited =
        walk.cursors.iter().any(|(cursor, fields)| is_linked(fields) && walk.hints.awaited.contains(cursor));
    walk.clone().keeping(|(_, fields)| is_awaited && is_linked(fields) && walk.hints.worklist.iter().all(is_linked))
}

/// `guarded` if the flow of values shows a guard, and otherwise `unknown`.
pub(super) fn unproved(walk: &Candidate, cause: Cause) -> Verdict {
    walk.hints.guards.first().cloned().map_or(Verdict::Unknown(cause), Verdict::Guarded)
}

/// The verdict on a walk that goes through a getter of unseen code, or through the entries of a map.
/// `None` for a recursion that is only one of the overloads which such a getter's result may choose.
pub(super) fn through_steps(index: &Index, walk: &Candidate) -> Option<Walk> {
    let before = index.code.body(walk.method).instrs[..walk.calls.start].iter().rev();
    if before
        .take_while(|instr| !matches!(instr, Instr::Jump(_) | Instr::Foreign { .. }))
        .any(|instr| matches!(instr, Instr::Branch { test: Test::Any, .. }))
    {
        return None;
    }
    let (all, steps) = (index.surroundings(), steps(index, walk.followed()));
    let verdict = match steps.iter().copied().find(|&step| step == all.lookup || step == all.unseen) {
        None if walk.hints.always_moves || walk.hints.worklist.is_some() => {
            Verdict::Conditional(Condition::ChainEnds(steps))
        }
        step => unproved(walk, Cause::Step(step.unwrap_or(steps[0]))),
    };
    Some(walk.judged(verdict, &index.code.program))
}

/// Marks each of `walks` that ends if the links of one cursor have no cycle. Takes out those that are safe, since
/// only constructors set those links. All must have one group.
pub(super) fn descend(index: &Index, walks: &mut Vec<Candidate>) -> Vec<Walk> {
    let all = walks
        .iter()
        .flat_map(|walk| &walk.cursors)
        .map(|cursor| cursor.1.clone())
        .filter(|links| !links.is_empty())
        .unique()
        .collect_vec();
    let mut descents = all.iter().map(|links| (links, Descent::new(index, links), None, None)).collect_vec();
    let mut safe = Vec::new();
    walks.retain_mut(|walk| {
        for (cursor, links) in walk.cursors.clone() {
            let Some((_, descent, founding, adds)) = descents.iter_mut().find(|each| *each.0 == links) else {
                continue;
            };
            if !descent.holds(walk, cursor) {
                continue;
            }
            let in_library = index.usage.is_library(walk.method);
            if *founding.get_or_insert_with(|| links.iter().all(|&link| is_founding(index, link, in_library))) {
                let verdict =
                    Verdict::Safe { proof: Proof::Constructors, for_callers_seen: false, trusts_callees: false };
                let proved =
                    Walk { method: walk.method, kind: walk.kind, cursors: vec![cursor], fields: links, verdict };
                safe.push(completed(index, walk, proved, None));
                return false;
            }
            // The loops of one method each have their own code.
            let adds = if walk.calls.is_empty() {
                adds_links(index, walk, &links)
            } else {
                *adds.get_or_insert_with(|| adds_links(index, walk, &links))
            };
            if !adds && walk.descending.is_none() {
                walk.descending = Some(cursor);
            }
        }
        true
    });
    safe
}

/// In a large program, such a walk is judged by its links alone, and its own code stays out of the slice.
pub(super) fn is_simple(index: &Index, walk: &Candidate) -> bool {
    index.is_large && walk.descending.is_some()
}

/// Whether a call that is not followed may lead back into the recursion. `None` if no near one does, and too much
/// leads to it to tell of the others.
fn is_reentered(index: &Index, walk: &Candidate) -> Option<bool> {
    let (code, leading) = (&index.code, index.leading_to(walk.group.iter().copied()));
    let reenters = |method: MethodId, instr: &Instr| match instr {
        Instr::Call(call) => {
            let targets = code.dispatch.of_call(method, call);
            let is_recursive = targets.methods.iter().any(|callee| walk.group.contains(callee));
            let leads_back = |callee: &MethodId| {
                leading.methods.contains(callee) || (is_recursive && code.is_recursive(method, *callee))
            };
            targets.methods.iter().any(|callee| leads_back(callee) && (targets.is_wide || !walk.group.contains(callee)))
        }
        Instr::Foreign { .. } => leading.by_unseen && !leading.is_partial,
        _ => false,
    };
    let is_seen = walk.group.iter().any(|&method| code.body(method).instrs.iter().any(|instr| reenters(method, instr)));
    (is_seen || !leading.is_partial).then_some(is_seen)
}

/// Whether a turn may run code that is not followed. If `is_partial`, that is any callee which calls on.
fn calls_out(index: &Index, walk: &Candidate, is_partial: bool) -> bool {
    let code = &index.code;
    let goes_on = |callee: MethodId| {
        index.routes.calls_out(callee) || code.callees(callee).any(|next| is_partial || index.routes.calls_out(next))
    };
    walk.turning(code).into_iter().any(|Place { method, pc }| match &code.body(method).instrs[pc] {
        Instr::Call(call) => {
            let targets = code.dispatch.of_call(method, call);
            targets.unseen
                || targets.is_wide
                || targets.methods.iter().any(|callee| !walk.group.contains(callee) && goes_on(*callee))
        }
        instr => matches!(instr, Instr::Foreign { .. }),
    })
}

/// `judged`, with what only the whole program tells. `slice` is the one that it was judged in.
fn completed(index: &Index, walk: &Candidate, mut judged: Walk, slice: Option<&Slice>) -> Walk {
    let is_partial = slice.is_some_and(|slice| slice.is_partial);
    let reflected = walk.followed().into_iter().find(|field| index.surroundings().reflected.contains(field));
    let is_proved_recursion = matches!(judged.verdict, Verdict::Safe { .. }) && !walk.calls.is_empty();
    let is_reentered = if is_proved_recursion { is_reentered(index, walk) } else { Some(false) };
    judged.verdict = match (judged.verdict, reflected) {
        (Verdict::Safe { .. } | Verdict::Conditional(_) | Verdict::Unknown(_), Some(field)) => {
            unproved(walk, Cause::Reflected(field))
        }
        (Verdict::Safe { .. }, _) if is_reentered == Some(true) => unproved(walk, Cause::Doubt(Doubt::Unfollowed)),
        (Verdict::Safe { proof, .. }, _) => Verdict::Safe {
            for_callers_seen: !index.usage.is_library(walk.method)
                && index.code.program.methods[&walk.method].role != Role::Root,
            trusts_callees: (is_reentered.is_none() && calls_out(index, walk, true))
                || slice.is_some_and(|slice| slice.trusts_calls)
                || (proof != Proof::Constructors
                    && (is_partial || index.usage.is_library(walk.method))
                    && calls_out(index, walk, is_partial)),
            proof,
        },
        (Verdict::Conditional(Condition::TreesAtEntries(_)), _) => Verdict::Conditional(Condition::Untangled),
        (Verdict::Unknown(Cause::Doubt(Doubt::Bound | Doubt::Unfollowed)), _) if walk.descending.is_some() => {
            judged.cursors = walk.descending.into_iter().chain(judged.cursors).unique().collect::<Vec<Cursor>>();
            Verdict::Conditional(Condition::Acyclic)
        }
        (other, _) => other,
    };
    judged
}

/// The store of the setter that is called at `place`.
fn setter(index: &Index, place: Place) -> Option<Place> {
    let Instr::Call(call) = &index.code.body(place.method).instrs[place.pc] else { return None };
    let method = *index.code.targets(place.method, call).first()?;
    Some(Place { method, pc: accessor(&index.code.program.methods[&method])? })
}

/// The verdict on `walk` in the places of the whole program. `None` if it turns out to be no walk.
pub(super) fn restored(index: &Index, slice: &Slice, walk: &Candidate, judged: Walk) -> Option<Walk> {
    let original = |place| slice.original(place);
    let verdict = match judged.verdict {
        Verdict::MayStall(Stall::Stays(branches)) => Verdict::MayStall(Stall::Stays(
            branches.into_iter().map(|(branch, holds)| (original(branch), holds)).collect(),
        )),
        _ if walk.waits() => return None,
        Verdict::Guarded(Guard::Sentinel(pc)) if !is_simple(index, walk) => {
            Verdict::Guarded(Guard::Sentinel(original(Place { method: walk.method, pc }).pc))
        }
        Verdict::MayGrow(places) => Verdict::MayGrow(places.into_iter().map(original).collect()),
        Verdict::MayCycle { mut closings, route } => {
            for each in &mut closings {
                let (write, call) = (original(each.write), each.call.map(original));
                *each = setter(index, write)
                    .map_or(Closing { write, call }, |store| Closing { write: store, call: Some(write) });
            }
            Verdict::MayCycle { closings, route: route.into_iter().map(original).collect() }
        }
        other => other,
    };
    Some(completed(index, walk, Walk { kind: walk.kind, verdict, ..judged }, Some(slice)))
}
