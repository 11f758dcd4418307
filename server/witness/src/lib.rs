//! Searches for a run that hangs in a walk.
//!
//! It runs the IR from the `roots`, and through `sequences` of calls on classes that nothing calls. Every bound is a
//! count, so the result is the same each time. Nothing here runs the user's code on the host.

mod arguments;
mod roots;
mod sequences;
mod witness;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use cyclens_interpreter::{Course, Fault, Hang, Link, Lookout, Machine};
use cyclens_ir::{ClassId, FieldId, MethodId, Place, Program, Role};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub use crate::witness::{Edge, Ending, Invocation, Start, Witness};

/// A walk to make hang.
#[derive(Clone, Debug)]
pub struct Target {
    /// The head of its loop, or its recursive call.
    pub place: Place,
    pub fields: Vec<FieldId>,
    /// The writes that may close its cycle. Runs that make them are tried first.
    pub closing: Vec<Place>,
    /// The analysis has found a sign of a fault, and no guard.
    pub is_suspected: bool,
    /// That sign is a turn which may not move.
    pub is_stalling: bool,
    /// The classes that nothing calls, and whose methods may lead to it.
    pub subjects: Vec<ClassId>,
    /// Whether to look for a hang that needs linked objects from the caller, if there is no other.
    pub wants_example: bool,
}

/// Steps of the machine for each root, and for each class.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub root: u64,
    pub subject: u64,
    /// Whether there is time to look for examples of what a caller must not do.
    pub tries_examples: bool,
}

impl Budget {
    /// A program with many classes to try has less for each.
    pub fn for_program(program: &Program) -> Self {
        let is_large = program.methods.len() > 3000;
        let (root, subject) = if is_large { (100_000, 20_000) } else { (1_000_000, 600_000) };
        Self { root, subject, tries_examples: !is_large }
    }
}

/// By the place of each walk that was made to hang. It need not be a target, if a run hangs over objects there.
pub type Witnesses = BTreeMap<Place, Witness>;

/// `None` if `cancelled` is raised.
pub fn search(program: &Program, targets: &[Target], budget: Budget, cancelled: &AtomicBool) -> Option<Witnesses> {
    let targets: &FxHashMap<Place, &Target> = &targets.iter().map(|target| (target.place, target)).collect();
    let hunt = |steps| Hunt { program, targets, cancelled, steps, watches_all: false, found: Witnesses::new() };
    // A toylang program starts in one place, even if it has a `main` beside its statements.
    let is_root = |id: MethodId| program.start.is_none_or(|start| start == id && !targets.is_empty());
    let roots = program.methods.iter().filter(|&(&id, method)| method.role == Role::Root && is_root(id));
    let roots: Vec<MethodId> = roots.map(|each| *each.0).collect();
    let from_roots = roots.into_par_iter().map(|root| roots::search(hunt(budget.root), root));
    let subjects: BTreeSet<ClassId> = targets.values().flat_map(|target| target.subjects.iter().copied()).collect();
    let from_classes = subjects.into_par_iter().map(|class| sequences::search(hunt(budget.subject), class));
    let mut all = Witnesses::new();
    for (place, witness) in from_roots.chain(from_classes).collect::<Vec<_>>().into_iter().flatten() {
        if all.get(&place).is_none_or(|known| known.is_tangled && !witness.is_tangled) {
            all.insert(place, witness);
        }
    }
    (!cancelled.load(Relaxed)).then_some(all)
}

/// One search, with what is left of its budget.
struct Hunt<'a> {
    program: &'a Program,
    targets: &'a FxHashMap<Place, &'a Target>,
    cancelled: &'a AtomicBool,
    steps: u64,
    /// Watching every loop and call is slow, so it starts only once a run has not ended.
    watches_all: bool,
    found: Witnesses,
}

enum Outcome {
    Returned,
    Hung(Hang),
    Failed(Fault),
    OutOfSteps,
}

impl Hunt<'_> {
    fn is_spent(&self) -> bool {
        self.steps == 0 || self.cancelled.load(Relaxed)
    }

    /// Whether a run that is out of steps is worth repeating, to see if it hangs where there is no target.
    fn widen(&mut self) -> bool {
        self.program.surroundings.is_some() && !std::mem::replace(&mut self.watches_all, true)
    }

    /// Runs the call in progress for at most `limit` steps, and shows each place to `visit`.
    fn run(&mut self, machine: &mut Machine, limit: u64, mut visit: impl FnMut(Place)) -> Outcome {
        let watched = |place| self.watches_all || self.targets.contains_key(&place);
        let (mut lookout, start, limit) = (Lookout::new(&watched), machine.steps(), limit.min(self.steps));
        let outcome = loop {
            if machine.is_finished() {
                break Outcome::Returned;
            } else if let Some(hang) = lookout.observe(machine) {
                break Outcome::Hung(hang);
            } else if machine.steps() - start >= limit || self.cancelled.load(Relaxed) {
                break Outcome::OutOfSteps;
            }
            visit(machine.place());
            if let Err(fault) = machine.step() {
                break Outcome::Failed(fault);
            }
        };
        // Setting a run up is work too.
        self.steps = self.steps.saturating_sub(machine.steps() - start + 20 + machine.objects().len() as u64 / 4);
        outcome
    }

    /// Keeps `hang` as the witness of each walk that it is one of.
    fn note(&mut self, machine: &Machine, hang: &Hang, start: impl Fn() -> Start, is_tangled: bool) {
        let places = || [hang.place].into_iter().chain(hang.through.iter().copied());
        let mut keep = |place, ending: &Course| {
            self.found.entry(place).or_insert_with(|| Witness::new(machine, hang, ending, start(), is_tangled));
        };
        for target in places().filter_map(|place| self.targets.get(&place)) {
            let is_followed = |links: &[Link]| links.iter().any(|link| target.fields.contains(&link.field));
            let follows_cycle = matches!(&hang.course, Course::Circles(links) if is_followed(links));
            let follows_entries = !follows_cycle && !target.is_stalling && is_followed(&hang.entries);
            // Input that never changes, or a thread that never comes, is no fault of the walk.
            let is_excused = (hang.chooses && !target.is_suspected)
                || (hang.may_wait
                    && !(follows_cycle || follows_entries)
                    && !(target.is_suspected && target.closing.is_empty()));
            if !is_excused {
                keep(
                    target.place,
                    &if follows_entries { Course::Circles(hang.entries.clone()) } else { hang.course.clone() },
                );
            }
        }
        // The flow of values misses some walks, such as one through stored listeners.
        let is_stray = !is_tangled && !hang.chooses && places().all(|place| !self.targets.contains_key(&place));
        let is_in_scope = hang.handles_objects || matches!(hang.course, Course::Circles(_));
        if is_stray && is_in_scope && is_fault(self.program, hang) {
            keep(hang.place, &hang.course);
        }
    }
}

/// A loop may be meant to go on for ever, or until another thread stops it. A recursion never is.
fn is_fault(program: &Program, hang: &Hang) -> bool {
    let body = &program.methods[&hang.place.method].body;
    body.loops.iter().find(|each| each.head == hang.place.pc).is_none_or(|each| {
        !hang.may_wait && (each.head..each.end).any(|pc| body.successors(pc).any(|next| !each.contains(next)))
    })
}
