//! Field-sensitive reachability, cyclicity and sharing, and verdicts on walks.
//!
//! It sees lowered IR only, so all languages share it, and it does no I/O. `docs/analysis.md` gives the rules.

mod cache;
mod classes;
mod code;
mod dispatch;
mod domain;
mod engine;
mod facts;
mod flat;
mod liveness;
mod minimise;
mod order;
mod paths;
mod plan;
mod scenario;
mod semantics;
mod shapes;
mod solver;
mod structures;
mod survey;
mod tracking;
mod walks;
mod weaker;
mod world;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cyclens_ir::{ClassId, FieldId, MethodId, Place, Point, Program};
use itertools::Itertools;
use rustc_hash::FxHashMap;

pub use crate::cache::Cache;
use crate::code::Code;
pub use crate::domain::Doubt;
use crate::domain::{Assumption, Domain, Origin, State};
use crate::engine::Engine;
pub use crate::facts::Facts;
pub use crate::minimise::Expression;
use crate::order::Orders;
pub use crate::paths::{Models, Paths};
use crate::scenario::Scenarios;
use crate::semantics::{Context, Run, Stop};
pub use crate::structures::Structure;
pub use crate::survey::{Study, Survey, SurveyCache};
pub use crate::tracking::Atom;
use crate::walks::{Candidate, Judge};
pub use crate::walks::{Cause, Closing, Condition, Cursor, Guard, Proof, Stall, Verdict, Walk, WalkKind};
pub use crate::weaker::Weaker;
use crate::world::World;
pub use crate::world::{Limits, Options};

/// A program with fewer instructions gets as much work as one with this many.
const LEAST_SIZE: usize = 20_000;

/// The caller raised its flag before the analysis was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

/// The result for one version of a program.
pub struct Analysis {
    pub walks: Vec<Walk>,
    /// The stores that may close a cycle even on well-formed data, each with those cycles.
    pub closing_writes: Vec<(Place, Paths)>,
    pub structures: Vec<Structure>,
    /// The method of each run that the cache could not spare.
    pub analysed: Vec<MethodId>,
    /// The methods whose analysis panicked, each with its message. They count as unseen code.
    pub failures: BTreeMap<MethodId, String>,
    world: World,
    cache: Arc<Cache>,
    contexts: FxHashMap<MethodId, Vec<Arc<Context>>>,
    entries: Vec<MethodId>,
    /// The work that one question about facts may take.
    budget: usize,
}

/// What is kept of an engine's work.
struct Results {
    closing_writes: Vec<(Place, Paths)>,
    structures: Vec<Structure>,
    contexts: FxHashMap<MethodId, Vec<Arc<Context>>>,
    analysed: Vec<MethodId>,
    failures: BTreeMap<MethodId, String>,
    entries: Vec<MethodId>,
}

impl Results {
    fn new(engine: Engine, scenarios: Scenarios) -> Self {
        let contexts = |&method: &MethodId| {
            (method, scenarios.any_data.contexts(method).iter().map(|&id| engine.solved[id].context.clone()).collect())
        };
        Self {
            closing_writes: structures::closing_writes(&engine, &scenarios),
            structures: structures::structures(&engine, &scenarios),
            contexts: engine.world.code.methods.iter().map(contexts).collect(),
            analysed: engine.analysed,
            failures: engine.failures,
            entries: scenarios.entries,
        }
    }
}

impl Analysis {
    /// The result depends on `program` and `options` alone. The `cache` only saves work.
    pub fn new(
        program: Arc<Program>,
        options: &Options,
        cache: &Arc<Cache>,
        cancelled: &AtomicBool,
    ) -> Result<Self, Cancelled> {
        Self::solve(program, options, cache, cancelled).map_err(|_| Cancelled)
    }

    fn solve(
        program: Arc<Program>,
        options: &Options,
        cache: &Arc<Cache>,
        cancelled: &AtomicBool,
    ) -> Result<Self, Stop> {
        let code = Arc::new(Code::new(program));
        let (candidates, world) = (
            walks::candidates(&code),
            World::new(code.clone(), Arc::new(Orders::new(&code, &cache.orders)), options.clone()),
        );
        let mut engine = Engine::new(&world, cache, cancelled);
        let scenarios = Scenarios::new(&mut engine)?;
        let walks = candidates
            .iter()
            .map(|walk| Judge { engine: &mut engine, scenarios: &scenarios, walk }.walk())
            .try_collect()?;
        let results = Results::new(engine, scenarios);
        let mut analysis = Self::with(world, cache.clone(), walks, results);
        analysis.refocus(&candidates, cancelled)?;
        cache.age();
        Ok(analysis)
    }

    fn with(world: World, cache: Arc<Cache>, walks: Vec<Walk>, results: Results) -> Self {
        let Results { closing_writes, structures, contexts, analysed, failures, entries } = results;
        Self {
            walks,
            closing_writes,
            structures,
            analysed,
            failures,
            world,
            cache,
            contexts,
            entries,
            budget: usize::MAX,
        }
    }

    /// Judges again each walk that is not proved and follows a folded field, with letters for its own fields.
    fn refocus(&mut self, candidates: &[Candidate], cancelled: &AtomicBool) -> Result<(), Stop> {
        let (code, tracking) = (&self.world.code, &self.world.shapes.tracking);
        let followed = |walk: &Candidate| walk.followed();
        let blurred = self.walks.iter().positions(|walk| !matches!(walk.verdict, Verdict::Safe { .. }));
        let mut blurred = blurred.map(|at| (at, followed(&candidates[at]))).collect_vec();
        blurred.retain(|(_, fields)| fields.iter().any(|&field| !tracking.is_exact(field)));
        let size: usize = code.methods.iter().map(|&method| code.body(method).instrs.len()).sum();
        let mut budget = self.world.options.limits.refocus_work * size.max(LEAST_SIZE);
        while !blurred.is_empty() && budget > 0 {
            // Families do not meet, so one pass serves a set of fields in each.
            let mut foci = FxHashMap::<FieldId, Vec<FieldId>>::default();
            let family = |field: &FieldId| tracking.alphabet(code.program.fields[field].owner)[0].fields()[0];
            let (now, later): (Vec<_>, Vec<_>) = blurred.into_iter().partition(|(_, fields)| {
                let fits = fields.iter().all(|field| foci.get(&family(field)).is_none_or(|focus| focus == fields));
                foci.extend(fields.iter().filter(|_| fits).map(|field| (family(field), fields.clone())));
                fits
            });
            let track = foci.into_values().flatten().collect();
            let world =
                World::new(code.clone(), self.world.orders.clone(), Options { track, ..self.world.options.clone() });
            let mut engine = Engine::new(&world, &self.cache, cancelled);
            let scenarios = Scenarios::new(&mut engine)?;
            for (at, _) in now {
                self.walks[at] = Judge { engine: &mut engine, scenarios: &scenarios, walk: &candidates[at] }.walk()?;
            }
            budget = budget.saturating_sub(usize::MAX - engine.budget);
            self.analysed.append(&mut engine.analysed);
            self.failures.append(&mut engine.failures);
            blurred = later;
        }
        Ok(())
    }

    /// Whether no root reaches `method`, so that its arguments may be anything.
    pub fn is_entry(&self, method: MethodId) -> bool {
        self.entries.binary_search(&method).is_ok()
    }

    /// The names in the formulas of `class`.
    pub fn atoms(&self, class: ClassId) -> &[Atom] {
        self.world.shapes.tracking.alphabet(class)
    }

    /// For each of `points`, the facts on all of the method's named variables. `None` where it is not reached.
    ///
    /// Verdicts need only the live variables, so this runs the method again.
    pub fn facts(&self, method: MethodId, points: &[Point]) -> Vec<Option<Facts<'_>>> {
        let (world, body, never) = (&self.world, self.world.code.body(method), AtomicBool::new(false));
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
                anything.assume(vars, Assumption::Nothing(Origin::Doubt(doubt)), &world.shapes);
                states.fill(Some(anything));
                break;
            }
            states.iter_mut().zip(points).for_each(|(state, point)| _ = state.absorb(&run.watched[point]));
        }
        states.into_iter().map(|state| Some(Facts { world, body, state: state? })).collect()
    }
}
