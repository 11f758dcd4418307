//! The prover for structures whose writers are checked one by one: trees with parent links, chains and other forests.

use std::sync::Arc;

use cyclens_facts::{Facts, Reentry};
use cyclens_ir::{FieldId, Instr};
use cyclens_shape::{Kept, Proofs};
use itertools::Itertools;
use rayon::prelude::*;

use crate::case::{Adds, Answer, Case, Descent};
use crate::walk::{Condition, Proof};

/// Each turn moves along links that every writer keeps free of cycles.
pub(crate) fn kept_by_writers(facts: &Facts, proofs: &Proofs, cases: &mut [Case]) {
    let key = |case: &Case| {
        let descent = case.descent.as_ref().filter(|_| case.proof().is_none())?;
        Some((descent.links.clone(), facts.entries.is_library(case.walk.method)))
    };
    let groups = cases.iter_mut().filter_map(|case| Some((key(case)?, case))).into_group_map();
    groups.into_iter().collect_vec().into_par_iter().with_max_len(1).for_each(|((links, in_library), cases)| {
        let proved = proofs.of(facts, &links, in_library).map(|proved| (reentry(facts, &links), proved));
        for case in cases {
            let Some(descent) = &case.descent else { continue };
            let answer =
                proved.as_ref().and_then(|(reentry, proved)| answer(facts, case, descent, &proved.kept, reentry));
            // It asks less than any condition that the formulas have found.
            let at = if answer.is_some() { 0 } else { case.findings.len() };
            case.findings.insert(at, ("writers", answer.map(|answer| (answer, vec![descent.cursor]))));
        }
    });
}

fn reentry<'f>(facts: &'f Facts, links: &[FieldId]) -> Reentry<'f> {
    let writers = links.iter().flat_map(|&link| facts.effects.writers(link)).filter(|writer| !writer.on_new);
    Reentry::new(facts, facts.code.program.fields[&links[0]].owner, writers.map(|writer| writer.method))
}

fn answer(facts: &Facts, case: &Case, descent: &Descent, kept: &Arc<Kept>, reentry: &Reentry) -> Option<Answer> {
    let (walk, code) = (&case.walk, &facts.code);
    let is_scanned = |callee| !walk.calls.is_empty() && walk.group.contains(&callee);
    let is_call = |place: &cyclens_ir::Place| {
        matches!(code.body(place.method).instrs[place.pc], Instr::Call(_) | Instr::Foreign { .. })
    };
    let is_left_alone = match descent.adds {
        Adds::Nothing => true,
        Adds::FarAway => {
            !walk.turning(code).into_iter().filter(is_call).any(|place| reentry.may_write(place, is_scanned))
        }
        Adds::InCalls | Adds::Itself => return None,
    };
    Some(match (kept.is_unconditional(), is_left_alone) {
        (true, true) => Answer::Ends(Proof::Writers(kept.clone())),
        (true, false) => Answer::EndsIf(Condition::LeftAlone),
        (false, _) => Answer::EndsIf(Condition::Undisturbed { kept: kept.clone(), by_calls: !is_left_alone }),
    })
}
