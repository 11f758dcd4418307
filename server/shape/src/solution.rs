//! What is kept of an engine's work, for the questions of an editor.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cyclens_facts::dataflow::Domain;
use cyclens_ir::{ClassId, MethodId, Place, Point};

use crate::cache::Cache;
use crate::domain::{Assumption, Doubt, Origin, State};
use crate::engine::Engine;
use crate::paths::Paths;
use crate::point::Formulas;
use crate::scenario::Scenarios;
use crate::semantics::{Context, Run};
use crate::structures::{self, Structure};
use crate::tracking::Atom;
use crate::world::World;

pub(crate) struct Solution {
    /// The stores that may close a cycle even on well-formed data, each with those cycles.
    pub closing_writes: Vec<(Place, Paths)>,
    pub structures: Vec<Structure>,
    /// The work that one question about formulas may take.
    pub budget: usize,
    failures: BTreeMap<MethodId, String>,
    pub world: Arc<World>,
    cache: Arc<Cache>,
    contexts: rustc_hash::FxHashMap<MethodId, Vec<Arc<Context>>>,
    entries: Vec<MethodId>,
}

impl Solution {
    /// `world` and `cache` are those of `engine`.
    pub(crate) fn new(world: Arc<World>, cache: Arc<Cache>, engine: &Engine, scenarios: &Scenarios) -> Self {
        let contexts = |&method: &MethodId| {
            (method, scenarios.any_data.contexts(method).iter().map(|&id| engine.solved[id].context.clone()).collect())
        };
        Self {
            closing_writes: structures::closing_writes(engine, scenarios),
            structures: structures::structures(engine, scenarios),
            budget: usize::MAX,
            failures: engine.failures.clone(),
            contexts: world.code.calls.methods.iter().map(contexts).collect(),
            entries: scenarios.entries.clone(),
            world,
            cache,
        }
    }

    /// Whether no root reaches `method`, so that its arguments may be anything.
    pub(crate) fn is_entry(&self, method: MethodId) -> bool {
        self.entries.binary_search(&method).is_ok()
    }

    /// The names in the formulas of `class`.
    pub(crate) fn atoms(&self, class: ClassId) -> &[Atom] {
        self.world.viability.tracking.alphabet(class)
    }

    /// For each of `points`, the formulas for all of the method's named variables. `None` where it is not reached.
    ///
    /// Verdicts need only the live variables, so this runs the method again.
    pub(crate) fn formulas(&self, method: MethodId, points: &[Point]) -> Vec<Option<Formulas<'_>>> {
        let (world, body, never) = (&*self.world, self.world.code.body(method), AtomicBool::new(false));
        let mut engine = Engine::new(world, &self.cache, &never);
        engine.budget = self.budget;
        let mut states = vec![None; points.len()];
        for context in &self.contexts[&method] {
            let mut oracle = engine.oracle();
            let mut run = Run::new(world, method, body.params, &mut oracle);
            run.pinned = body.named_references().collect();
            run.watched = points.iter().map(|&point| (point, None)).collect();
            let failed = self.failures.contains_key(&method);
            if failed || run.solve(&context.entry).is_err() {
                let doubt = if failed { Doubt::Failed } else { Doubt::Bound };
                let mut anything = State::default();
                let vars = body.vars().filter_map(|var| Some((var, body.local(var).ty.class()?)));
                anything.assume(vars, Assumption::Nothing(Origin::Doubt(doubt)), &world.viability);
                states.fill(Some(anything));
                break;
            }
            states.iter_mut().zip(points).for_each(|(state, point)| _ = state.absorb(&run.watched[point]));
        }
        states.into_iter().map(|state| Some(Formulas { world, body, state: state? })).collect()
    }
}
