//! All that a run of a body reads, apart from its entry state and its callees' denotations.

use std::sync::Arc;

use cyclens_ir::{FieldId, Fingerprint, Instr, MethodId, Test, Var};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::code::Code;
use crate::domain::{Assumption, LETTERS, State};
use crate::order::Orders;
use crate::shapes::Shapes;
use crate::tracking::Tracking;

const BUSY_CONTEXTS: usize = 16;

/// Bounds on work. Each is a count, so results are the same on every run. Past one the analysis widens.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Limits {
    /// Letters for one family of classes, from 2 to 6.
    pub letters: usize,
    /// Riders that go through a call together. More go two at a time.
    pub riders_together: usize,
    /// Riders at one call. More get the coarse rule.
    pub riders: usize,
    /// Exact contexts of one method: this many with riders, and as many without.
    pub contexts: usize,
    /// Work on those contexts, in words of truth table.
    pub method_work: usize,
    /// Joined contexts of one method, before its arguments may be anything.
    pub joins: usize,
    /// Work on one run of a body.
    pub run_work: usize,
    /// Work on all runs for one question about a slice.
    pub slice_work: usize,
    /// Work on judging walks again with letters for their own fields, for each instruction of the program.
    pub refocus_work: usize,
    /// Instructions of a program among unseen code, past which it gets smaller slices and less work on each.
    pub large: usize,
    /// Loads and stores of one family's links, past which it is busy. It then gets few letters and few contexts.
    pub busy: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            letters: LETTERS,
            riders_together: 4,
            riders: 24,
            contexts: 1000,
            method_work: 2_000_000,
            joins: 4,
            run_work: 200_000_000,
            slice_work: 3_000_000,
            refocus_work: 300,
            large: 60_000,
            busy: 500,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub limits: Limits,
    /// The fields to keep exact in formulas, while the others are folded. If empty, the choice is automatic.
    pub track: Vec<FieldId>,
    /// For tests: the analysis of this method panics.
    pub sabotage: Option<MethodId>,
}

pub(crate) struct World {
    pub code: Arc<Code>,
    pub orders: Arc<Orders>,
    pub shapes: Shapes,
    pub options: Options,
    fingerprints: FxHashMap<MethodId, Fingerprint>,
}

impl World {
    pub(crate) fn new(code: Arc<Code>, orders: Arc<Orders>, options: Options) -> Self {
        let tracking = Tracking::new(&code, &orders, &options);
        let shapes = Shapes::new(code.program.clone(), code.classes(), tracking);
        let mut world = Self { code, orders, shapes, options, fingerprints: FxHashMap::default() };
        world.fingerprints = world.code.methods.iter().map(|&method| (method, world.surroundings(method))).collect();
        world
    }

    /// Contexts multiply along the calls that share one heap, so a busy family gets few. With letters for
    /// directions it has no strong updates for riders to bring back.
    pub(crate) fn limits(&self, method: MethodId) -> Limits {
        let (limits, body) = (self.options.limits, self.code.body(method));
        let classes = body.locals[..body.params].iter().filter_map(|param| param.ty.class());
        classes.filter_map(|class| self.shapes.tracking.coarseness(class)).max().map_or(limits, |is_coarse| Limits {
            contexts: limits.contexts.min(BUSY_CONTEXTS),
            riders: if is_coarse { 0 } else { limits.riders },
            joins: limits.joins * BUSY_CONTEXTS,
            ..limits
        })
    }

    /// Changes when anything that a run of `method` from `entry` reads does, its callees' denotations aside.
    pub(crate) fn key(&self, method: MethodId, entry: &State) -> Fingerprint {
        let classes = entry.nodes().flat_map(|node| entry.object(node).kinds.named());
        Fingerprint::of(&(self.fingerprints[&method], entry, classes.map(|c| self.shapes.fingerprint(c)).collect_vec()))
    }

    fn surroundings(&self, method: MethodId) -> Fingerprint {
        let (code, program, body) = (&self.code, &self.code.program, self.code.body(method));
        let result = program.methods[&method].result;
        let named = body.instrs.iter().filter_map(|instr| match instr {
            Instr::New { class, .. } | Instr::Branch { test: Test::Is(_, class), .. } => Some(*class),
            _ => None,
        });
        let classes = body.locals.iter().map(|local| local.ty).chain(result).filter_map(|ty| ty.class()).chain(named);
        let classes = classes.map(|class| self.shapes.fingerprint(class)).collect_vec();
        let dispatch = body.calls().filter(|(_, call)| call.dispatched).flat_map(|(_, call)| {
            let receivers =
                body.local(call.args[0]).ty.class().into_iter().flat_map(|class| program.descendants(class));
            receivers.sorted().map(|class| (class, program.dispatch(class, call.callee)))
        });
        let recursive = code
            .callees(method)
            .map(|callee| (code.is_recursive(method, callee), self.limits(callee).riders))
            .collect_vec();
        let body = code.plan(method).fingerprint;
        Fingerprint::of(&(method, body, result, classes, dispatch.collect_vec(), recursive, self.options.limits))
    }

    /// The entry state of `method` when it is called from outside.
    pub(crate) fn entry(&self, method: MethodId, given: Assumption, watches_allocation: bool) -> State {
        let body = self.code.body(method);
        let params = (0..body.params).map(Var::at).filter_map(|param| Some((param, body.local(param).ty.class()?)));
        let mut entry = State::default();
        entry.watches_allocation = watches_allocation;
        entry.assume(params, given, &self.shapes);
        // Trees fit any order.
        let fits = given == Assumption::WellFormed || entry.nodes().is_empty();
        entry.disordered = !(fits && (self.orders.keeping.contains(&method) || self.orders.directions.is_empty()));
        entry
    }
}
