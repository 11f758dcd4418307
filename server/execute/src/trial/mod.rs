//! Trials: does each turn of a walk move?
//!
//! A trial runs the walk's own method on [unknown data](crate::lazy), which has no cycles. If a turn then changes
//! nothing that the exits read, or the method re-enters itself unchanged, the walk stalls on that input.

mod excuses;
mod explore;
mod lap;
mod rings;
mod stops;

use cyclens_facts::Reader;
use cyclens_facts::budgets::TRIAL_CALLERS;
use cyclens_ir::{Instr, Place, Role};

use self::explore::{Explored, Explorer};
pub use self::rings::{Ring, RingBrief, Rings, ring_trial};
use crate::unknowns::Brief;
use crate::witness::Witness;

/// Where the runs of a trial start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// With every variable unknown. That is the cheap filter.
    LoopHead,
    Entry,
    /// For a method that only the program calls, so that what it is passed is real.
    Callers,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Trial {
    Stalls(std::sync::Arc<Witness>),
    /// None of the runs from here stalled.
    Moves {
        stage: Stage,
        runs: usize,
        reached: usize,
    },
}

/// `walk` is the head of a loop, or a recursive call.
pub fn trial<'p>(reader: &'p Reader<'p>, walk: Place, brief: &'p Brief) -> Trial {
    let (program, mut explorer) = (reader.program(), Explorer::new(reader, walk, brief));
    let is_loop = !matches!(reader.enter(walk.method).instrs[walk.pc], Instr::Call(_));
    let moves = |stage, all: Explored| Trial::Moves { stage, runs: all.runs, reached: all.reached };
    let from_head = match is_loop.then(|| explorer.explore(walk)) {
        Some(all @ Explored { witness: None, .. }) => return moves(Stage::LoopHead, all),
        other => other.and_then(|all| all.witness),
    };
    let mut from_entry = explorer.explore(Place { pc: 0, ..walk });
    // A loop without a step is at fault whoever calls it, and however hard it is to get to.
    let is_refuted = from_entry.is_complete && from_entry.reached > 0;
    let Some(witness) = from_entry.witness.take().or(from_head.filter(|_| brief.has_no_step && !is_refuted)) else {
        return moves(Stage::Entry, from_entry);
    };
    if brief.has_no_step {
        return Trial::Stalls(witness.into());
    }
    let is_own = program.methods[&walk.method].role != Role::Public || !reader.is_library(walk.method);
    let callers = reader.callers(walk.method).into_iter().filter(|&caller| is_own && caller != walk.method);
    let mut all = Explored::default();
    for caller in callers.take(TRIAL_CALLERS) {
        let own = explorer.explore(Place { method: caller, pc: 0 });
        if let Some(witness) = own.witness {
            return Trial::Stalls(witness.into());
        }
        (all.runs, all.reached) = (all.runs + own.runs, all.reached + own.reached);
    }
    // Runs that never got to the walk say nothing against the one that did.
    if all.reached == 0 { Trial::Stalls(witness.into()) } else { moves(Stage::Callers, all) }
}
