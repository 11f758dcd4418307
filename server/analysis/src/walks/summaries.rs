//! What each method does to the flow of values, for its callers.

use std::sync::Arc;

use cyclens_ir::{MethodId, Test, Type};
use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::circuits::Fields;
use super::flow::{Summary, Tracer};
use super::trails::{Source, Trails, variables};
use crate::code::Code;
use crate::domain::Domain;

/// Among unseen code, values are traced this many calls deep.
pub(super) const DEPTH: usize = 2;

/// There, a longer method is not traced, and a summary keeps this many stored fields.
const LONGEST: usize = 600;
const STORED: usize = 16;

/// A closed program has them all from the start. Any other gets each when it is asked for.
#[derive(Default)]
pub(super) struct Summaries(DashMap<(MethodId, usize), Arc<Summary>, FxBuildHasher>);

impl Summaries {
    pub(super) fn new(code: &Code) -> Self {
        let (summaries, mut needed) = (Self::default(), FxHashSet::default());
        if code.program.surroundings.is_some() {
            return summaries;
        }
        for &method in code.groups.iter().rev().flatten() {
            let body = code.body(method);
            let whole = needed.contains(&method) || code.recurses(method);
            let calls = body.calls().filter(|&(pc, _)| whole || body.loops.iter().any(|each| each.contains(pc)));
            needed.extend(calls.flat_map(|(_, call)| code.targets(method, call)));
        }
        for group in code.groups.iter().filter(|group| group.iter().any(|method| needed.contains(method))) {
            while group.iter().fold(false, |changed, &method| summaries.grow(code, method) | changed)
                && code.recurses(group[0])
            {}
        }
        summaries
    }

    fn grow(&self, code: &Code, method: MethodId) -> bool {
        let summary = self.summarise(code, method, DEPTH);
        let mut known = self.0.entry((method, DEPTH)).or_default();
        let known = Arc::make_mut(&mut known);
        known.result.absorb(&summary.result)
            | known.stored.absorb(&summary.stored)
            | known.compares.absorb(&summary.compares)
    }

    /// For a caller that looks `depth` calls deep. `None` if the call is not followed.
    pub(super) fn of(&self, code: &Code, method: MethodId, depth: usize) -> Option<Arc<Summary>> {
        let known = self.0.get(&(method, depth)).map(|known| known.clone());
        if known.is_some() || code.program.surroundings.is_none() {
            return Some(known.unwrap_or_default());
        }
        // A getter or a setter is followed at any depth.
        let body = code.body(method);
        if body.instrs.len() > LONGEST || (depth == 0 && body.calls().next().is_some()) {
            return None;
        }
        let mut summary = self.summarise(code, method, depth.saturating_sub(1));
        if summary.stored.len() > STORED {
            (summary.stored, summary.is_partial) = (summary.stored.into_iter().take(STORED).collect(), true);
        }
        Some(self.0.entry((method, depth)).or_insert(Arc::new(summary)).clone())
    }

    fn summarise(&self, code: &Code, method: MethodId, depth: usize) -> Summary {
        let flow = Tracer { code, summaries: self, method, depth }.whole();
        let is_given = |row: &Trails| variables(row).next().is_some();
        let (taken, put) =
            (flow.taken.into_values().find(is_given), flow.put.into_values().find(|put| is_given(&put.0)));
        let mut summary = Summary { taken, put, ..flow.summary };
        // A result like that of `hasNext()` depends on what was tested.
        if code.program.methods[&method].result == Some(Type::Int) {
            for (test, trails) in flow.tested.values() {
                summary.result.absorb(trails);
                summary.result.extend(matches!(test, Test::Same(..)).then(|| (Source::Comparison, Fields::new())));
            }
        }
        summary
    }
}
