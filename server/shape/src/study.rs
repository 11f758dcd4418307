//! The formulas of a closed program, or those for one structure of any other, in the places of the whole program.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cyclens_facts::dataflow::Domain;
use cyclens_facts::{Code, Facts};
use cyclens_ir::{ClassId, FieldId, MethodId, Place, Point};
use itertools::Itertools;

use crate::cache::Cache;
use crate::classes::links;
use crate::engine::Engine;
use crate::guarantee::Guarantee;
use crate::kept::Proofs;
use crate::order::Orders;
use crate::paths::Paths;
use crate::point::Formulas;
use crate::scenario::Scenarios;
use crate::slice::{Focus, Inference, Slice, Worlds};
use crate::solution::Solution;
use crate::structures::Structure;
use crate::tracking::Atom;
use crate::world::{Options, World};

pub struct Study {
    slice: Option<Slice>,
    solution: Solution,
    links: Vec<FieldId>,
    guarantee: Guarantee,
}

pub fn closed_world(code: Arc<Code>, options: &Options, cache: &Cache) -> World {
    World::new(code, |code, classes| Orders::new(code, classes, &cache.orders), options.clone())
}

impl Study {
    /// `world` and `cache` are those of `engine`.
    pub fn of_program(world: Arc<World>, cache: Arc<Cache>, engine: &Engine, scenarios: &Scenarios) -> Self {
        let solution = Solution::new(world, cache, engine, scenarios);
        Self { slice: None, solution, links: Vec::new(), guarantee: Guarantee::NONE }
    }

    pub fn of_slice(
        (facts, proofs): (&Facts, &Proofs),
        focus: &Focus,
        slice: Slice,
        options: &Options,
        cache: Arc<Cache>,
    ) -> Self {
        let mut links = focus.links.iter().copied().collect_vec();
        let (worlds, never) = (Worlds::wide(&slice, &links, options, &cache), AtomicBool::new(false));
        let mut inference = Inference::new(&worlds, &slice, &cache, &never);
        let (engine, scenarios) =
            inference.in_context().expect("nothing cancels it, and a run that is too long gives up");
        let mut solution = Solution::new(worlds.full.clone(), cache.clone(), engine, scenarios);
        solution.budget = worlds.full.options.limits.slice_work;
        solution.structures.iter_mut().for_each(|each| each.given_trees = false);
        let guarantee = Guarantee::new(facts, focus, &mut inference, proofs);
        links.sort_by_key(|link| facts.code.program.fields.get_index_of(link));
        Self { slice: Some(slice), solution, links, guarantee }
    }

    /// Those of its structure, as they are declared. A closed program is no one structure, and has none.
    pub fn links(&self) -> &[FieldId] {
        &self.links
    }

    /// The cycles over its links alone that an object of `class` may reach, whenever no method that writes them is
    /// running. `None` for a closed program.
    pub fn guarantee(&self, class: ClassId) -> Option<Paths> {
        self.slice.as_ref().filter(|_| self.follows(class))?;
        Some(Paths::cycles_over(&self.solution.world, class, self.guarantee.at_rest).only_over(&self.links))
    }

    /// Whether [`Self::guarantee`] may be broken while such a method runs.
    pub fn may_lapse(&self) -> bool {
        self.guarantee.may_lapse()
    }

    pub fn follows(&self, class: ClassId) -> bool {
        self.slice
            .as_ref()
            .is_none_or(|slice| slice.tracked.contains(&class) && slice.program.classes.contains_key(&class))
    }

    /// The stores that may close a cycle even on well-formed data, each with those cycles.
    pub fn closing_writes(&self) -> Vec<(Place, Paths)> {
        let original = |write: Place| self.slice.as_ref().map_or(write, |slice| slice.original(write));
        self.solution.closing_writes.iter().map(|(write, cycles)| (original(*write), cycles.clone())).collect()
    }

    pub fn structures(&self) -> Vec<Structure> {
        self.solution.structures.clone()
    }

    /// The fields that the formulas of an object of `class` are about, unless that is all of them.
    pub fn fields(&self, class: ClassId) -> Option<Vec<FieldId>> {
        let Slice { program, terms, .. } = self.slice.as_ref()?;
        let (mut found, mut pending) = (Vec::new(), Vec::from_iter(self.follows(class).then_some(class)));
        while let Some(class) = pending.pop() {
            let below = program.descendants(class).into_iter().filter(|&class| class != terms.globals);
            for (field, target) in below.flat_map(|class| links(program, class)) {
                if !found.contains(&field) {
                    found.push(field);
                    pending.push(target);
                }
            }
        }
        found.sort_by_key(|field| program.fields.get_index_of(field));
        Some(found)
    }

    /// Those of them that `any` stands for.
    pub fn folded(&self, class: ClassId) -> Vec<FieldId> {
        let (Some(Atom::Rest(folded)), fields) = (self.atoms(class).last(), self.fields(class)) else {
            return Vec::new();
        };
        folded.iter().copied().filter(|field| fields.as_ref().is_none_or(|all| all.contains(field))).collect()
    }

    /// The names in the formulas of `class`. None if it follows no object of that class.
    pub fn atoms(&self, class: ClassId) -> &[Atom] {
        let is_followed = self.slice.as_ref().is_none_or(|slice| slice.program.classes.contains_key(&class));
        if is_followed { self.solution.atoms(class) } else { &[] }
    }

    /// Whether code that is not followed may call `method`, so that its arguments may be anything.
    pub fn is_entry(&self, method: MethodId) -> bool {
        self.slice
            .as_ref()
            .map_or_else(|| self.solution.is_entry(method), |slice| slice.terms.entries.contains(&method))
    }

    /// For each of `points`, the formulas for all of the method's named variables. `None` where it is not reached.
    pub fn formulas(&self, method: MethodId, points: &[Point]) -> Vec<Option<Formulas<'_>>> {
        let moved = |&point: &Point| self.slice.as_ref().map_or(point, |slice| slice.layouts[&method].point(point));
        let mut all = self.solution.formulas(method, &points.iter().map(moved).collect_vec());
        for formulas in all.iter_mut().flatten().filter(|_| self.slice.is_some()) {
            formulas.state.limit_cycles(self.guarantee.within(method), &formulas.world.viability);
        }
        all
    }

    /// What holds at whichever of the `points` a run is.
    pub fn joined(&self, method: MethodId, points: &[Point]) -> Option<Formulas<'_>> {
        self.formulas(method, points).into_iter().flatten().reduce(|mut all, next| {
            all.state.absorb(&next.state);
            all
        })
    }
}
