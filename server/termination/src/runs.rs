//! The answers that come from running the program: trials of single walks, and the search for witnesses.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use cyclens_execute::{Ending, Ring, Target, Trial};
use cyclens_facts::flow::Cursor;
use cyclens_facts::origins::Origin;
use cyclens_facts::{Facts, Memo, Question, Reader};
use cyclens_ir::{ClassId, FieldKind, MethodId, Program};
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::candidate::Candidate;
use crate::case::{Answer, Case};
use crate::decide::{Walk, decide};
use crate::trials::{Ran, Trials};
use crate::walk::{Cause, Verdict, WalkKind};

/// Tries each walk that may have a turn which changes nothing.
pub(crate) fn trials(
    facts: &Facts,
    memo: &Memo<Trial, Question>,
    cases: &mut [Case],
    cancelled: &AtomicBool,
) -> Vec<Ran> {
    let (program, trials) = (&facts.code.program, Trials::new(facts, memo));
    let run = |case: &mut Case| {
        // A run cannot follow a write by reflection.
        let is_open = (case.proof().is_none() || case.has(|answer| matches!(answer, Answer::Managed(_))))
            && case.descent.is_none()
            && !case.has(|answer| matches!(answer, Answer::Reflected(_)));
        let brief = case.walk.trial.as_ref().filter(|_| is_open && !cancelled.load(Relaxed))?;
        let place = case.walk.place(program);
        let run = |reader: &Reader| {
            let trial = cyclens_execute::trial(reader, place, brief);
            if let Trial::Moves { stage, runs, reached } = trial {
                tracing::debug!(?stage, runs, reached, "no stall");
            }
            trial
        };
        trials.of(place, brief, run, |trial| case.findings.push(("trial", Some((Answer::Tried(trial), Vec::new())))))
    };
    cases.par_iter_mut().with_max_len(8).filter_map(run).collect()
}

fn target(walk: &Walk, case: &Case, program: &Program, subjects: &dyn Fn(MethodId) -> Vec<ClassId>) -> Option<Target> {
    // For the code's own writes, a run from its entries says more than a ring does.
    let is_explained = |ring: &Ring| matches!(ring.origin, Some(Origin::TwoWay(..) | Origin::Platform(_)));
    let is_settled = walk.ring().is_some_and(is_explained)
        || matches!(walk.verdict, Verdict::Safe(_) | Verdict::Unknown(Cause::Reflected(_)));
    let is_suspected = matches!(walk.verdict, Verdict::MayCycle { .. } | Verdict::MayStall(_) | Verdict::MayGrow(_));
    let closing = match &walk.verdict {
        Verdict::MayCycle { closings, .. } => closings.iter().map(|each| each.write).collect(),
        _ => Vec::new(),
    };
    let is_knot = case.has(|answer| matches!(answer, Answer::Doubt(Cause::Knot(_))));
    (!is_settled && (walk.is_listed || walk.is_delegation)).then(|| Target {
        place: case.walk.place(program),
        fields: walk.fields.clone(),
        subjects: if is_knot || walk.is_delegation || walk.witness.is_some() {
            Vec::new()
        } else {
            subjects(walk.method)
        },
        wants_example: is_suspected || matches!(walk.verdict, Verdict::Conditional(_)),
        is_stalling: matches!(walk.verdict, Verdict::MayStall(_)),
        is_suspected,
        closing,
    })
}

/// The walks again, after a search for runs that hang. `subjects` gives the classes through which a user can get to a
/// method. `None` if it is cancelled.
pub(crate) fn search(
    program: &Program,
    cases: &[Case],
    subjects: &(dyn Fn(MethodId) -> Vec<ClassId> + Sync),
    cancelled: &AtomicBool,
) -> Option<Vec<Walk>> {
    let targets: Vec<_> =
        cases.par_iter().filter_map(|case| target(&decide(case, program), case, program, subjects)).collect();
    let mut found: FxHashMap<_, _> = cyclens_execute::search(program, &targets, cancelled)?.into_iter().collect();
    let with = |mut case: Case, witness| {
        case.findings.push(("search", Some((Answer::Hangs(Arc::new(witness)), Vec::new()))));
        decide(&case, program)
    };
    let known = cases.iter().map(|case| match found.remove(&case.walk.place(program)) {
        Some(witness) => with(case.clone(), witness),
        None => decide(case, program),
    });
    let mut walks = known.collect_vec();
    // The flow of values misses some walks, such as one through stored listeners.
    for (place, witness) in found.into_iter().filter(|each| program.is_judged(each.0.method)) {
        let index = program.methods[&place.method].body.loops.iter().position(|each| each.head == place.pc);
        let fields = match &witness.ending {
            Ending::Circles(edges) => edges.iter().map(|edge| edge.field).unique().collect_vec(),
            _ => Vec::new(),
        };
        let is_named = |field: &&_| !matches!(program.fields[*field].kind, FieldKind::Items | FieldKind::Capture);
        let cursor =
            fields.iter().find(is_named).or(fields.first()).map(|&field| (Cursor::Field(field), fields.clone()));
        let kind = index.map_or(WalkKind::Recursion(place.pc), WalkKind::Loop);
        walks.push(with(Case::new(Candidate::stray(place.method, kind, Vec::from_iter(cursor))), witness));
    }
    walks.sort_by_key(|walk| (walk.method, walk.kind));
    Some(walks)
}
