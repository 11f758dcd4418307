//! The provers that ask the paper's formulas.

mod blame;
mod condition;
mod judge;

use cyclens_shape::{Doubt, Engine, Inference, Scenarios, Stop};

use self::judge::Judge;
use crate::candidate::Candidate;
use crate::case::{Adds, Answer, Case, Finding};
use crate::walk::{Cause, Proof};

/// Probes `walk` in each of its contexts: on any data, and then on well-formed data.
pub(crate) fn judge(engine: &mut Engine, scenarios: &Scenarios, walk: &Candidate) -> Result<Finding, Stop> {
    let mut judge = Judge { engine, scenarios, walk };
    match judge.safety()? {
        Some(proof) => Ok(proof),
        None => match judge.proof(&scenarios.good_data)? {
            Some(cursors) => judge.condition(cursors),
            None => judge.blame(),
        },
    }
}

fn is_in_slice(slice: &Inference, walk: &Candidate) -> bool {
    walk.group.iter().all(|method| slice.slice.seeds.contains(method))
}

/// Each turn moves along links over which no method closes a cycle.
pub(super) fn invariant(slice: &mut Inference, case: &Case) -> Result<Option<Finding>, Stop> {
    let Some(descent) = case.pure_descent() else { return Ok(None) };
    Ok(slice.is_acyclic(&descent.links)?.then(|| (Answer::Ends(Proof::Invariant), vec![descent.cursor])))
}

/// A walk in a library is mostly safe whatever its callers do, and that is the cheaper proof.
pub(super) fn without_callers(slice: &mut Inference, case: &Case) -> Result<Option<Finding>, Stop> {
    let (walk, terms) = (&case.walk, &slice.slice.terms);
    if !is_in_slice(slice, walk) || (terms.is_whole && !terms.in_library && slice.engine.budget > 0) {
        return Ok(None);
    }
    let links = walk.followed();
    let question = (walk.method, &links[..], walk.hints.stores_references);
    let mut proof = slice.alone(question, |engine, scenarios| Judge { engine, scenarios, walk }.safety())?;
    // With few letters, the formula itself tells the reader little.
    if let Some((answer, _)) = proof.as_mut().filter(|_| !terms.is_whole)
        && slice.is_acyclic(&links)?
    {
        *answer = Answer::Ends(Proof::Invariant);
    }
    Ok(proof)
}

/// In a slice that lacks its callers, the probes seldom say more of a walk with a guard than that it has one.
fn is_left_to_guard(slice: &Inference, walk: &Candidate) -> bool {
    !slice.slice.terms.is_whole && slice.slice.terms.in_library && !walk.hints.guards.is_empty()
}

pub(super) fn in_context(slice: &mut Inference, case: &Case) -> Result<Option<Finding>, Stop> {
    if !is_in_slice(slice, &case.walk) || is_left_to_guard(slice, &case.walk) {
        return Ok(None);
    }
    let (engine, scenarios) = slice.in_context()?;
    judge(engine, scenarios, &case.walk).map(Some)
}

/// Where the probes did not run or reached a bound: whether the program may close a cycle over the links at all.
pub(super) fn closing_writes(slice: &mut Inference, case: &Case) -> Result<Option<Finding>, Stop> {
    let is_open = !case.has(|answer| *answer != Answer::Doubt(Cause::Doubt(Doubt::Bound)));
    if !is_open || !case.walk.hints.guards.is_empty() {
        return Ok(None);
    }
    let cycles = slice.closed_cycles(case.walk.method, &case.walk.followed())?;
    let closings = blame::closings(&slice.engine.world.code, &cycles);
    Ok((!closings.is_empty()).then(|| (Answer::Cycle(closings, Vec::new()), Vec::new())))
}

/// For a walk that may add links: whether any method closes a cycle over them.
pub(super) fn no_cycle(slice: &mut Inference, case: &Case) -> Result<Option<Finding>, Stop> {
    let Some(descent) = case.descent.as_ref().filter(|descent| descent.adds != Adds::Nothing) else { return Ok(None) };
    Ok(slice.is_acyclic(&descent.links)?.then(|| (Answer::NoCycle, vec![descent.cursor])))
}
