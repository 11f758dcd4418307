//! A program with its plans and its call graph: all that does not depend on the tracked fields.

use std::sync::{Arc, OnceLock};

use cyclens_ir::{Body, Call, MethodId, Place, Program};
use itertools::Itertools;
use petgraph::Direction::Incoming;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::classes::ClassGraph;
use crate::dispatch::Dispatch;
use crate::domain::Site;
use crate::plan::Plan;

pub(crate) struct Code {
    pub program: Arc<Program>,
    pub dispatch: Dispatch,
    /// Ordered by id, so that moving a method changes no order of work.
    pub methods: Vec<MethodId>,
    /// Methods that may call each other. A group comes after all that it calls.
    pub groups: Vec<Vec<MethodId>>,
    group: FxHashMap<MethodId, usize>,
    calls: DiGraphMap<MethodId, (), FxBuildHasher>,
    classes: OnceLock<ClassGraph>,
    plans: FxHashMap<MethodId, OnceLock<Box<Plan>>>,
}

impl Code {
    pub(crate) fn new(program: Arc<Program>) -> Self {
        let (methods, dispatch) =
            (program.methods.keys().copied().sorted().collect_vec(), Dispatch::new(program.clone()));
        let callees = |&caller: &MethodId| -> Vec<MethodId> {
            let calls = program.methods[&caller].body.calls();
            calls.flat_map(|(_, call)| dispatch.of_call(caller, call).followed().to_vec()).unique().collect()
        };
        let callees: Vec<_> = methods.par_iter().with_min_len(1000).map(callees).collect();
        let mut calls = DiGraphMap::default();
        for (&caller, callees) in methods.iter().zip(callees) {
            calls.add_node(caller);
            calls.extend(callees.into_iter().map(|callee| (caller, callee)));
        }
        let groups = kosaraju_scc(&calls);
        let group = groups.iter().enumerate().flat_map(|(at, group)| group.iter().map(move |&id| (id, at))).collect();
        let plans = methods.iter().map(|&id| (id, OnceLock::new())).collect();
        Self { classes: OnceLock::new(), program, dispatch, methods, groups, group, calls, plans }
    }

    pub(crate) fn classes(&self) -> &ClassGraph {
        self.classes.get_or_init(|| ClassGraph::new(&self.program))
    }

    pub(crate) fn body(&self, method: MethodId) -> &Body {
        &self.program.methods[&method].body
    }

    pub(crate) fn plan(&self, method: MethodId) -> &Plan {
        self.plans[&method].get_or_init(|| Box::new(Plan::new(self.body(method))))
    }

    pub(crate) fn callees(&self, method: MethodId) -> impl Iterator<Item = MethodId> {
        self.calls.neighbors(method)
    }

    pub(crate) fn callers(&self, method: MethodId) -> impl Iterator<Item = MethodId> {
        self.calls.neighbors_directed(method, Incoming)
    }

    /// Whether `callee`, which `caller` calls, may call it back.
    pub(crate) fn is_recursive(&self, caller: MethodId, callee: MethodId) -> bool {
        self.group[&caller] == self.group[&callee]
    }

    /// Whether `method` may call itself, directly or not.
    pub(crate) fn recurses(&self, method: MethodId) -> bool {
        self.callees(method).any(|callee| self.is_recursive(method, callee))
    }

    /// The methods that a call in `caller` is followed into.
    pub(crate) fn targets(&self, caller: MethodId, call: &Call) -> Vec<MethodId> {
        self.dispatch.of_call(caller, call).followed().to_vec()
    }

    pub(crate) fn site(&self, Place { method, pc }: Place) -> Site {
        Site { method, nth: self.plan(method).sites.partition_point(|&site| site < pc) }
    }

    pub(crate) fn place(&self, Site { method, nth }: Site) -> Place {
        Place { method, pc: self.plan(method).sites[nth] }
    }
}
