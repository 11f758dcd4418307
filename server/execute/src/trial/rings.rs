//! Ring trials: would a walk survive a cycle?
//!
//! The walk runs on unknown data, as for a stall, but its links are [tied into rings](crate::lazy). Each outcome is held
//! against a run with the same picks and no ring, so that it is the ring that makes the difference.

use std::sync::Arc;

use cyclens_facts::Reader;
use cyclens_facts::budgets::{ORIGIN_FIRST_STEPS, ORIGIN_STEPS, ORIGIN_UNTIED_STEPS, RING_STEPS, TRIAL_CALLERS};
use cyclens_facts::origins::{Hop, Origin};
use cyclens_ir::{FieldId, MethodId, Place, Role};
use rustc_hash::FxHashSet;

use super::explore::{Coverage, Explored, started, vary};
use super::lap::{self, ties};
use crate::heap::Value;
use crate::machine::Machine;
use crate::unknowns::{Brief, Setting, Shape, Tie, Tying};
use crate::witness::{Start, Witness};

/// What the code of a walk tells its ring trial.
#[derive(Clone, Debug, Hash)]
pub struct RingBrief {
    /// The methods of its recursion.
    pub group: Arc<[MethodId]>,
    pub followed: Vec<FieldId>,
    /// Otherwise only a ring with an origin matters.
    pub wants_guard: bool,
    /// It compares references, so in a two-way relation it may know where it came from.
    pub retraces: bool,
}

/// A ring that a walk goes round for ever.
#[derive(Clone, Debug, PartialEq)]
pub struct Ring {
    pub hops: Vec<Hop>,
    pub origin: Option<Origin>,
    /// `None` for a serialiser, whose code is not run.
    pub witness: Option<Arc<Witness>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rings {
    /// One with an origin, if there is any.
    pub hang: Option<Ring>,
    /// The test that stops it on a self-loop, on a ring of two, and on a ring through its start.
    pub stops_self: Option<Place>,
    pub stops_pair: Option<Place>,
    pub stops_round: Option<Place>,
    /// A counter was seen to close in on its bound.
    pub counts: bool,
}

#[derive(Default)]
struct Outcome {
    hang: Option<Ring>,
    stop: Option<Place>,
    explored: Explored,
}

struct Trial<'p> {
    setting: Setting<'p>,
    counts: bool,
    /// All that the runs have followed.
    hops: FxHashSet<Hop>,
}

/// Whether each object on the ring is of a class that gets its link when it is made, as the target of an
/// `InvocationTargetException`.
fn is_impossible(machine: &Machine, tie: &Tie) -> bool {
    let Some(Origin::Platform(cycle)) = tie.origin else { return false };
    let is_fixed = |&member: &usize| cycle.not_among.iter().any(|name| machine.is_known_as(Value::Free(member), name));
    tie.members.iter().all(is_fixed)
}

impl Trial<'_> {
    fn on(&mut self, shape: Shape, needs_origin: bool, start: Place) -> Outcome {
        let tying = |shape| Some(Tying { shape, needs_origin, ties: Vec::new(), last_turn: 0..0 });
        let (setting, mut outcome, mut preferred) = (&self.setting, Outcome::default(), Vec::new());
        let budget = if needs_origin { ORIGIN_STEPS } else { RING_STEPS };
        let (mut spent, mut goes_round, mut is_given_up, mut outlasts, mut is_tied) = (0, false, false, false, false);
        let mut explored = vary(setting, start, tying(shape), budget, |machine, leading, covered| {
            let lap = lap::run(machine, leading, covered, 0);
            self.counts |= lap.counts;
            is_tied |= !ties(machine).is_empty();
            outlasts |= lap.outlasts && !lap.counts;
            self.hops.extend(machine.free.iter().filter_map(|free| Some(free.trail.as_ref()?.hop.clone())));
            let (script, turns) = (machine.unknowns().script.clone(), machine.unknowns().turns);
            let (place, hangs, tied) =
                (machine.place(), lap.hang.is_some(), ties(machine).first().map(|tie| &tie.hops));
            tracing::trace!(
                ?shape,
                needs_origin,
                ?script,
                turns,
                hangs,
                ?tied,
                path = machine.longest_path(),
                at = machine.program().method_name(place.method),
                place.pc,
                "lap"
            );
            let control = || {
                let mut open = started(setting, start, &script, tying(Shape::Open));
                (
                    lap::run(&mut open, leading, &mut Coverage::default(), turns + 1).hang.is_some(),
                    open.unknowns().turns,
                )
            };
            // A turn may pass other relations than the one that brings it back.
            let owner = machine.program().methods[&setting.walk.method].owner;
            let is_own = |tie: &&Tie| {
                tie.hops
                    .iter()
                    .filter_map(Hop::field)
                    .any(|field| Some(machine.program().fields[&field].owner) == owner)
            };
            let tie = ties(machine).iter().find(is_own).or(ties(machine).first());
            let tie = tie.filter(|tie| !is_impossible(machine, tie)).cloned();
            if let Some((hang, tie)) = lap.hang.zip(tie).filter(|_| !control().0) {
                let witness = Witness::new(machine, &hang, &hang.course, Start::Trial(start.method), false);
                outcome.hang = Some(Ring { hops: tie.hops, origin: tie.origin, witness: Some(witness.into()) });
                preferred.extend(machine.unknowns().picks.iter().rev().map(|pick| (pick.place, pick.taken)));
                return None;
            }
            outcome.stop = outcome.stop.or_else(|| lap.stop.filter(|_| control().1 > turns + 1));
            (spent, goes_round) = (spent + machine.steps(), goes_round || turns > 1);
            is_given_up = (spent > ORIGIN_FIRST_STEPS && !goes_round) || (spent > ORIGIN_UNTIED_STEPS && !is_tied);
            (!is_given_up).then_some(lap.varied)
        });
        // A test that stops some runs on a ring, and not others, is no guard.
        outcome.stop = outcome.stop.filter(|_| !outlasts);
        tracing::debug!(?shape, needs_origin, explored.runs, explored.reached, spent, goes_round, is_tied, "tried");
        explored.is_complete &= !is_given_up && !outlasts;
        self.setting.preferred.extend(preferred);
        Outcome { explored, ..outcome }
    }

    /// From the method's entry or, if no run gets from there to the loop, from its head.
    fn in_method(&mut self, shape: Shape, needs_origin: bool) -> Outcome {
        let (walk, body) = (self.setting.walk, self.setting.reader.enter(self.setting.walk.method));
        let outcome = self.on(shape, needs_origin, Place { pc: 0, ..walk });
        // A method that builds its own data shows nothing of other rings.
        let is_idle = !needs_origin && outcome.hang.is_none() && outcome.stop.is_none();
        let is_far = is_idle || (outcome.explored.reached == 0 && !outcome.explored.is_complete);
        if is_far && body.loops.iter().any(|each| each.head == walk.pc) {
            self.on(shape, needs_origin, walk)
        } else {
            outcome
        }
    }

    /// Whether what the callers of a private method pass keeps it from hanging, as a set of visited objects may.
    fn is_spared(&mut self, shape: Shape) -> bool {
        let (reader, walk, group) = (self.setting.reader, self.setting.walk.method, self.setting.group);
        let callers = reader.callers(walk).into_iter().filter(|caller| *caller != walk && !group.contains(caller));
        let callers = callers.filter(|_| reader.program().methods[&walk].role != Role::Public).take(TRIAL_CALLERS);
        let spares = |caller| {
            let Outcome { hang, stop, explored } = self.on(shape, true, Place { method: caller, pc: 0 });
            hang.is_none() && (stop.is_some() || (explored.is_complete && explored.reached > 0))
        };
        callers.map(spares).reduce(|all, spares| all && spares).unwrap_or(false)
    }

    /// Whether some link of the walk is part of a ring with an origin. Looking for one costs much more than this.
    fn may_have_origin(&self, followed: &[FieldId]) -> bool {
        let (reader, program) = (self.setting.reader, self.setting.reader.program());
        let cycles = program.surroundings.as_ref().map_or(&[][..], |all| all.cycles);
        let getters = self.hops.iter().filter_map(|hop| if let Hop::Getter(name) = hop { Some(&**name) } else { None });
        let fields = || self.hops.iter().filter_map(Hop::field).chain(followed.iter().copied());
        let names: Vec<_> =
            getters.chain(fields().map(|field| program.fields[&field].name.trim_end_matches("()"))).collect();
        let is_keyed = |hop: &Hop| matches!(hop, Hop::Query(_) | Hop::Lookup(_) | Hop::Binding);
        let looks_up = program.surroundings.as_ref().is_some_and(|all| followed.contains(&all.lookup));
        cycles.iter().any(|cycle| cycle.needs.iter().all(|one| one.iter().any(|name| names.contains(name))))
            || looks_up
            || self.hops.iter().any(is_keyed)
            || fields().any(|field| reader.link(field).source(field).is_some())
    }
}

/// `walk` is the head of a loop, or a recursive call.
pub fn ring_trial<'p>(reader: &'p Reader<'p>, walk: Place, brief: &'p RingBrief) -> Rings {
    let is_paired = brief
        .followed
        .iter()
        .any(|&field| reader.link(field).inverses.iter().any(|back| brief.followed.contains(&back.0)));
    if !brief.wants_guard && !is_paired {
        return Rings::default();
    }
    let (plain, (preferred, known)) = (Brief::default(), Default::default());
    let setting = Setting { reader, walk, brief: &plain, group: &brief.group, is_thorough: true, preferred, known };
    let (mut trial, mut rings) = (Trial { setting, counts: false, hops: FxHashSet::default() }, Rings::default());
    let pair = trial.in_method(Shape::Ring(2), false);
    (rings.hang, rings.stops_pair) = (pair.hang, pair.stop);
    let wanted = [
        (Shape::TwoWay, is_paired && !brief.retraces && reader.is_library(walk.method)),
        (Shape::Ring(2), brief.wants_guard && rings.stops_pair.is_none() && trial.may_have_origin(&brief.followed)),
    ];
    let found = wanted
        .into_iter()
        .filter(|each| each.1)
        .find_map(|(shape, _)| trial.in_method(shape, true).hang.filter(|_| !trial.is_spared(shape)));
    rings.hang = found.or(rings.hang);
    if brief.wants_guard && (rings.hang.is_some() || rings.stops_pair.is_some()) {
        let own = trial.in_method(Shape::Ring(1), false);
        rings.stops_self = own.stop.filter(|_| own.hang.is_none());
        rings.hang = rings.hang.or(own.hang);
    }
    if brief.wants_guard && brief.retraces && rings.stops_pair.is_none() {
        let round = trial.in_method(Shape::Round, false);
        rings.stops_round = round.stop.filter(|_| round.hang.is_none());
    }
    Rings { counts: trial.counts, ..rings }
}
