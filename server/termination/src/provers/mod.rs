//! The provers, in the order in which they are asked: the cheapest first.
//!
//! A prover looks at one walk and gives an [`Answer`](crate::Answer) or nothing. To add one, write its function and
//! give it a row here. A closed program needs only [`formulas::judge`].

mod ahead;
pub(crate) mod formulas;
mod in_order;
mod links;
mod objections;
mod writers;

use cyclens_facts::Facts;
use cyclens_shape::{Inference, Stop};

pub(crate) use self::objections::reentering_call;
pub(crate) use self::writers::kept_by_writers;
use crate::blame;
use crate::case::{Case, Finding};

type Prover = fn(&Facts, &Case) -> Option<Finding>;
type SliceProver = fn(&mut Inference, &Case) -> Result<Option<Finding>, Stop>;

/// A walk for which one of these has an answer gets no slice.
const BEFORE_SLICES: [(&str, Prover); 2] =
    [("acyclic links", links::acyclic_links), ("unseen steps", links::unseen_steps)];

/// Asked until one has a proof. They see the walk in the places of its slice.
const IN_SLICES: [(&str, SliceProver); 5] = [
    ("invariant", formulas::invariant),
    ("formulas without callers", formulas::without_callers),
    ("formulas", formulas::in_context),
    ("closing writes", formulas::closing_writes),
    ("cycles", formulas::no_cycle),
];

/// For a walk without a proof.
const FALLBACKS: [(&str, Prover); 3] =
    [("guards", links::guards), ("descent", links::descent), ("blame", blame::likeliest)];

/// What only the whole program tells of a proof.
const CHECKS: [(&str, Prover); 4] = [
    ("reflection", objections::reflection),
    ("frameworks", objections::frameworks),
    ("re-entry", objections::reentry),
    ("assumptions", objections::assumptions),
];

fn ask(provers: &[(&'static str, Prover)], facts: &Facts, case: &mut Case) {
    for &(name, prover) in provers {
        case.findings.push((name, prover(facts, case)));
    }
}

pub(crate) fn before_slices(facts: &Facts, case: &mut Case) {
    ask(&BEFORE_SLICES, facts, case);
}

pub(crate) fn in_slice(slice: &mut Inference, case: &mut Case) -> Result<(), Stop> {
    for (name, prover) in IN_SLICES {
        if case.proof().is_none() {
            case.findings.push((name, prover(slice, case)?));
        }
    }
    Ok(())
}

pub(crate) fn after_slices(facts: &Facts, case: &mut Case) {
    ask(if case.proof().is_none() { &FALLBACKS } else { &[] }, facts, case);
    ask(&CHECKS, facts, case);
}
