//! Values that are passed round in a circle, with the fields that are loaded on the way.

use std::collections::BTreeMap;

use cyclens_ir::FieldId;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::{DiGraphMap, NodeTrait};
use rustc_hash::FxBuildHasher;

use crate::flat::FlatSet;

pub(super) type Fields = FlatSet<FieldId>;

pub(super) struct Circuits<N> {
    circuit: BTreeMap<N, usize>,
    fields: BTreeMap<usize, Fields>,
}

impl<N: NodeTrait> Circuits<N> {
    /// Each step is a source, a target and the fields in between.
    pub(super) fn new<'a>(steps: impl Iterator<Item = (N, N, &'a Fields)> + Clone) -> Self {
        let graph: DiGraphMap<N, (), FxBuildHasher> = steps.clone().map(|(from, to, _)| (from, to)).collect();
        let components = kosaraju_scc(&graph).into_iter().enumerate();
        let circuit: BTreeMap<N, usize> =
            components.flat_map(|(at, nodes)| nodes.into_iter().map(move |node| (node, at))).collect();
        let mut fields = BTreeMap::<usize, Fields>::new();
        for (from, _, loaded) in steps.filter(|(from, to, _)| circuit[from] == circuit[to]) {
            fields.entry(circuit[&from]).or_default().extend(loaded);
        }
        Self { circuit, fields }
    }

    /// `None` unless both lie on one circuit.
    pub(super) fn fields(&self, a: N, b: N) -> Option<&Fields> {
        self.fields.get(self.circuit.get(&a).filter(|&circuit| self.circuit.get(&b) == Some(circuit))?)
    }
}
