//! Runs the analysis on a slice.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cyclens_ir::{ClassId, FieldId, FieldKind, MethodId, Place, Point};
use itertools::Itertools;

use super::invariant;
use super::slice::{Slice, Terms};
use crate::cache::Cache;
use crate::code::Code;
use crate::engine::Engine;
use crate::order::Orders;
use crate::scenario::{Scenario, Scenarios};
use crate::semantics::Stop;
use crate::walks::{Candidate, Judge, Walk};
use crate::world::{Options, World};
use crate::{Analysis, Atom, Facts, Paths, Structure};

/// The walks of one slice, in its own places.
#[derive(Default)]
pub(super) struct Judged {
    pub walks: Vec<Walk>,
    pub failures: BTreeMap<MethodId, String>,
}

fn world(slice: &Slice, followed: &[FieldId], options: &Options) -> World {
    let (code, terms) = (Arc::new(Code::new(slice.program.clone())), &slice.terms);
    // A link that others may write would keep the order from holding of their data.
    let eligible =
        if followed.iter().all(|field| terms.sealed.contains(field)) { &terms.sealed } else { &terms.covered };
    let is_eligible = |field| eligible.contains(&field) && slice.program.fields[&field].kind != FieldKind::Items;
    let orders = Arc::new(Orders::search(&code, &terms.entries, is_eligible));
    let limits = crate::Limits { run_work: options.limits.slice_work, ..options.limits };
    World::new(code, orders, Options { track: terms.lettered.clone(), limits, ..options.clone() })
}

fn refill<'e, 'a>(engine: &'e mut Engine<'a>) -> &'e mut Engine<'a> {
    engine.budget = engine.world.options.limits.slice_work;
    engine
}

fn scenarios(engine: &mut Engine, terms: &Terms, any_data: Scenario) -> Result<Scenarios, Stop> {
    Ok(Scenarios { any_data, good_data: invariant::of_good_data(refill(engine), terms)?, entries: Vec::new() })
}

/// The cheap proofs come first: a walk in a library is mostly safe whatever its callers do.
pub(super) fn judge(
    slice: &Slice,
    walks: &[Candidate],
    options: &Options,
    cancelled: &AtomicBool,
) -> Result<Judged, Stop> {
    let (terms, cache) = (&slice.terms, Cache::default());
    let world = world(slice, &walks.iter().flat_map(Candidate::followed).collect_vec(), options);
    let (mut engine, certain) = (Engine::new(&world, &cache, cancelled), invariant::certain(&world, terms));
    let (mut inferred, mut all, mut judged) = (None, None, Judged::default());
    for walk in walks {
        let links = walk.cursors.iter().flat_map(|cursor| &cursor.1).copied().collect_vec();
        let is_ordered = invariant::is_ordered(&world, &certain, &links);
        let infer = |engine: &mut Engine| invariant::of_any_data(refill(engine), terms);
        if !is_ordered && inferred.is_none() {
            inferred = Some(infer(&mut engine)?);
        }
        if terms.in_library || engine.budget == 0 {
            let known = inferred.as_ref().filter(|_| !is_ordered).map_or(&certain, |inferred| &inferred.0);
            let mut alone = Engine::new(&world, &cache, cancelled);
            let any_data = invariant::scenario(refill(&mut alone), terms, &[walk.method], known)?;
            let scenarios = Scenarios { any_data, good_data: Scenario::default(), entries: vec![walk.method] };
            if let Some(safe) = (Judge { engine: &mut alone, scenarios: &scenarios, walk }).safe_walk()? {
                judged.walks.push(safe);
                continue;
            }
        }
        if all.is_none() {
            let (invariant, any_data) = inferred.take().map_or_else(|| infer(&mut engine), Ok)?;
            all = Some(scenarios(&mut engine, terms, any_data)?);
            inferred = Some((invariant, Scenario::default()));
        }
        let scenarios = all.as_ref().expect("it was set above");
        judged.walks.push(Judge { engine: refill(&mut engine), scenarios, walk }.walk()?);
    }
    Ok(Judged { failures: engine.failures, ..judged })
}

/// The formulas for one structure, in the methods that they were asked for. Places are those of the whole program.
pub struct Study {
    slice: Slice,
    analysis: Analysis,
}

impl Study {
    pub(super) fn new(slice: Slice, links: &[FieldId], options: &Options) -> Self {
        let (world, cache, never) = (world(&slice, links, options), Arc::new(Cache::default()), AtomicBool::new(false));
        let mut engine = Engine::new(&world, &cache, &never);
        let solve = |engine: &mut Engine| {
            let (_, any_data) = invariant::of_any_data(refill(engine), &slice.terms)?;
            scenarios(engine, &slice.terms, any_data)
        };
        let scenarios = solve(&mut engine).expect("nothing cancels it, and a run that is too long gives up");
        let results = crate::Results::new(engine, scenarios);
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
