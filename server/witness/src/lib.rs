//! Searches for a run that hangs in a walk.
//!
//! It runs the IR from the `roots`, and through `sequences` of calls on classes that nothing calls. Every bound is a
//! count, so the result is the same each time. Nothing here runs the user's code on the host.

mod arguments;
mod roots;
mod sequences;
mod witness;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use cyclens_interpreter::{Course, Fault, Hang, Lookout, Machine};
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

/// By the index of each target that was made to hang.
pub type Witnesses = BTreeMap<usize, Witness>;

/// `None` if `cancelled` is raised.
pub fn search(program: &Program, targets: &[Target], budget: Budget, cancelled: &AtomicBool) -> Option<Witnesses> {
    let places: FxHashMap<Place, usize> = targets.iter().map(|target| target.place).zip(0..).collect();
    let hunt = |steps| Hunt { program, targets, places: &places, cancelled, steps, found: Witnesses::new() };
    let roots: Vec<MethodId> =
        program.methods.iter().filter(|(_, method)| method.role == Role::Root).map(|each| *each.0).collect();
    // A toylang program starts in one place, even if it has a `main` beside its statements.
    let roots =
        roots.into_par_iter().filter(|&root| !targets.is_empty() && program.start.is_none_or(|start| start == root));
    let from_roots = roots.map(|root| roots::search(hunt(budget.root), root));
    let subjects: std::collections::BTreeSet<ClassId> =
        targets.iter().flat_map(|target| target.subjects.iter().copied()).collect();
    let from_classes = subjects.into_par_iter().map(|class| sequences::search(hunt(budget.subject), class));
    let mut all = Witnesses::new();
    for (target, witness) in from_roots.chain(from_classes).collect::<Vec<_>>().into_iter().flatten() {
        if all.get(&target).is_none_or(|known| known.is_tangled && !witness.is_tangled) {
            all.insert(target, witness);
        }
    }
    (!cancelled.load(Relaxed)).then_some(all)
}

/// One search, with what is left of its budget.
struct Hunt<'a> {
    program: &'a Program,
    targets: &'a [Target],
    places: &'a FxHashMap<Place, usize>,
    cancelled: &'a AtomicBool,
    steps: u64,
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

    /// Runs the call in progress for at most `limit` steps, and shows each place to `visit`.
    fn run(&mut self, machine: &mut Machine, limit: u64, mut visit: impl FnMut(Place)) -> Outcome {
        let watched = |place| self.places.contains_key(&place);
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
        for &index in [&hang.place].into_iter().chain(&hang.through).filter_map(|place| self.places.get(place)) {
            let target = &self.targets[index];
            let follows_cycle = matches!(&hang.course, Course::Circles(links) if links.iter().any(|link| target.fields.contains(&link.field)));
            // Input that never changes, or a thread that never comes, is no fault of the walk.
            let is_excused = (hang.chooses && !target.is_suspected)
                || (hang.may_wait && !follows_cycle && !(target.is_suspected && target.closing.is_empty()));
            if !is_excused {
                self.found.entry(index).or_insert_with(|| Witness::new(machine, hang, start(), is_tangled));
            }
        }
    }
}
