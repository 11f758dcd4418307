//! The prover for trees with parent links, and lists with links back.

use cyclens_facts::Facts;
use cyclens_shape::inverse;
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::case::{Adds, Answer, Case};
use crate::walk::{Condition, Proof};

/// Each turn moves down, or each moves up. The walks over one link share the proof of its structure.
pub(crate) fn inverse_links(facts: &Facts, cases: &mut [Case]) {
    let key = |case: &Case| {
        let descent =
            case.descent.as_ref().filter(|descent| descent.adds <= Adds::FarAway && case.proof().is_none())?;
        Some((*descent.links.first()?, facts.entries.is_library(case.walk.method)))
    };
    let keys = cases.iter().filter_map(key).unique().collect_vec();
    let proved: FxHashMap<_, _> = keys.into_par_iter().map(|key| (key, inverse(facts, key.0, key.1))).collect();
    for case in cases {
        let Some((key, descent)) = key(case).zip(case.descent.as_ref()) else { continue };
        let answer = proved[&key].as_ref().filter(|inverse| inverse.is_acyclic(&descent.links)).map(|inverse| {
            match descent.adds {
                Adds::Nothing => Answer::Ends(Proof::Inverse(inverse.clone())),
                _ => Answer::EndsIf(Condition::LeftAlone),
            }
        });
        // It asks less than any condition that the formulas have found.
        let at = if answer.is_some() { 0 } else { case.findings.len() };
        case.findings.insert(at, ("inverse links", answer.map(|answer| (answer, vec![descent.cursor]))));
    }
}
