//! The answers about rings: a trial of each walk that is not proved, and the walks of serialisers.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use cyclens_execute::{Ring, RingBrief, Rings, ring_trial};
use cyclens_facts::budgets::RECURSION_METHODS;
use cyclens_facts::flow::Cursor;
use cyclens_facts::origins::{self, Hop, Origin};
use cyclens_facts::{Facts, Memo, Question};
use cyclens_ir::Serialisation;
use itertools::Itertools;
use rayon::prelude::*;

use crate::candidate::{Candidate, Listing};
use crate::case::{Answer, Case};
use crate::trials::{Ran, Trials};
use crate::walk::{Guard, WalkKind};

fn answer(case: &mut Case, rings: Arc<Rings>) {
    case.findings.push(("rings", Some((Answer::Rings(rings), Vec::new()))));
}

pub(crate) fn trials(
    facts: &Facts,
    memo: &Memo<Rings, Question>,
    cases: &mut [Case],
    cancelled: &AtomicBool,
) -> Vec<Ran> {
    let (program, trials) = (&facts.code.program, Trials::new(facts, memo));
    let run = |case: &mut Case| {
        let is_objected =
            case.has(|answer| matches!(answer, Answer::Managed(_) | Answer::Reentered(_) | Answer::Reflected(_)));
        let is_open =
            (case.proof().is_none() || is_objected) && case.walk.listing != Listing::IfItHangs && !case.walk.waits();
        let (walk, place) =
            (&case.walk, Some(case.walk.place(program)).filter(|_| is_open && !cancelled.load(Relaxed))?);
        let is_recursion = matches!(walk.kind, WalkKind::Recursion(_));
        let brief = RingBrief {
            group: if is_recursion && walk.group.len() <= RECURSION_METHODS {
                walk.group.clone()
            } else {
                Arc::default()
            },
            followed: walk.followed(),
            wants_guard: walk.listing == Listing::Always,
            retraces: !is_recursion
                && (walk.hints.compares || walk.hints.guards.iter().any(|guard| matches!(guard, Guard::Sentinel(_)))),
        };
        trials.of(
            place,
            &brief,
            |reader| ring_trial(reader, place, &brief),
            |rings| answer(case, unless_refused(facts, rings)),
        )
    };
    cases.par_iter_mut().with_max_len(4).filter_map(run).collect()
}

/// Any method may be the writer that refuses a ring, so this is not left to the memo.
fn unless_refused(facts: &Facts, mut rings: Arc<Rings>) -> Arc<Rings> {
    if let Some(Ring { hops, origin: Some(origin), .. }) = &rings.hang
        && origins::is_refused(facts, hops, origin)
    {
        Arc::make_mut(&mut rings).hang.iter_mut().for_each(|ring| ring.origin = None);
    }
    rings
}

/// The serialisers that go back and forth over a two-way relation. No other is listed.
pub(crate) fn serialisers(facts: &Facts) -> Vec<Case> {
    let case = |&Serialisation { place, fields, .. }: &Serialisation| {
        let inverse = *origins::link(facts, fields[0]).inverses.iter().find(|inverse| inverse.0 == fields[1])?;
        let ring = Ring {
            hops: fields.map(Hop::Field).into(),
            origin: Some(Origin::TwoWay(fields, inverse.1)),
            witness: None,
        };
        let cursors = vec![(Cursor::Field(fields[1]), fields.into())];
        let mut case = Case::new(Candidate::stray(place.method, WalkKind::Recursion(place.pc), cursors));
        answer(&mut case, Arc::new(Rings { hang: Some(ring), ..Rings::default() }));
        Some(case)
    };
    facts
        .surroundings()
        .serialisations
        .iter()
        .filter_map(case)
        .unique_by(|case| (case.walk.method, case.walk.kind))
        .collect()
}
