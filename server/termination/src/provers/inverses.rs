//! The prover for trees with parent links, and lists with links back.

use cyclens_facts::Facts;
use cyclens_shape::inverse;
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::comparisons::{are_harmless, only_compares};
use crate::case::{Adds, Answer, Case};
use crate::walk::{Condition, Proof};

/// Each turn moves down, or each moves up. The walks over one link share the proof of its structure.
pub(crate) fn inverse_links(facts: &Facts, cases: &mut [Case]) {
    let key = |case: &Case| {
        let descent =
            case.descent.as_ref().filter(|descent| descent.adds <= Adds::FarAway && case.proof().is_none())?;
        Some((*descent.links.first()?, facts.entries.is_library(case.walk.method)))
    };
    let prove = |(link, in_library)| {
        let inverse = inverse(facts, link, in_library)?;
        Some((are_harmless(facts, &[&inverse.down[..], &[inverse.up]].concat()), inverse))
    };
    let keys = cases.iter().filter_map(key).unique().collect_vec();
    let proved: FxHashMap<_, _> = keys.into_par_iter().map(|key| (key, prove(key))).collect();
    for case in cases {
        let Some((key, descent)) = key(case).zip(case.descent.as_ref()) else { continue };
        let proved = proved[&key].as_ref().filter(|proved| proved.1.is_acyclic(&descent.links));
        let answer = proved.map(|(may_compare, inverse)| {
            match descent.adds == Adds::Nothing || (*may_compare && only_compares(facts, &case.walk, &descent.links)) {
                true => Answer::Ends(Proof::Inverse(inverse.clone())),
                false => Answer::EndsIf(Condition::LeftAlone),
            }
        });
        // It asks less than any condition that the formulas have found.
        let at = if answer.is_some() { 0 } else { case.findings.len() };
        case.findings.insert(at, ("inverse links", answer.map(|answer| (answer, vec![descent.cursor]))));
    }
}
