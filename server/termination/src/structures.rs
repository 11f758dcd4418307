//! Walks over the same links share a slice, in which the heap analysis runs.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicBool;

use cyclens_facts::flow::Cursor;
use cyclens_facts::{Facts, Memo};
use cyclens_ir::{ClassId, FieldId, FieldKind, Fingerprint, Instr, MethodId, Place, Var};
use cyclens_shape::{Cache, Doubt, Focus, Inference, Options, Seeds, Slice, Stop, Worlds, accessor};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::candidate::Candidate;
use crate::case::{Answer, Case, Finding};
use crate::walk::{Cause, Closing, Condition, Guard, Stall};
use crate::{blame, provers};

/// What the provers found for each walk of one slice, in its own places.
pub(crate) struct Judged {
    findings: Vec<Vec<(&'static str, Option<Finding>)>>,
    failures: BTreeMap<MethodId, String>,
}

/// The classes that `cursor` goes through.
fn classes_of(facts: &Facts, walk: &Candidate, (cursor, fields): &(Cursor, Vec<FieldId>)) -> Vec<ClassId> {
    let body = facts.code.body(walk.method);
    let (vars, own): (Vec<Var>, _) = match *cursor {
        Cursor::Variable(var) => (vec![var], None),
        Cursor::Argument { from, position } => match &body.instrs[walk.calls.start] {
            Instr::Call(call) => (vec![from, call.args[position]], None),
            _ => (vec![from], None),
        },
        Cursor::Link(base, field) => (vec![base], Some(field)),
        Cursor::Field(field) => (Vec::new(), Some(field)),
    };
    let of_fields = fields.iter().copied().chain(own).flat_map(|field| Focus::ends(facts, field));
    vars.into_iter().filter_map(|var| body.local(var).ty.class()).chain(of_fields).collect()
}

/// Drops the cursors that take a step through unseen code, if the walk also waits on one that follows only links.
pub(crate) fn keep_to_links(facts: &Facts, walk: &mut Candidate) {
    let is_linked =
        |fields: &Vec<FieldId>| fields.iter().all(|field| facts.code.program.fields[field].kind != FieldKind::Step);
    let is_awaited =
        walk.cursors.iter().any(|(cursor, fields)| is_linked(fields) && walk.hints.awaited.contains(cursor));
    if is_awaited && walk.hints.worklist.iter().all(is_linked) {
        walk.keep(|(_, fields)| is_linked(fields));
    }
}

/// The structure that a walk is in. It keeps the cursors that a slice can follow.
pub(crate) fn focus(facts: &Facts, case: &mut Case) -> Focus {
    let (whole, descending) = (case.walk.clone(), case.pure_descent().map(|descent| descent.cursor));
    let is_definite =
        |cursor: &_| classes_of(facts, &whole, cursor).into_iter().all(|class| Focus::can_follow(facts, class));
    let walk = &mut case.walk;
    walk.keep(|cursor| is_definite(cursor) || descending == Some(cursor.0));
    let pending = walk.hints.worklist.iter().map(|_| facts.code.program.fields[&facts.surroundings().items].owner);
    let classes = walk.cursors.iter().flat_map(|cursor| classes_of(facts, walk, cursor)).chain(pending).collect();
    Focus::new(facts, walk.followed().into_iter().collect(), classes, facts.entries.is_library(walk.method))
}

/// Asks the provers about the `cases` of one structure. Gives the methods whose analysis panicked.
pub(crate) fn judge(
    (facts, options, memo): (&Facts, &Options, &Memo<Judged>),
    focus: &Focus,
    cases: &mut [Case],
    cancelled: &AtomicBool,
) -> Result<BTreeMap<MethodId, String>, Stop> {
    // A walk that descends can be judged by its links alone, so its own code need not be in the slice. And a recursion
    // that may start afresh gets no proof, so it is only worth a slice that is whole, which may show a fault.
    let is_provable =
        cases.iter().map(|case| provers::reentering_call(facts, &case.walk, false).is_none()).collect_vec();
    let methods = |is_needed: bool| {
        let own = cases
            .iter()
            .zip(&is_provable)
            .filter(|(case, is_provable)| (case.needs_its_code() && **is_provable) == is_needed);
        own.flat_map(|(case, _)| case.walk.group.iter().copied()).unique().collect()
    };
    let seeds = Seeds { needed: methods(true), wanted: methods(false) };
    let marked: FxHashSet<_> =
        cases.iter().flat_map(|case| case.walk.marked().map(|pc| Place { method: case.walk.method, pc })).collect();
    let slice = Slice::new(facts, focus, &seeds, options.limits.whole_slice, |place| marked.contains(&place));
    let is_asked = |at: &usize| slice.terms.is_whole || is_provable[*at];
    let asked = (0..cases.len()).filter(is_asked).collect_vec();
    for at in (0..cases.len()).filter(|at| !is_asked(at)) {
        cases[at].findings.push(("slice", Some((Answer::Doubt(Cause::Doubt(Doubt::Unfollowed)), Vec::new()))));
    }
    if asked.is_empty() {
        return Ok(BTreeMap::new());
    }
    let moved = |case: &Case| {
        let layout = slice.layouts.get(&case.walk.method).filter(|_| slice.seeds.contains(&case.walk.method));
        let walk = layout.map_or_else(|| case.walk.clone(), |layout| case.walk.clone().moved(|pc| layout.start(pc)));
        Case { walk, descent: case.descent.clone(), findings: Vec::new() }
    };
    let mut moved = asked.iter().map(|&at| moved(&cases[at])).collect_vec();
    let walks = moved
        .iter()
        .map(|case| (&case.walk, case.descent.as_ref().map(|it| (it.cursor, &it.links, it.adds))))
        .collect_vec();
    let key = Fingerprint::of(&(slice.fingerprint(), &slice.seeds, walks, options.limits, options.sabotage));
    let judged = memo.try_get_or(key, || {
        let size: usize = slice.program.methods.values().map(|method| method.body.instrs.len()).sum();
        let walk = facts.code.program.method_name(moved[0].walk.method);
        let _span =
            tracing::debug_span!("slice", walk, walks = moved.len(), size, whole = slice.terms.is_whole).entered();
        let (followed, cache) =
            (moved.iter().flat_map(|case| case.walk.followed()).unique().collect_vec(), Cache::default());
        let worlds = Worlds::new(&slice, &followed, options, &cache);
        let mut inference = Inference::new(&worlds, &slice, &cache, cancelled);
        moved.iter_mut().try_for_each(|case| provers::in_slice(&mut inference, case))?;
        Ok(Judged {
            findings: moved.into_iter().map(|case| case.findings).collect(),
            failures: inference.engine.failures,
        })
    })?;
    for (at, findings) in asked.into_iter().zip(&judged.findings) {
        let case = &mut cases[at];
        let restore = |(answer, cursors)| (restored(facts, &slice, &case.walk, answer), cursors);
        let findings = findings.iter().cloned().map(|(name, finding)| (name, finding.map(restore))).collect_vec();
        case.findings.extend(findings);
    }
    Ok(judged.failures.clone())
}

/// The store of the setter that is called at `place`.
fn setter(facts: &Facts, place: Place) -> Option<Place> {
    let Instr::Call(call) = &facts.code.body(place.method).instrs[place.pc] else { return None };
    let method = *facts.code.targets(place.method, call).first()?;
    Some(Place { method, pc: accessor(&facts.code.program.methods[&method])? })
}

/// `answer`, about `walk`, in the places of the whole program.
fn restored(facts: &Facts, slice: &Slice, walk: &Candidate, answer: Answer) -> Answer {
    let original = |place| slice.original(place);
    let closing = |closing: Closing| {
        let (write, call) = (original(closing.write), closing.call.map(original));
        setter(facts, write).map_or(Closing { write, call }, |store| Closing { write: store, call: Some(write) })
    };
    match answer {
        Answer::Stall(Stall::Stays(branches)) => {
            Answer::Stall(Stall::Stays(branches.into_iter().map(|(branch, holds)| (original(branch), holds)).collect()))
        }
        Answer::Guard(Guard::Sentinel(pc)) => {
            Answer::Guard(Guard::Sentinel(original(Place { method: walk.method, pc }).pc))
        }
        Answer::Growth(places) => Answer::Growth(places.into_iter().map(original).collect()),
        Answer::Cycle(closings, route) => {
            let own = closings.into_iter().map(closing).filter(|each| blame::concerns(facts, walk, each.write));
            match own.collect_vec() {
                none if none.is_empty() => Answer::Doubt(Cause::Doubt(Doubt::Unfollowed)),
                own => Answer::Cycle(own, route.into_iter().map(original).collect()),
            }
        }
        Answer::EndsIf(Condition::TreesAtEntries(_)) => Answer::EndsIf(Condition::Untangled),
        other => other,
    }
}
