//! All that a run of a body reads, apart from its entry state and its callees' denotations.

use std::sync::Arc;

use cyclens_facts::Code;
use cyclens_facts::budgets::Limits;
use cyclens_ir::{FieldId, Fingerprint, Instr, MethodId, Test, Var};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::classes::ClassGraph;
use crate::domain::{Assumption, State};
use crate::order::Orders;
use crate::tracking::Tracking;
use crate::viability::Viability;

const BUSY_CONTEXTS: usize = 16;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub limits: Limits,
    /// The fields to keep exact in formulas, while the others are folded. If empty, the choice is automatic.
    pub track: Vec<FieldId>,
    /// Only formulas are wanted, and no verdicts.
    pub skips_walks: bool,
    /// For tests: the analysis of this method panics.
    pub sabotage: Option<MethodId>,
}

pub struct World {
    pub code: Arc<Code>,
    classes: Arc<ClassGraph>,
    pub orders: Arc<Orders>,
    pub viability: Viability,
    pub options: Options,
    fingerprints: FxHashMap<MethodId, Fingerprint>,
}

impl World {
    pub(crate) fn new(code: Arc<Code>, prove: impl FnOnce(&Code, &ClassGraph) -> Orders, options: Options) -> Self {
        let classes = Arc::new(ClassGraph::new(&code.program));
        let orders = Arc::new(prove(&code, &classes));
        Self::of(code, classes, orders, options)
    }

    /// The same program, with other letters or other bounds.
    pub fn with(&self, options: Options) -> Self {
        Self::of(self.code.clone(), self.classes.clone(), self.orders.clone(), options)
    }

    fn of(code: Arc<Code>, classes: Arc<ClassGraph>, orders: Arc<Orders>, options: Options) -> Self {
        let tracking = Tracking::new(&code, &classes, &orders, (options.limits, &options.track));
        let viability = Viability::new(code.program.clone(), &classes, tracking);
        let mut world = Self { code, classes, orders, viability, options, fingerprints: FxHashMap::default() };
        world.fingerprints =
            world.code.calls.methods.iter().map(|&method| (method, world.surroundings(method))).collect();
        world
    }

    /// Contexts multiply along the calls that share one heap, so a busy family gets few. With letters for
    /// directions it has no strong updates for riders to bring back.
    pub fn limits(&self, method: MethodId) -> Limits {
        let (limits, body) = (self.options.limits, self.code.body(method));
        let classes = body.locals[..body.params].iter().filter_map(|param| param.ty.class());
        classes.filter_map(|class| self.viability.tracking.coarseness(class)).max().map_or(limits, |is_coarse| Limits {
            contexts: limits.contexts.min(BUSY_CONTEXTS),
            riders: if is_coarse { 0 } else { limits.riders },
            joins: limits.joins * BUSY_CONTEXTS,
            ..limits
        })
    }

    /// Changes when anything that a run of `method` from `entry` reads does, its callees' denotations aside.
    pub fn key(&self, method: MethodId, entry: &State) -> Fingerprint {
        let classes = entry.nodes().flat_map(|node| entry.object(node).kinds.named());
        Fingerprint::of(&(
            self.fingerprints[&method],
            entry,
            classes.map(|c| self.viability.fingerprint(c)).collect_vec(),
        ))
    }

    fn surroundings(&self, method: MethodId) -> Fingerprint {
        let (code, program, body) = (&self.code, &self.code.program, self.code.body(method));
        let result = program.methods[&method].result;
        let named = body.instrs.iter().filter_map(|instr| match instr {
            Instr::New { class, .. } | Instr::Branch { test: Test::Is(_, class), .. } => Some(*class),
            _ => None,
        });
        let classes = body.locals.iter().map(|local| local.ty).chain(result).filter_map(|ty| ty.class()).chain(named);
        let classes = classes.map(|class| self.viability.fingerprint(class)).collect_vec();
        let dispatch = body.calls().filter(|(_, call)| call.dispatched).flat_map(|(_, call)| {
            let receivers =
                body.local(call.args[0]).ty.class().into_iter().flat_map(|class| program.descendants(class));
            receivers.sorted().map(|class| (class, program.dispatch(class, call.callee)))
        });
        let recursive = code
            .calls
            .callees(method)
            .map(|callee| (code.calls.is_recursive(method, callee), self.limits(callee).riders))
            .collect_vec();
        let body = code.plan(method).fingerprint;
        Fingerprint::of(&(method, body, result, classes, dispatch.collect_vec(), recursive, self.options.limits))
    }

    /// The entry state of `method` when it is called from outside.
    pub fn entry(&self, method: MethodId, given: Assumption, watches_allocation: bool) -> State {
        let body = self.code.body(method);
        let params = (0..body.params).map(Var::at).filter_map(|param| Some((param, body.local(param).ty.class()?)));
        let mut entry = State::default();
        entry.watches_allocation = watches_allocation;
        entry.assume(params, given, &self.viability);
        // Trees fit any order.
        let fits = given == Assumption::WellFormed || entry.nodes().is_empty();
        entry.disordered = !(fits && (self.orders.keeping.contains(&method) || self.orders.directions.is_empty()));
        entry
    }
}
