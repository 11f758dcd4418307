//! Notices a loop or a recursion that repeats in all that its exits depend on.
//!
//! Now and then it records some turns. `period` tells whether the last of them must go on for ever, though the run
//! may count, print or make new objects on its way. A period that is too long to record, as round a ring of
//! thousands, shows in the whole `state` repeating.

use cyclens_ir::{Instr, Loop, Place};

use super::period;
use super::report::{Course, Hang};
use super::state::Snapshots;
use super::trace::{self, Trace};
use crate::cycle::cycle;
use crate::machine::Machine;

/// Recording starts at this turn, and at each [`GROWTH`]-fold of it up to the [`LAST`]. It takes as many turns again.
const FIRST: usize = 12;
const GROWTH: usize = 8;
const LAST: usize = 1000;

/// A period of up to this many turns may move onto new objects. A longer one must come back to the same.
const SHORT: usize = 4;

/// A recording is given up past this many steps.
const RECORDED: usize = 200_000;

/// A loop that is going round, or a call that is in progress.
struct Active {
    place: Place,
    /// `None` for a call.
    code: Option<Loop>,
    /// The depth of each turn of a recursion, or of the loop.
    depths: Vec<usize>,
    turns: usize,
    /// Where each recorded turn starts in the trace.
    recorded: Vec<usize>,
}

pub struct Detector<'w> {
    /// Tells the heads of loops, and the calls, that matter.
    watched: &'w dyn Fn(Place) -> bool,
    active: Vec<Active>,
    trace: Trace,
    /// The first turn to record, and the factor between one recording and the next.
    schedule: (usize, usize),
    snapshots: Snapshots,
    /// What recording and comparing have cost, in steps of the machine.
    pub(crate) work: u64,
}

impl<'w> Detector<'w> {
    pub fn new(watched: &'w dyn Fn(Place) -> bool) -> Self {
        Self {
            watched,
            active: Vec::new(),
            trace: Trace::default(),
            schedule: (FIRST, GROWTH),
            snapshots: Snapshots::default(),
            work: 0,
        }
    }

    /// For a trial, which has only a few turns. It judges at the sixth, and next at the sixteenth.
    pub(crate) fn eager(watched: &'w dyn Fn(Place) -> bool) -> Self {
        Self { schedule: (2, 2), ..Self::new(watched) }
    }

    /// Looks at the machine before each step.
    pub fn observe(&mut self, machine: &Machine) -> Option<Hang> {
        let (place, depth, body) = (machine.place(), machine.frames().len(), machine.frame().body);
        self.leave(place, depth);
        let code = body.loops.iter().copied().find(|each| each.head == place.pc);
        let is_turn = (code.is_some() || matches!(machine.instr(), Instr::Call(_))) && (self.watched)(place);
        let hang = is_turn.then(|| self.turn(machine, code)).flatten();
        if self.trace.steps.len() > RECORDED {
            self.active.iter_mut().for_each(|active| active.recorded.clear());
        }
        if self.active.iter().any(|active| !active.recorded.is_empty()) {
            self.trace.record(machine);
            self.work += 1 + self.trace.steps.last().map_or(0, |step| step.row.0.min(trace::COMPARED) as u64 / 16);
        } else {
            self.trace.steps.clear();
        }
        // Recordings tell more of a hang, so they have their chance first.
        let is_late =
            || machine.steps() > RECORDED as u64 || self.active.last().is_some_and(|last| last.turns > 2 * LAST);
        let compares_states = !machine.has_cut_text && is_late();
        hang.or_else(|| compares_states.then(|| self.snapshots.observe(machine))?)
    }

    fn leave(&mut self, place: Place, depth: usize) {
        self.active.retain_mut(|active| match active.code {
            Some(each) => {
                active.depths[0] < depth
                    || (active.depths[0] == depth && active.place.method == place.method && each.contains(place.pc))
            }
            None => {
                while active.depths.pop_if(|last| *last >= depth).is_some() {
                    active.turns -= 1;
                    active.recorded.pop();
                }
                !active.depths.is_empty()
            }
        });
    }

    fn turn(&mut self, machine: &Machine, code: Option<Loop>) -> Option<Hang> {
        let (place, depth) = (machine.place(), machine.frames().len());
        let known = self
            .active
            .iter()
            .rposition(|active| active.place == place && (code.is_none() || active.depths[0] == depth));
        let Some(active) = known.map(|at| &mut self.active[at]) else {
            // Where a recursion has a loop in each of its frames, only the innermost ones can matter.
            if self.active.len() > 64 {
                self.active
                    .iter()
                    .position(|active| active.code.is_some())
                    .into_iter()
                    .for_each(|oldest| _ = self.active.remove(oldest));
            }
            self.active.push(Active { place, code, depths: vec![depth], turns: 1, recorded: Vec::new() });
            return None;
        };
        active.turns += 1;
        active.depths.extend(code.is_none().then_some(depth));
        let window = std::iter::successors(Some(self.schedule.0), |start| Some(start * self.schedule.1))
            .take_while(|&start| start <= active.turns.min(LAST))
            .last()?;
        if active.turns == window || !active.recorded.is_empty() {
            active.recorded.push(self.trace.steps.len());
        }
        if active.recorded.len() <= window {
            return None;
        }
        let (starts, trace) = (std::mem::take(&mut active.recorded), &self.trace);
        // The newest calls of a recursion may be of a branch that returns.
        let lasts = [Some(window), code.is_none().then_some(window * 2 / 3)].into_iter().flatten();
        let hang = lasts.flat_map(|last| (1..=last / 2).map(move |turns| (last, turns))).find_map(|(last, turns)| {
            let [first, second, end] = [2, 1, 0].map(|back| starts[last - back * turns]);
            let periods = [&trace.steps[first..second], &trace.steps[second..end]];
            let is_compared = turns <= SHORT || trace::start_alike(periods);
            self.work += if is_compared { (end - first) as u64 } else { 0 };
            is_compared.then(|| period::repeats(machine, place, periods))?
        });
        let hang =
            hang.or_else(|| piles_up(machine, place, &trace.steps[starts[0]..]).filter(|_| window * GROWTH > LAST));
        hang.map(|hang| Hang { depth: active.depths[0], ..hang })
    }
}

/// Pending work that never runs out: each turn takes from a row that only grows, and follows a cycle with no way to
/// tell that it has been there before.
fn piles_up(machine: &Machine, place: Place, steps: &[trace::Step]) -> Option<Hang> {
    let pending = trace::growing_row(steps)?;
    let links = steps.iter().filter_map(|step| step.followed).filter(|(link, _)| link.from != pending);
    let cycle = Some(cycle(links)).filter(|cycle| !cycle.is_empty() && trace::changes_only(machine, steps, pending))?;
    Some(Hang { course: Course::Circles(cycle), ..Hang::at(place) })
}
