//! The call graph: every way in which one method may lead to another.
//!
//! Besides the methods it has one node for all unseen code, which may call back whatever was handed to it, and one
//! for the targets of each wide call, so that a thousand calls of `toString` do not take a million edges.

use std::sync::{Arc, OnceLock};

use cyclens_ir::{Instr, MethodId, Program};
use fixedbitset::FixedBitSet;
use itertools::Itertools;
use petgraph::Direction::{self, Incoming, Outgoing};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{EdgeFiltered, EdgeRef};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::dispatch::Dispatch;
use super::hierarchy::Targets;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Edge {
    /// A call that analyses step into.
    Followed,
    /// To or from the node of a wide call.
    Wide,
    /// To or from unseen code, or to the initialiser of a class.
    Hidden,
}

pub struct CallGraph {
    /// Ordered by id, so that moving a method changes no order of work. They are the first nodes.
    pub methods: Vec<MethodId>,
    /// Methods that call each other through calls that are followed. A group comes after all that it calls.
    pub groups: Vec<Vec<MethodId>>,
    nodes: FxHashMap<MethodId, NodeIndex>,
    group: Vec<usize>,
    graph: DiGraph<(), Edge>,
    unseen: NodeIndex,
    leading_out: OnceLock<FixedBitSet>,
    /// By node. The graph's own lists are too slow for a search in each trial of a proof.
    followed_callers: OnceLock<Vec<Box<[NodeIndex]>>>,
}

/// The code that may lead to some methods. It is never cut off.
pub struct Reach(FixedBitSet);

/// What one method calls.
#[derive(Default)]
struct Calls {
    followed: Vec<MethodId>,
    wide: Vec<Arc<Targets>>,
    initialisers: Vec<MethodId>,
    calls_out: bool,
}

impl Calls {
    fn of(program: &Program, dispatch: &Dispatch, method: MethodId) -> Self {
        let (mut calls, declared) = (Self::default(), &program.methods[&method]);
        for instr in &declared.body.instrs {
            match instr {
                Instr::Call(call) => {
                    let targets = dispatch.of_call(method, call);
                    calls.followed.extend(targets.followed());
                    calls.calls_out |= targets.unseen;
                    calls.wide.extend(targets.is_wide.then_some(targets));
                }
                Instr::Foreign { .. } | Instr::Unseen => calls.calls_out = true,
                _ => {}
            }
        }
        let instrs = declared.body.instrs.iter().filter(|_| program.surroundings.is_some());
        let used = instrs.filter_map(|instr| program.class_used_by(instr)).filter(|&used| Some(used) != declared.owner);
        let loaded = used.sorted_unstable().dedup().flat_map(|class| program.ancestors(class));
        Self {
            followed: calls.followed.into_iter().unique().collect(),
            wide: calls.wide.into_iter().unique_by(Arc::as_ptr).collect(),
            initialisers: loaded.filter_map(|class| program.classes[&class].initialiser).unique().collect(),
            calls_out: calls.calls_out,
        }
    }
}

impl CallGraph {
    pub(crate) fn new(program: &Program, dispatch: &Dispatch) -> Self {
        let (methods, mut graph) = (program.methods.keys().copied().sorted().collect_vec(), DiGraph::new());
        let nodes: FxHashMap<_, _> = methods.iter().map(|&method| (method, graph.add_node(()))).collect();
        let all: Vec<_> = methods.par_iter().with_min_len(500).map(|&id| Calls::of(program, dispatch, id)).collect();
        let (unseen, mut hubs) = (graph.add_node(()), FxHashMap::default());
        for (method, calls) in methods.iter().zip(&all) {
            let (from, declared) = (nodes[method], &program.methods[method]);
            // A node lists its last edge first.
            connect(&mut graph, from, calls.followed.iter().rev().map(|callee| nodes[callee]), Edge::Followed);
            connect(&mut graph, from, calls.initialisers.iter().map(|each| nodes[each]), Edge::Hidden);
            connect(&mut graph, from, calls.calls_out.then_some(unseen), Edge::Hidden);
            for targets in &calls.wide {
                let hub = *hubs.entry(Arc::as_ptr(targets)).or_insert_with(|| {
                    let hub = graph.add_node(());
                    connect(&mut graph, hub, targets.methods.iter().map(|each| nodes[each]), Edge::Wide);
                    hub
                });
                graph.add_edge(from, hub, Edge::Wide);
            }
            let is_initialiser = declared.owner.is_some_and(|own| program.classes[&own].initialiser == Some(*method));
            if declared.has_unseen_callers && !is_initialiser {
                graph.add_edge(unseen, from, Edge::Hidden);
            }
        }
        let mut components = kosaraju_scc(&EdgeFiltered::from_fn(&graph, |edge| *edge.weight() == Edge::Followed));
        components.retain(|component| component[0] < unseen);
        let mut group = vec![0; methods.len()];
        components.iter().enumerate().for_each(|(at, all)| all.iter().for_each(|node| group[node.index()] = at));
        let groups = components.iter().map(|all| all.iter().map(|node| methods[node.index()]).collect()).collect();
        Self {
            methods,
            groups,
            nodes,
            group,
            graph,
            unseen,
            leading_out: OnceLock::new(),
            followed_callers: OnceLock::new(),
        }
    }

    fn neighbours(&self, node: NodeIndex, direction: Direction, kind: Edge) -> impl Iterator<Item = NodeIndex> {
        let edges = self.graph.edges_directed(node, direction).filter(move |edge| *edge.weight() == kind);
        edges.map(move |edge| if direction == Outgoing { edge.target() } else { edge.source() })
    }

    /// Through calls that are followed.
    pub fn callees(&self, method: MethodId) -> impl Iterator<Item = MethodId> {
        self.neighbours(self.nodes[&method], Outgoing, Edge::Followed).map(|node| self.methods[node.index()])
    }

    /// Through calls that are followed.
    pub fn callers(&self, method: MethodId) -> impl Iterator<Item = MethodId> {
        self.neighbours(self.nodes[&method], Incoming, Edge::Followed).map(|node| self.methods[node.index()])
    }

    /// Whether `callee`, which `caller` calls, may call it back through calls that are followed.
    pub fn is_recursive(&self, caller: MethodId, callee: MethodId) -> bool {
        self.group[self.nodes[&caller].index()] == self.group[self.nodes[&callee].index()]
    }

    /// Whether `method` may call itself in that way, directly or not.
    pub fn recurses(&self, method: MethodId) -> bool {
        self.callees(method).any(|callee| self.is_recursive(method, callee))
    }

    pub fn is_widely_called(&self, method: MethodId) -> bool {
        self.neighbours(self.nodes[&method], Incoming, Edge::Wide).next().is_some()
    }

    /// The methods that `starts` may lead to, without the help of unseen code. `visit` is shown each that is met, and
    /// says whether to enter it. It may add further starts, such as one that it has refused before.
    pub fn explore(
        &self,
        mut starts: Vec<MethodId>,
        mut visit: impl FnMut(MethodId, &mut Vec<MethodId>) -> bool,
    ) -> FxHashSet<MethodId> {
        let (mut found, mut hubs) = (FxHashSet::default(), FxHashSet::default());
        while let Some(method) = starts.pop() {
            if !found.contains(&method) && visit(method, &mut starts) {
                found.insert(method);
                starts.extend(self.callees(method));
                for hub in self.neighbours(self.nodes[&method], Outgoing, Edge::Wide).filter(|&hub| hubs.insert(hub)) {
                    starts.extend(self.graph.neighbors(hub).map(|node| self.methods[node.index()]));
                }
            }
        }
        found
    }

    /// All that may lead to one of `ends` through calls that are followed, themselves included.
    pub fn leading_to(&self, ends: impl IntoIterator<Item = MethodId>) -> Reach {
        let of_node = |node| self.neighbours(NodeIndex::new(node), Incoming, Edge::Followed).collect();
        let callers = self.followed_callers.get_or_init(|| (0..self.methods.len()).map(of_node).collect());
        let mut found = FixedBitSet::with_capacity(self.graph.node_count());
        let mut pending = ends.into_iter().map(|end| self.nodes[&end]).collect_vec();
        while let Some(node) = pending.pop() {
            if !found.put(node.index()) {
                pending.extend(&callers[node.index()]);
            }
        }
        Reach(found)
    }

    /// All that may lead to one of `ends` in any way, themselves included.
    pub fn reaching(&self, ends: impl IntoIterator<Item = MethodId>) -> Reach {
        Reach(self.ancestors(ends.into_iter().map(|end| self.nodes[&end]).collect(), Some(self.leading_out())))
    }

    /// Whether `method` may lead to a call of unseen code.
    pub fn leads_out(&self, method: MethodId) -> bool {
        self.leading_out()[self.nodes[&method].index()]
    }

    /// Whether `method`, or unseen code for `None`, is part of `reach`.
    pub fn is_in(&self, reach: &Reach, method: Option<MethodId>) -> bool {
        reach.0[method.map_or(self.unseen, |method| self.nodes[&method]).index()]
    }

    fn leading_out(&self) -> &FixedBitSet {
        self.leading_out.get_or_init(|| self.ancestors(vec![self.unseen], None))
    }

    /// In a large program most searches get to unseen code at once, and then take all of `leading_out` in one step.
    fn ancestors(&self, ends: Vec<NodeIndex>, leading_out: Option<&FixedBitSet>) -> FixedBitSet {
        let (mut found, mut pending) =
            (FixedBitSet::with_capacity(self.graph.node_count()), std::collections::VecDeque::from(ends));
        while let Some(node) = pending.pop_front() {
            match leading_out {
                Some(all) if node == self.unseen => found.union_with(all),
                _ if found.put(node.index()) => {}
                _ => pending.extend(self.graph.neighbors_directed(node, Incoming).filter(|each| !found[each.index()])),
            }
        }
        found
    }
}

fn connect(graph: &mut DiGraph<(), Edge>, from: NodeIndex, to: impl IntoIterator<Item = NodeIndex>, kind: Edge) {
    to.into_iter().for_each(|to| _ = graph.add_edge(from, to, kind));
}
