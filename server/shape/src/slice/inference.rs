//! The invariants of a slice, each inferred when it is first needed, and the work that the slice may take.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use cyclens_facts::Code;
use cyclens_facts::budgets::{LATE_SHARE, Limits, NARROW_SHARE, PARTIAL_SHARE};
use cyclens_facts::dataflow::Domain;
use cyclens_ir::{FieldId, FieldKind, MethodId};

use super::build::Slice;
use super::invariant;
use crate::cache::Cache;
use crate::domain::{Cycles, Invariant};
use crate::engine::Engine;
use crate::formula::Formula;
use crate::order::Orders;
use crate::scenario::{Scenario, Scenarios};
use crate::semantics::Stop;
use crate::world::{Options, World};

/// One slice, with more or fewer letters and more or less work.
pub struct Worlds {
    /// With as many letters as there is room for.
    pub full: Arc<World>,
    /// For a slice that is not whole: with letters for the followed fields alone.
    narrow: Option<World>,
    late: OnceLock<World>,
}

fn lessened(options: &Options, share: usize, track: &[FieldId]) -> Options {
    let work = options.limits.slice_work / share;
    let limits = Limits { slice_work: work, run_work: work, ..options.limits };
    Options { track: track.to_vec(), limits, ..options.clone() }
}

impl Worlds {
    /// For the walks over the `followed` fields.
    pub fn new(slice: &Slice, followed: &[FieldId], options: &Options, cache: &Cache) -> Self {
        let wide = Self::wide(slice, followed, options, cache);
        let narrow = || wide.full.with(lessened(&wide.full.options, NARROW_SHARE, followed));
        Self { narrow: (!slice.terms.is_whole).then(narrow), ..wide }
    }

    pub(crate) fn wide(slice: &Slice, followed: &[FieldId], options: &Options, cache: &Cache) -> Self {
        let terms = &slice.terms;
        // A link that others may write would keep the order from holding of their data.
        let eligible =
            if followed.iter().all(|field| terms.sealed.contains(field)) { &terms.sealed } else { &terms.covered };
        let is_eligible = |field| eligible.contains(&field) && slice.program.fields[&field].kind != FieldKind::Items;
        let full = World::new(
            Arc::new(Code::new(slice.program.clone())),
            |code, classes| Orders::search(code, classes, &terms.entries, is_eligible, &cache.orders),
            lessened(options, if terms.is_whole { 1 } else { PARTIAL_SHARE }, &terms.lettered),
        );
        Self { full: Arc::new(full), narrow: None, late: OnceLock::new() }
    }
}

pub struct Inference<'a> {
    pub slice: &'a Slice,
    pub engine: Engine<'a>,
    worlds: &'a Worlds,
    cancelled: &'a AtomicBool,
    any_data: Option<Invariant>,
    good_data: Option<Invariant>,
    scenarios: Scenarios,
    /// The work on proofs of single methods that failed.
    wasted: usize,
}

fn refill<'e, 'a>(engine: &'e mut Engine<'a>) -> &'e mut Engine<'a> {
    engine.budget = engine.world.options.limits.slice_work;
    engine
}

impl<'a> Inference<'a> {
    pub fn new(worlds: &'a Worlds, slice: &'a Slice, cache: &'a Cache, cancelled: &'a AtomicBool) -> Self {
        let engine = Engine::new(worlds.narrow.as_ref().unwrap_or(&worlds.full), cache, cancelled);
        let scenarios =
            Scenarios { any_data: Scenario::default(), good_data: Scenario::default(), entries: Vec::new() };
        Self { slice, engine, worlds, cancelled, any_data: None, good_data: None, scenarios, wasted: 0 }
    }

    fn any_data(&mut self) -> Result<Invariant, Stop> {
        if self.any_data.is_none() {
            let (invariant, scenario) = invariant::of_any_data(refill(&mut self.engine), &self.slice.terms)?;
            (self.any_data, self.scenarios.any_data) = (Some(invariant), scenario);
        }
        Ok(self.any_data.clone().unwrap_or_default())
    }

    fn good_data(&mut self) -> Result<Invariant, Stop> {
        if self.good_data.is_none() {
            let (invariant, scenario) = invariant::of_good_data(refill(&mut self.engine), &self.slice.terms)?;
            (self.good_data, self.scenarios.good_data) = (Some(invariant), scenario);
        }
        Ok(self.good_data.clone().unwrap_or_default())
    }

    /// The cycles of `invariant` that take only `links`.
    fn over(&self, invariant: Invariant, links: &[FieldId]) -> Cycles {
        invariant.cycles.restricted(Formula::within(self.engine.world.viability.tracking.model(links)))
    }

    /// What is known of any data, and whether that has no cycle over `links`. An order proof spares the inference.
    fn about(&mut self, links: &[FieldId]) -> Result<(Invariant, bool), Stop> {
        let (world, terms) = (self.engine.world, &self.slice.terms);
        let certain = invariant::certain(world, terms);
        let is_ordered = invariant::is_ordered(world, &certain, links);
        if is_ordered || !links.iter().all(|link| terms.sealed.contains(link)) {
            return Ok((certain, is_ordered));
        }
        let inferred = self.any_data()?;
        Ok((inferred.clone(), self.over(inferred, links).models().is_false()))
    }

    /// Whether no run has a cycle that takes only `links`.
    pub fn is_acyclic(&mut self, links: &[FieldId]) -> Result<bool, Stop> {
        Ok(self.about(links)?.1)
    }

    /// The cycles that any run may have at any time, the empty one included.
    pub(crate) fn possible_cycles(&mut self) -> Result<Formula, Stop> {
        let (invariant, tracking) = (self.any_data()?, &self.engine.world.viability.tracking);
        let (up, down) = tracking.directions(self.slice.terms.globals);
        let one_way = if invariant.ordered { Formula::within(up) | Formula::within(down) } else { Formula::FALSE };
        Ok(invariant.cycles.models() & !one_way | Formula::EPSILON)
    }

    /// The cycles over `links` that the program itself may close, as a loop in `method` sees them.
    pub fn closed_cycles(&mut self, method: MethodId, links: &[FieldId]) -> Result<Cycles, Stop> {
        let mut known = self.good_data()?;
        // A cycle that the method keeps to itself is no part of the invariant.
        let outcomes = self.scenarios.good_data.contexts(method).iter().map(|&id| &self.engine.solved[id].outcome);
        for head in outcomes.flat_map(|outcome| outcome.loop_heads.iter().flatten()) {
            head.nodes().for_each(|node| _ = known.cycles.absorb(&head.object(node).cycles.written()));
        }
        Ok(self.over(known, links))
    }

    /// The contexts that the entries lead to, with an engine that has work for one more question.
    pub fn in_context(&mut self) -> Result<(&mut Engine<'a>, &Scenarios), Stop> {
        self.any_data()?;
        self.good_data()?;
        Ok((refill(&mut self.engine), &self.scenarios))
    }

    /// What `prove` makes of `method` without its callers, on any arguments of which the invariant about `links` holds.
    /// A method that `stores` may need strong updates of the fields that hold its objects, and so letters for them.
    pub fn alone<T>(
        &mut self,
        (method, links, stores): (MethodId, &[FieldId], bool),
        prove: impl Fn(&mut Engine, &Scenarios) -> Result<Option<T>, Stop>,
    ) -> Result<Option<T>, Stop> {
        let ((known, is_acyclic), terms, worlds) = (self.about(links)?, &self.slice.terms, self.worlds);
        let attempt = |world: &World, invariant: &Invariant| {
            let cache = Cache::default();
            let mut engine = Engine::new(world, &cache, self.cancelled);
            let any_data = invariant::scenario(refill(&mut engine), terms, &[method], invariant)?;
            let proof =
                prove(&mut engine, &Scenarios { any_data, good_data: Scenario::default(), entries: vec![method] })?;
            let wasted = if proof.is_none() { world.options.limits.slice_work - engine.budget } else { 0 };
            Ok((proof, wasted))
        };
        let is_late = self.wasted >= worlds.full.options.limits.slice_work;
        let late = || {
            worlds.late.get_or_init(|| worlds.full.with(lessened(&worlds.full.options, LATE_SHARE, &terms.lettered)))
        };
        let (mut proof, mut wasted) =
            attempt(if is_late && terms.is_whole { late() } else { self.engine.world }, &known)?;
        if proof.is_none() && !terms.is_whole && is_acyclic && stores {
            (proof, wasted) = attempt(&worlds.full, &invariant::certain(&worlds.full, terms))?;
        }
        self.wasted += wasted;
        Ok(proof)
    }
}
