//! Runs one start again and again, each time with one more pick changed. Runs that get somewhere new come first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use cyclens_facts::Reader;
use cyclens_facts::budgets::{TRIAL_RUN_STEPS, TRIAL_STEPS};
use cyclens_ir::{Body, FieldKind, Instr, Pc, Place, Var};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::excuses::is_excused;
use crate::hang::{Course, Detector, Hang};
use crate::heap::Value;
use crate::machine::{GLOBALS, Machine};
use crate::unknowns::{Assumed, Brief, Setting, Tying, Unknowns};
use crate::witness::{Start, Witness};

/// Picks are varied up to this turn. A stall that needs more turns to set in is not looked for.
const VARIED_TURNS: usize = 2;
/// A run ends after this many turns, or after twice as many if nothing is left to pick.
const TURNS: usize = 4;

#[derive(Default)]
pub(super) struct Explored {
    pub witness: Option<Witness>,
    pub runs: usize,
    /// The runs that got to the walk.
    pub reached: usize,
    /// Every pick was varied before the budget ran out.
    pub is_complete: bool,
    /// A turn repeated, but for what a skipped call may have changed.
    pub is_in_doubt: bool,
}

/// The places that the runs so far have got to.
#[derive(Default)]
pub(super) struct Coverage {
    places: FxHashSet<Place>,
    /// How many of them are in the methods of the walk.
    own: usize,
}

impl Coverage {
    pub(super) fn note(&mut self, place: Place, is_own: bool) {
        self.own += usize::from(self.places.insert(place) && is_own);
    }
}

pub(super) struct Explorer<'p> {
    setting: Setting<'p>,
}

/// The instructions of `body` from which one that `is_goal` can be reached.
fn leading_to(body: &Body, is_goal: impl Fn(Pc) -> bool) -> FixedBitSet {
    let mut leading: FixedBitSet = (0..body.instrs.len()).filter(|&pc| is_goal(pc)).collect();
    leading.grow(body.instrs.len());
    let step = |leading: &mut FixedBitSet, pc| body.edges(pc).any(|next| leading[next]) && !leading.put(pc);
    while (0..body.instrs.len()).rev().fold(false, |grew, pc| step(&mut leading, pc) | grew) {}
    leading
}

/// A machine at `start`, where every variable that has a value by then is unknown.
pub(super) fn started<'p>(
    setting: &'p Setting<'p>,
    start: Place,
    script: &[usize],
    tying: Option<Tying>,
) -> Machine<'p> {
    let (program, body) = (setting.reader.program(), setting.reader.enter(start.method));
    let (method, mut machine) = (&program.methods[&start.method], Machine::idle(program, start.method, &[]));
    let (picks, assumed, open_rows, answers, own_step, turns, has_skipped) = Default::default();
    let unknowns = Unknowns {
        setting,
        script: script.to_vec(),
        picks,
        assumed,
        open_rows,
        answers,
        own_step,
        turns,
        has_skipped,
        tying,
    };
    machine.unknowns = Some(Box::new(unknowns));
    machine.enter(start.method, Vec::new());
    for var in body.vars().take(if start.pc == 0 { body.params } else { body.locals.len() }) {
        let is_receiver = var == Var(0) && method.has_receiver;
        let value = match method.owner {
            _ if var.index() + 1 == body.params => Value::Object(GLOBALS),
            Some(class) if is_receiver && method.is_constructor && start.pc == 0 => {
                let object = machine.allocate(class);
                let last = machine.objects.len() - 1;
                machine.objects[last].slots.retain(|slot| program.fields[&slot.field].kind != FieldKind::Capture);
                object
            }
            Some(class) if is_receiver && !program.classes[&class].is_value && !program.classes[&class].is_enum => {
                machine.unknown(body.local(var).ty, true);
                let (at, ran) = (machine.free.len() - 1, vec![(start.method, start.method)]);
                let object = machine.make_up(class, Some(Assumed { free: Some(at), ran, ..Assumed::default() }));
                machine.free[at].variable = Some(var);
                *machine.free[at].chosen.insert(object)
            }
            _ => {
                let value = machine.unknown(body.local(var).ty, is_receiver);
                machine.free.last_mut().into_iter().for_each(|free| free.variable = Some(var));
                value
            }
        };
        machine.frames[0].locals[var.index()] = value;
    }
    machine.frames[0].pc = start.pc;
    machine
}

/// `run` is given a machine, the instructions that lead to the walk, and the places that runs have got to. It gives how
/// many of its picks are worth varying, or `None` if there is nothing more to look for.
pub(super) fn vary<'p>(
    setting: &'p Setting<'p>,
    start: Place,
    tying: Option<Tying>,
    budget: u64,
    mut run: impl FnMut(&mut Machine<'p>, &FixedBitSet, &mut Coverage) -> Option<usize>,
) -> Explored {
    let (walk, program, body) = (setting.walk, setting.reader.program(), setting.reader.enter(start.method));
    let leading = leading_to(body, |pc| match &body.instrs[pc] {
        _ if start.method == walk.method && pc == walk.pc => true,
        Instr::Call(call) if start.method != walk.method => {
            program.methods[&call.callee].name == program.methods[&walk.method].name
        }
        _ => false,
    });
    let (mut all, mut covered, mut steps) = (Explored::default(), Coverage::default(), 0);
    // Most variants are never run, so each is only its parent's script and the pick to change.
    let (mut pending, mut made) = (BinaryHeap::from([(Reverse(0), 0, Rc::<[usize]>::default(), None)]), 0);
    while let Some((Reverse(cost), _, parent, change)) = pending.pop().filter(|_| steps < budget) {
        let mut script = parent.to_vec();
        if let Some((at, option)) = change {
            script.resize(at, 0);
            script.push(option);
        }
        let script: Rc<[usize]> = script.into();
        let (mut machine, known) =
            (started(setting, start, &script, tying.clone()), (covered.own, covered.places.len()));
        let varied = run(&mut machine, &leading, &mut covered);
        steps += machine.steps() + 20;
        (all.runs, all.reached) = (all.runs + 1, all.reached + usize::from(machine.unknowns().turns > 0));
        let Some(varied) = varied else { break };
        // A run that gets further in the walk is built on at once, however many picks it took to get there.
        let cost = match () {
            () if covered.own > known.0 && tying.is_some() => 0,
            () if covered.places.len() > known.1 => cost + 1,
            () => cost + 3,
        };
        let picks = &machine.unknowns().picks;
        for (at, pick) in picks.iter().enumerate().take(varied).skip(script.len()) {
            // Each call gets its share, and its last picks are the likeliest to have decided its result.
            let later = picks[at + 1..].iter().take_while(|each| tying.is_some() && each.since == pick.since).count();
            for option in (1..pick.options).rev() {
                made += 1;
                pending.push((Reverse(cost + later / 2), made, script.clone(), Some((at, option))));
            }
        }
    }
    Explored { is_complete: steps < budget, ..all }
}

impl<'p> Explorer<'p> {
    pub(super) fn new(reader: &'p Reader<'p>, walk: Place, brief: &'p Brief) -> Self {
        let (preferred, known) = Default::default();
        Self { setting: Setting { reader, walk, brief, group: &brief.group, is_thorough: false, preferred, known } }
    }

    /// Skipping calls is cheap, but leaves open what they change. If that was all that kept a turn from being a stall,
    /// they are executed.
    pub(super) fn explore(&mut self, start: Place) -> Explored {
        let mut all = self.pass(start);
        if all.witness.is_none() && all.is_in_doubt && !std::mem::replace(&mut self.setting.is_thorough, true) {
            all = self.pass(start);
        }
        all
    }

    fn pass(&mut self, start: Place) -> Explored {
        let (walk, program, mut preferred) = (self.setting.walk, self.setting.reader.program(), Vec::new());
        let (mut witness, mut is_in_doubt) = (None, false);
        let all = vary(&self.setting, start, None, TRIAL_STEPS, |machine, leading, covered| {
            let (hang, varied) = self.run(machine, leading, covered);
            match hang
                .filter(|hang| hang.course == Course::Stalls && !is_excused(program, hang, walk, self.setting.brief))
            {
                Some(hang) if hang.chooses => is_in_doubt |= machine.unknowns().has_skipped,
                Some(hang) => {
                    witness = Some(Witness::new(machine, &hang, &hang.course, Start::Trial(start.method), false));
                    preferred.extend(machine.unknowns().picks.iter().map(|pick| (pick.place, pick.taken)));
                    return None;
                }
                None => {}
            }
            Some(varied)
        });
        // The next stage starts further away, and gets here soonest by the same picks.
        self.setting.preferred.extend(preferred);
        Explored { witness, is_in_doubt, ..all }
    }

    /// The hang, if the run comes to one, and how many of its picks are worth varying.
    fn run(&self, machine: &mut Machine, leading: &FixedBitSet, covered: &mut Coverage) -> (Option<Hang>, usize) {
        let (walk, mut varied) = (self.setting.walk, None);
        let watched = |place| place == walk;
        let mut detector = Detector::eager(&watched);
        let hang = loop {
            let (place, depth) = (machine.place(), machine.frames().len());
            let unknowns = machine.unknowns();
            unknowns.turns += usize::from(place == walk);
            let (turns, picks) = (unknowns.turns, unknowns.picks.len());
            let is_settled = turns <= VARIED_TURNS || *varied.get_or_insert(picks) == picks;
            if let Some(hang) = detector.observe(machine) {
                break Some(hang);
            }
            let is_lost = depth == 1 && !leading[place.pc];
            if is_lost
                || turns > if is_settled { 2 * TURNS } else { TURNS }
                || machine.is_finished()
                || machine.steps() > TRIAL_RUN_STEPS
            {
                break None;
            }
            if depth == 1 || place.method == walk.method {
                covered.note(place, true);
            }
            if machine.step().is_err() {
                break None;
            }
        };
        let makes_progress = |hang: &Hang| {
            hang.turn.iter().any(|place| place.method == walk.method && self.setting.brief.progress.contains(&place.pc))
        };
        let is_real = |hang: &Hang| hang.through.is_empty() || machine.has_concrete_receiver();
        (hang.filter(|hang| !makes_progress(hang) && is_real(hang)), varied.unwrap_or(usize::MAX))
    }
}
