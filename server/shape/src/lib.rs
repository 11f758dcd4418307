//! The paper's analysis: field-sensitive reachability, cyclicity and sharing. `docs/analysis.md` gives the rules.
//!
//! It runs on a closed program. Of any other, it runs on the [`Slice`] that a question needs. It gives formulas and the
//! findings of probes, and no verdicts.

mod cache;
mod classes;
mod domain;
mod engine;
mod finding;
mod forest;
mod formula;
mod grafts;
mod guarantee;
mod inverse;
mod kept;
#[cfg(test)]
mod laws;
mod order;
mod paths;
mod point;
mod probe;
mod scenario;
mod semantics;
mod slice;
mod solution;
mod structures;
mod study;
mod tracking;
mod viability;
mod weaker;
mod world;
mod writers;

pub use crate::cache::Cache;
pub use crate::domain::{Assumption, Cycles, Doubt, Invariant, Setter, Site, State};
pub use crate::engine::{ContextId, Engine};
pub use crate::finding::Finding;
pub use crate::forest::Forest;
pub use crate::formula::{Expression, Formula};
pub use crate::inverse::Inverse;
pub use crate::kept::{Kept, Proofs};
pub use crate::paths::{Models, Paths};
pub use crate::point::Formulas;
pub use crate::probe::{Question, probe_loop, probe_recursion};
pub use crate::scenario::{Scenario, Scenarios};
pub use crate::semantics::Stop;
pub use crate::slice::{Focus, Inference, Seeds, Slice, Worlds, accessor};
pub use crate::structures::Structure;
pub use crate::study::{Study, closed_world};
pub use crate::tracking::Atom;
pub use crate::weaker::Weaker;
pub use crate::world::{Options, World};
