//! A closed program is analysed as a whole, from its roots.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cyclens_facts::budgets::REFOCUS_INSTRUCTIONS;
use cyclens_facts::{Code, Facts};
use cyclens_ir::{FieldId, MethodId, Role};
use cyclens_shape::{Cache, Engine, Options, Proofs, Scenarios, Stop, Study, closed_world};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::assumption::Assumption;
use crate::case::{Answer, Case};
use crate::descent;
use crate::provers::{formulas, kept_by_writers};

pub(crate) struct Solved {
    pub study: Study,
    /// The method of each run that the memo could not spare.
    pub analysed: Vec<MethodId>,
    pub failures: std::collections::BTreeMap<MethodId, String>,
}

pub(crate) fn judge(
    (code, options, cache): (&Arc<Code>, &Options, &Arc<Cache>),
    cases: &mut [Case],
    cancelled: &AtomicBool,
) -> Result<Solved, Stop> {
    let world = Arc::new(closed_world(code.clone(), options, cache));
    let mut engine = Engine::new(&world, cache, cancelled);
    let scenarios = Scenarios::new(&mut engine)?;
    for case in cases.iter_mut() {
        case.findings.push(("formulas", Some(formulas::judge(&mut engine, &scenarios, &case.walk)?)));
    }
    let study = Study::of_program(world.clone(), cache.clone(), &engine, &scenarios);
    refocus(&mut engine, cases, cancelled)?;
    ask_writers(code, &scenarios, cases, cancelled);
    for case in cases.iter_mut().filter(|case| case.proof().is_some()) {
        let (method, body) = (case.walk.method, code.body(case.walk.method));
        let is_called = code.program.methods[&method].role != Role::Root && !scenarios.is_entry(method);
        let is_given_some = body.vars().take(body.params).any(|param| body.is_reference(param));
        let assumed =
            (is_called && is_given_some).then(|| (Answer::Assumes(vec![Assumption::CallersSeen]), Vec::new()));
        case.findings.push(("assumptions", assumed));
    }
    Ok(Solved { study, analysed: engine.analysed, failures: engine.failures })
}

/// Asks the writers about each walk that the formulas blame on a write, if only the roots lead to it.
fn ask_writers(code: &Arc<Code>, scenarios: &Scenarios, cases: &mut [Case], cancelled: &AtomicBool) {
    let is_blamed = |case: &Case| case.has(|answer| matches!(answer, Answer::Cycle(..)));
    if !cases.iter().any(is_blamed) || code.calls.methods.iter().any(|&method| code.body(method).has_unseen_code()) {
        return;
    }
    let (facts, used) = (Facts::new(code.clone()), code.calls.explore(scenarios.entries.clone(), |_, _| true));
    let asked = cases.iter().positions(|case| is_blamed(case) && !used.contains(&case.walk.method)).collect_vec();
    let mut copies = asked.iter().map(|&at| Case::new(cases[at].walk.clone())).collect_vec();
    copies.chunks_mut(1).for_each(|one| descent::find(&facts, one));
    kept_by_writers(&facts, &Proofs::default(), &mut copies, cancelled);
    for (at, copy) in asked.into_iter().zip(copies).filter(|each| each.1.proof().is_some()) {
        cases[at].findings.splice(0..0, copy.findings);
    }
}

/// Judges again each walk that is not proved and follows a folded field, with letters for its own fields.
fn refocus(whole: &mut Engine, cases: &mut [Case], cancelled: &AtomicBool) -> Result<(), Stop> {
    let (usual, cache) = (whole.world, whole.cache);
    let (code, tracking) = (&usual.code, &usual.viability.tracking);
    let blurred = cases.iter().positions(|case| case.proof().is_none());
    let mut blurred = blurred.map(|at| (at, cases[at].walk.followed())).collect_vec();
    blurred.retain(|(_, fields)| fields.iter().any(|&field| !tracking.is_exact(field)));
    let size: usize = code.calls.methods.iter().map(|&method| code.body(method).instrs.len()).sum();
    let mut budget = usual.options.limits.refocus_work * size.max(REFOCUS_INSTRUCTIONS);
    while !blurred.is_empty() && budget > 0 {
        // Families do not meet, so one pass serves a set of fields in each.
        let mut foci = FxHashMap::<FieldId, Vec<FieldId>>::default();
        let family = |field: &FieldId| tracking.alphabet(code.program.fields[field].owner)[0].fields()[0];
        let (now, later): (Vec<_>, Vec<_>) = blurred.into_iter().partition(|(_, fields)| {
            let fits = fields.iter().all(|field| foci.get(&family(field)).is_none_or(|focus| focus == fields));
            foci.extend(fields.iter().filter(|_| fits).map(|field| (family(field), fields.clone())));
            fits
        });
        let track = foci.into_values().flatten().collect();
        let world = usual.with(Options { track, ..usual.options.clone() });
        let mut engine = Engine::new(&world, cache, cancelled);
        let scenarios = Scenarios::new(&mut engine)?;
        for (at, _) in now {
            cases[at].findings = vec![("formulas", Some(formulas::judge(&mut engine, &scenarios, &cases[at].walk)?))];
        }
        budget = budget.saturating_sub(usize::MAX - engine.budget);
        whole.analysed.append(&mut engine.analysed);
        whole.failures.append(&mut engine.failures);
        blurred = later;
    }
    Ok(())
}
