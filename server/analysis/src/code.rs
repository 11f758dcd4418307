//! A program with its plans and its call graph: all that does not depend on the tracked fields.

use std::sync::Arc;

use cyclens_ir::{Body, Call, MethodId, Place, Program};
use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::classes::ClassGraph;
use crate::domain::Site;
use crate::plan::Plan;

pub(crate) struct Code {
    pub program: Arc<Program>,
    pub classes: ClassGraph,
    /// Ordered by id, so that moving a method changes no order of work.
    pub methods: Vec<MethodId>,
    /// Methods that may call each other. A group comes after all that it calls.
    pub groups: Vec<Vec<MethodId>>,
    group: FxHashMap<MethodId, usize>,
    calls: DiGraphMap<MethodId, (), FxBuildHasher>,
    plans: FxHashMap<MethodId, Plan>,
}

impl Code {
    pub(crate) fn new(program: Arc<Program>) -> Self {
        let methods = program.methods.keys().copied().sorted().collect_vec();
        let mut calls = DiGraphMap::default();
        for &caller in &methods {
            calls.add_node(caller);
            let body = &program.methods[&caller].body;
            calls.extend(
                body.calls().flat_map(|(_, call)| targets(&program, body, call)).map(|callee| (caller, callee)),
            );
        }
        let groups = kosaraju_scc(&calls);
        let group = groups.iter().enumerate().flat_map(|(at, group)| group.iter().map(move |&id| (id, at))).collect();
        let plans = program.methods.iter().map(|(&id, method)| (id, Plan::new(&method.body))).collect();
        Self { classes: ClassGraph::new(&program), program, methods, groups, group, calls, plans }
    }

    pub(crate) fn body(&self, method: MethodId) -> &Body {
        &self.program.methods[&method].body
    }

    pub(crate) fn plan(&self, method: MethodId) -> &Plan {
        &self.plans[&method]
    }

    pub(crate) fn callees(&self, method: MethodId) -> impl Iterator<Item = MethodId> {
        self.calls.neighbors(method)
    }

    /// Whether `callee`, which `caller` calls, may call it back.
    pub(crate) fn is_recursive(&self, caller: MethodId, callee: MethodId) -> bool {
        self.group[&caller] == self.group[&callee]
    }

    /// Whether `method` may call itself, directly or not.
    pub(crate) fn recurses(&self, method: MethodId) -> bool {
        self.callees(method).any(|callee| self.is_recursive(method, callee))
    }

    /// The methods that a call in `caller` may run, going by the declared types.
    pub(crate) fn targets(&self, caller: MethodId, call: &Call) -> Vec<MethodId> {
        targets(&self.program, self.body(caller), call)
    }

    pub(crate) fn site(&self, Place { method, pc }: Place) -> Site {
        Site { method, nth: self.plan(method).sites.partition_point(|&site| site < pc) }
    }

    pub(crate) fn place(&self, Site { method, nth }: Site) -> Place {
        Place { method, pc: self.plan(method).sites[nth] }
    }
}

fn targets(program: &Program, body: &Body, call: &Call) -> Vec<MethodId> {
    let receiver = call.args.first().filter(|_| call.dispatched).and_then(|&receiver| body.local(receiver).ty.class());
    let Some(receiver) = receiver else { return vec![call.callee] };
    program
        .descendants(receiver)
        .into_iter()
        .map(|class| program.dispatch(class, call.callee))
        .sorted()
        .dedup()
        .collect()
}
