//! One run of a ring trial: does the walk go round for ever, or which test stops it?

use cyclens_facts::budgets::{RING_RUN_STEPS, TIED_SHARE};
use cyclens_ir::{Instr, Place, Test};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::excuses::waits;
use super::explore::Coverage;
use super::stops::Stops;
use crate::hang::{Detector, Hang};
use crate::heap::Value;
use crate::machine::{Fault, Machine};
use crate::unknowns::{Shape, Tie};

/// Picks are varied up to this turn, or until a ring is tied.
const VARIED_TURNS: usize = 3;
/// A run that has tied no ring ends after this many turns.
const OPEN_TURNS: usize = 6;
/// Once it has, it gets this many more. The detector has then seen a ring of two go round twice.
const TIED_TURNS: usize = 6;
/// A ring with an origin is worth the wait for a longer period.
const ORIGIN_TURNS: usize = 16;

#[derive(Default)]
pub(super) struct Lap {
    pub hang: Option<Hang>,
    /// The test that went another way once the ring had closed, if the walk then ended.
    pub stop: Option<Place>,
    /// It went round its ring for as long as it was let, and no test took notice.
    pub outlasts: bool,
    /// In each turn, two numbers that a test compares came closer.
    pub counts: bool,
    pub varied: usize,
}

pub(super) fn ties<'m>(machine: &'m Machine) -> &'m [Tie] {
    machine.unknowns.as_ref().and_then(|all| all.tying.as_ref()).map_or(&[], |tying| &tying.ties)
}

/// For each comparison: the last turn that made it, how far apart its numbers were then, and how often that has shrunk.
#[derive(Default)]
struct Gaps(FxHashMap<Place, (usize, u64, usize)>);

impl Gaps {
    fn note(&mut self, place: Place, turn: usize, gap: u64) -> bool {
        let known = self.0.entry(place).or_insert((turn, gap, 0));
        if known.0 != turn {
            *known = (turn, gap, if gap < known.1 { known.2 + 1 } else { 0 });
        }
        known.2 > 1
    }
}

/// Without rings, it runs for `open_turns` at least.
pub(super) fn run(machine: &mut Machine, leading: &FixedBitSet, covered: &mut Coverage, open_turns: usize) -> Lap {
    let (setting, program) = (machine.unknowns().setting, machine.program());
    let (walk, mut lap, mut varied) = (setting.walk, Lap::default(), None);
    let is_open = machine.unknowns().tying.as_ref().is_some_and(|tying| tying.shape == Shape::Open);
    let needs_origin = machine.unknowns().tying.as_ref().is_some_and(|tying| tying.needs_origin);
    let patience = if needs_origin { ORIGIN_TURNS } else { TIED_TURNS };
    let own_loop = program.methods[&walk.method].body.loops.iter().find(|each| each.head == walk.pc);
    let watched = |place| place == walk;
    let (mut detector, mut loop_depth) = (Detector::eager(&watched), None);
    let mut last_turn = patience.max(open_turns);
    let (mut stops, mut gaps) = (Stops::default(), Gaps::default());

    let mut compared_at = None;
    let has_ended = loop {
        let (place, depth, is_tied) = (machine.place(), machine.frames().len(), !ties(machine).is_empty());
        let unknowns = machine.unknowns();
        let picks = unknowns.picks.len();
        if place == walk {
            unknowns.turns += 1;
            unknowns.tying.iter_mut().for_each(|tying| tying.last_turn = tying.last_turn.end..picks);
            loop_depth.get_or_insert(depth);
            // A test after which the walk went on has not stopped it.
            stops.tests.retain(|_| own_loop.is_none());
        }
        let turns = unknowns.turns;
        if !is_tied && !is_open {
            last_turn = turns + patience;
        }
        if turns > VARIED_TURNS {
            varied.get_or_insert(picks);
        }
        if let Some(hang) = (is_tied || is_open).then(|| detector.observe(machine)).flatten() {
            let is_real =
                !hang.chooses && !waits(program, &hang) && (hang.through.is_empty() || machine.has_concrete_receiver());
            lap.hang = is_real.then_some(hang);
            break false;
        }
        let has_left = own_loop
            .zip(loop_depth)
            .is_some_and(|(each, own)| depth < own || (depth == own && !each.contains(place.pc)));
        if has_left || (depth == 1 && !leading[place.pc]) || machine.is_finished() {
            break true;
        } else if turns > if is_tied || is_open { last_turn } else { OPEN_TURNS } {
            lap.outlasts = is_tied && !stops.is_noticed;
            break false;
        } else if machine.steps() > RING_RUN_STEPS * if needs_origin && (is_tied || is_open) { TIED_SHARE } else { 1 } {
            break false;
        }
        // Getting to a place in a later turn is getting somewhere new.
        let is_own = place.method == walk.method || setting.group.contains(&place.method);
        covered.note(
            Place { pc: place.pc + turns.min(VARIED_TURNS) * machine.frame().body.instrs.len(), ..place },
            is_own || depth == 1,
        );
        if place.method == walk.method || depth == 1 {
            machine.unknowns().own_step = machine.steps();
        }
        // A comparison is made one step before its branch.
        let (instr, earlier_picks) = (machine.instr(), compared_at.take().unwrap_or(picks));
        compared_at = matches!(instr, Instr::Compute { .. }).then_some(picks);
        stops.read(machine);
        if let Err(fault) = machine.step() {
            break fault == Fault::Thrown;
        }
        let is_due_to_ring = !ties(machine).is_empty() && machine.unknowns().picks.len() == earlier_picks;
        stops.note(machine, (place, instr), is_due_to_ring, is_own);
        if let Instr::Compute { left, right, .. } = *instr
            && let (Value::Int(left), Value::Int(right), 1..) = (machine.value(left), machine.value(right), turns)
        {
            lap.counts |= gaps.note(place, turns, left.abs_diff(right));
        }
    };
    // The test that leaves the walk says more than one in a helper that it rests on.
    let is_exit = |&&(place, next): &&(Place, usize)| {
        place.method == walk.method && own_loop.map_or(!leading.contains(next), |each| !each.contains(next))
    };
    let is_own = |each: &&(Place, usize)| each.0.method == walk.method || setting.group.contains(&each.0.method);
    let aside = || stops.tests.iter().filter(|_| has_ended);
    // `cause != null` ends the walk, but only because another test has made it null.
    let is_vague = |place: Place| {
        matches!(program.methods[&place.method].body.instrs[place.pc], Instr::Branch { test: Test::Null(_), .. })
    };
    let last = aside().min_by_key(|each| (!is_own(each), is_vague(each.0), !is_exit(each))).map(|each| each.0);
    // What finds the start again is a comparison, even if that is hidden in the iterator of a for-each.
    let is_round = machine.unknowns().tying.as_ref().is_some_and(|tying| tying.shape == Shape::Round);
    let compares = |place: &Place| {
        matches!(program.methods[&place.method].body.instrs[place.pc], Instr::Branch { test: Test::Same(..), .. })
    };
    // A queue runs empty only because a set of visited objects has turned one away.
    let first =
        if is_round { aside().map(|each| each.0).find(compares) } else { stops.remembers.filter(|_| has_ended) };
    lap.stop = first.or(last);
    Lap { varied: varied.unwrap_or(usize::MAX), ..lap }
}
