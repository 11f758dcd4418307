//! Finds the walks of a program, with their cursors and their guards.
//!
//! A walk is a loop or a recursive call around which a value flows back into itself over links. `loops` and
//! `recursions` find those in the flow of values, and `turn` reads their guards. `stalls` adds the loops that are worth
//! a trial even though nothing in them moves.

mod chains;
mod counters;
mod cycles;
mod filter;
mod groups;
mod hints;
mod loops;
mod pending;
mod recursions;
mod stalls;
mod turn;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use cyclens_facts::flow::Flows;
use cyclens_facts::{Code, Facts};
use itertools::Itertools;
use rayon::prelude::*;

use crate::basis::Scope;
use crate::candidate::{Candidate, Listing};

/// A closed program has no `facts`. The result is of no use if it is `cancelled`.
pub(crate) fn candidates(code: &Code, facts: Option<&Facts>, scope: &Scope, cancelled: &AtomicBool) -> Vec<Candidate> {
    let (flows, filter) = (&Flows::new(code), &filter::Filter::new(code));
    let methods =
        code.calls.methods.par_iter().filter(|&&method| !cancelled.load(Relaxed) && scope.has(&code.program, method));
    let loops = methods.flat_map_iter(|&method| {
        code.body(method).loops.iter().enumerate().filter_map(move |(index, &each)| {
            let flow = filter.is_deep(method, each).map(|deep| flows.of_turn(method, each, deep));
            tracing::trace!(method = code.program.method_name(method), index, traced = flow.is_some(), "loop");
            let walk = flow.and_then(|flow| loops::of_loop(code, facts, (method, index), each, &flow));
            if facts.is_some() { stalls::with_trial(code, (method, index), walk) } else { walk }
        })
    });
    let mut found: Vec<_> = tracing::debug_span!("loops").in_scope(|| loops.collect());
    if cancelled.load(Relaxed) {
        return found;
    }
    found
        .extend(tracing::debug_span!("recursions").in_scope(|| recursions::find(code, facts, flows, scope, cancelled)));
    found.retain(|walk| matches!(scope, Scope::All) || scope.has(&code.program, walk.method));
    // A call in a large recursion may be found in several of its parts. The first that lists it counts.
    found.sort_by_key(|walk| (walk.method, walk.kind, walk.listing == Listing::IfItHangs));
    found.into_iter().dedup_by(|a, b| (a.method, a.kind) == (b.method, b.kind)).collect()
}
