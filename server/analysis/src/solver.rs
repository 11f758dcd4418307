//! The fixpoint of a forward analysis over one body. It knows nothing of heaps.
//!
//! It ends because states only grow at the points where paths merge, every cycle of the graph has
//! such a point, and a [`Domain`] has no infinite ascending chain.

use std::collections::BTreeMap;

use cyclens_ir::Pc;
use rustc_hash::FxHashMap;

use crate::domain::Domain;
use crate::plan::Plan;

/// `step` gives the state on each edge that leaves an instruction; an edge that it leaves out is not taken.
///
/// It gives one state for each target. The last time that it sees an instruction, it sees its final state.
pub(crate) fn solve<D: Domain, E>(
    plan: &Plan,
    (start, initial): (Pc, D),
    mut step: impl FnMut(Pc, D, &mut Vec<(Pc, D)>) -> Result<(), E>,
) -> Result<(), E> {
    let mut merged = FxHashMap::from_iter([(start, Some(initial.clone()))]);
    // Lowest first: a loop settles before the code after it runs.
    let mut pending = BTreeMap::from([(start, initial)]);
    let mut edges = Vec::new();
    while let Some((pc, state)) = pending.pop_first() {
        step(pc, state, &mut edges)?;
        for (target, state) in edges.drain(..) {
            if !plan.is_merge(target) {
                pending.insert(target, state);
                continue;
            }
            let known = merged.entry(target).or_default();
            if known.absorb(&Some(state)) {
                pending.extend(known.clone().map(|state| (target, state)));
            }
        }
    }
    Ok(())
}
