//! Runs the analysis on a slice.

use std::cell::LazyCell;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cyclens_ir::{ClassId, FieldId, FieldKind, MethodId, Place, Point};
use itertools::Itertools;

use super::invariant;
use super::slice::{Slice, Terms};
use crate::cache::Cache;
use crate::code::Code;
use crate::domain::{Cycles, Domain, Doubt, Formula, Invariant};
use crate::engine::Engine;
use crate::order::Orders;
use crate::scenario::{Scenario, Scenarios};
use crate::semantics::Stop;
use crate::walks::{Candidate, Cause, Condition, Judge, Proof, Verdict, Walk, closings};
use crate::world::{Limits, Options, World};
use crate::{Analysis, Atom, Facts, Paths, Structure};

/// The walks of one slice, in its own places.
#[derive(Default)]
pub(super) struct Judged {
    pub walks: Vec<Walk>,
    pub failures: BTreeMap<MethodId, String>,
}

/// In a large program a slice gets this part of the work, and with few letters this part of that.
const SHARE: usize = 6;
const NARROW_SHARE: usize = 14;
/// Once failed proofs of single walks have used up the work of a slice, each further one gets this part of it.
const LATE_SHARE: usize = 50;

/// With as many letters as there is room for.
fn world(slice: &Slice, followed: &[FieldId], options: &Options, cache: &Cache) -> World {
    let (code, terms) = (Arc::new(Code::new(slice.program.clone())), &slice.terms);
    // A link that others may write would keep the order from holding of their data.
    let eligible =
        if followed.iter().all(|field| terms.sealed.contains(field)) { &terms.sealed } else { &terms.covered };
    let is_eligible = |field| eligible.contains(&field) && slice.program.fields[&field].kind != FieldKind::Items;
    let orders = Arc::new(Orders::search(&code, &terms.entries, is_eligible, &cache.orders));
    let work = options.limits.slice_work / if terms.is_large { SHARE } else { 1 };
    let limits = Limits { slice_work: work, run_work: work, ..options.limits };
    World::new(code, orders, Options { track: terms.lettered.clone(), limits, ..options.clone() })
}

/// With a part of the work, and with letters for `track`.
fn lessened(world: &World, share: usize, track: &[FieldId]) -> World {
    let work = world.options.limits.slice_work / share;
    let limits = Limits { slice_work: work, run_work: work, ..world.options.limits };
    World::new(
        world.code.clone(),
        world.orders.clone(),
        Options { track: track.to_vec(), limits, ..world.options.clone() },
    )
}

fn refill<'e, 'a>(engine: &'e mut Engine<'a>) -> &'e mut Engine<'a> {
    engine.budget = engine.world.options.limits.slice_work;
    engine
}

/// Whether `walk` is safe on any arguments of which `invariant` holds, and the work that this took.
fn prove_alone(
    world: &World,
    terms: &Terms,
    walk: &Candidate,
    invariant: &Invariant,
    cancelled: &AtomicBool,
) -> Result<(Option<Walk>, usize), Stop> {
    let cache = Cache::default();
    let mut engine = Engine::new(world, &cache, cancelled);
    let any_data = invariant::scenario(refill(&mut engine), terms, &[walk.method], invariant)?;
    let scenarios = Scenarios { any_data, good_data: Scenario::default(), entries: vec![walk.method] };
    let safe = Judge { engine: &mut engine, scenarios: &scenarios, walk }.safe_walk()?;
    Ok((safe, world.options.limits.slice_work - engine.budget))
}

/// The invariants of a slice, each inferred when it is first needed.
struct Inference<'a> {
    engine: Engine<'a>,
    terms: &'a Terms,
    any_data: Option<Invariant>,
    good_data: Option<Invariant>,
    scenarios: Scenarios,
}

impl<'a> Inference<'a> {
    fn new(engine: Engine<'a>, terms: &'a Terms) -> Self {
        let scenarios =
            Scenarios { any_data: Scenario::default(), good_data: Scenario::default(), entries: Vec::new() };
        Self { engine, terms, any_data: None, good_data: None, scenarios }
    }

    fn any_data(&mut self) -> Result<Invariant, Stop> {
        if self.any_data.is_none() {
            let (invariant, scenario) = invariant::of_any_data(refill(&mut self.engine), self.terms)?;
            (self.any_data, self.scenarios.any_data) = (Some(invariant), scenario);
        }
        Ok(self.any_data.clone().unwrap_or_default())
    }

    fn good_data(&mut self) -> Result<Invariant, Stop> {
        if self.good_data.is_none() {
            let (invariant, scenario) = invariant::of_good_data(refill(&mut self.engine), self.terms)?;
            (self.good_data, self.scenarios.good_data) = (Some(invariant), scenario);
        }
        Ok(self.good_data.clone().unwrap_or_default())
    }

    /// What is known of cycles over `links`. An order proof spares the inference.
    fn about(&mut self, links: &[FieldId]) -> Result<(Invariant, bool), Stop> {
        let (world, certain) = (self.engine.world, invariant::certain(self.engine.world, self.terms));
        let is_ordered = invariant::is_ordered(world, &certain, links);
        if is_ordered || !links.iter().all(|link| self.terms.sealed.contains(link)) {
            return Ok((certain, is_ordered));
        }
        let inferred = self.any_data()?;
        let is_acyclic = over(world, &inferred, links).models().is_false();
        Ok((inferred, is_acyclic))
    }

    /// For a walk that ends if `links` have no cycle.
    fn by_links(&mut self, walk: &Candidate, links: &[FieldId]) -> Result<Verdict, Stop> {
        if self.about(links)?.1 {
            return Ok(Verdict::Safe { proof: Proof::Invariant, for_callers_seen: false, trusts_callees: false });
        } else if let Some(guard) = walk.hints.guards.first() {
            return Ok(Verdict::Guarded(guard.clone()));
        }
        Ok(self.closed(walk.method, links)?.unwrap_or(Verdict::Conditional(Condition::Acyclic)))
    }

    /// The verdict on a walk over `links` in `method`, if the program itself may close a cycle over them.
    fn closed(&mut self, method: MethodId, links: &[FieldId]) -> Result<Option<Verdict>, Stop> {
        let (world, mut known) = (self.engine.world, self.good_data()?);
        // A cycle that the method keeps to itself is no part of the invariant.
        let outcomes = self.scenarios.good_data.contexts(method).iter().map(|&id| &self.engine.solved[id].outcome);
        for head in outcomes.flat_map(|outcome| outcome.loop_heads.iter().flatten()) {
            head.nodes().for_each(|node| _ = known.cycles.absorb(&head.object(node).cycles.written()));
        }
        let closings = closings(&world.code, &over(world, &known, links));
        Ok((!closings.is_empty()).then(|| Verdict::MayCycle { closings, route: Vec::new() }))
    }

    fn by_contexts(&mut self, walk: &Candidate) -> Result<Walk, Stop> {
        self.any_data()?;
        self.good_data()?;
        let mut judged = Judge { engine: refill(&mut self.engine), scenarios: &self.scenarios, walk }.walk()?;
        // Then the bound is not the only cause of doubt.
        if judged.verdict == Verdict::Unknown(Cause::Doubt(Doubt::Bound)) {
            judged.verdict = self.closed(walk.method, &judged.fields)?.unwrap_or(judged.verdict);
        }
        Ok(judged)
    }
}

/// The cycles of `invariant` that take only `links`.
fn over(world: &World, invariant: &Invariant, links: &[FieldId]) -> Cycles {
    invariant.cycles.clone().restricted(Formula::within(world.shapes.tracking.model(links)))
}

/// The cheap proofs come first: a walk in a library is mostly safe whatever its callers do.
pub(super) fn judge(
    slice: &Slice,
    walks: &[Candidate],
    options: &Options,
    cancelled: &AtomicBool,
) -> Result<Judged, Stop> {
    let (terms, cache) = (&slice.terms, Cache::default());
    let full = world(slice, &walks.iter().flat_map(Candidate::followed).collect_vec(), options, &cache);
    // With letters for the followed fields alone. Each other letter would make a relation four times as large.
    let narrow = terms.is_large.then(|| lessened(&full, NARROW_SHARE, &terms.followed));
    let world = narrow.as_ref().unwrap_or(&full);
    let mut inference = Inference::new(Engine::new(world, &cache, cancelled), terms);
    let (late, mut wasted) = (LazyCell::new(|| lessened(&full, LATE_SHARE, &terms.lettered)), 0);
    let judge = |walk: &Candidate| {
        let links = walk.followed();
        if terms.is_large && walk.descending.is_some() {
            return Ok(walk.judged(inference.by_links(walk, &links)?, &slice.program));
        }
        let (known, is_acyclic) = inference.about(&links)?;
        let is_cheaper = terms.in_library || terms.is_large || inference.engine.budget == 0;
        let world = if terms.is_large || wasted < options.limits.slice_work { world } else { &late };
        let (mut safe, work) = if is_cheaper { prove_alone(world, terms, walk, &known, cancelled)? } else { (None, 0) };
        wasted += if safe.is_none() { work } else { 0 };
        // A walk that stores may need strong updates of the fields that hold its objects.
        if safe.is_none() && terms.is_large && is_acyclic && walk.hints.stores_references {
            safe = prove_alone(&full, terms, walk, &invariant::certain(&full, terms), cancelled)?.0;
        }
        if let Some(Walk { verdict: Verdict::Safe { proof, .. }, .. }) =
            safe.as_mut().filter(|_| terms.is_large && is_acyclic)
        {
            *proof = Proof::Invariant;
        }
        let guarded = walk.hints.guards.first().filter(|_| terms.is_large && terms.in_library && !walk.waits());
        let guarded = guarded.map(|guard| walk.judged(Verdict::Guarded(guard.clone()), &slice.program));
        safe.or(guarded).map_or_else(|| inference.by_contexts(walk), Ok)
    };
    Ok(Judged { walks: walks.iter().map(judge).try_collect()?, failures: inference.engine.failures })
}

/// The formulas for one structure, in the methods that they were asked for. Places are those of the whole program.
pub struct Study {
    slice: Slice,
    analysis: Analysis,
}

impl Study {
    pub(super) fn new(slice: Slice, links: &[FieldId], options: &Options, cache: Arc<Cache>) -> Self {
        let (world, never) = (world(&slice, links, options, &cache), AtomicBool::new(false));
        let mut inference = Inference::new(Engine::new(&world, &cache, &never), &slice.terms);
        inference
            .any_data()
            .and(inference.good_data())
            .expect("nothing cancels it, and a run that is too long gives up");
        let results = crate::Results::new(inference.engine, inference.scenarios);
        let options = &world.options.clone();
        Self {
            analysis: Analysis {
                budget: options.limits.slice_work,
                ..Analysis::with(world, cache, Vec::new(), results)
            },
            slice,
        }
    }

    pub fn closing_writes(&self) -> Vec<(Place, Paths)> {
        self.analysis
            .closing_writes
            .iter()
            .map(|(write, cycles)| (self.slice.original(*write), cycles.clone()))
            .collect()
    }

    pub fn structures(&self) -> Vec<Structure> {
        self.analysis.structures.iter().map(|each| Structure { given_trees: false, ..each.clone() }).collect()
    }

    /// The fields that its formulas are about.
    pub fn fields(&self) -> Vec<FieldId> {
        let fields = self.slice.program.fields.iter().filter(|(_, field)| field.owner != self.slice.terms.globals);
        fields.filter(|(_, field)| field.ty.class().is_some()).map(|(&id, _)| id).collect()
    }

    /// `None` if the study has no object of this class.
    pub fn atoms(&self, class: ClassId) -> Option<&[Atom]> {
        self.slice.program.classes.contains_key(&class).then(|| self.analysis.atoms(class))
    }

    /// Whether code that is not followed may call `method`.
    pub fn is_entry(&self, method: MethodId) -> bool {
        self.slice.terms.entries.contains(&method)
    }

    /// As [`Analysis::facts`].
    pub fn facts(&self, method: MethodId, points: &[Point]) -> Vec<Option<Facts<'_>>> {
        self.analysis.facts(method, &points.iter().map(|&point| self.slice.layouts[&method].point(point)).collect_vec())
    }
}
