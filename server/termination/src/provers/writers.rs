//! The prover for structures whose writers are checked one by one: trees with parent links, chains and other forests.

use std::sync::Arc;

use cyclens_facts::flow::Cursor;
use cyclens_facts::{Facts, Reentry};
use cyclens_ir::{FieldId, FieldKind, Instr, Place};
use cyclens_shape::{Kept, Proofs};
use itertools::Itertools;
use rayon::prelude::*;

use super::ahead::Turn;
use crate::case::{Adds, Answer, Case};
use crate::walk::{Condition, Proof};

/// Each turn moves along links that every writer keeps free of cycles. The walks over the same links share a proof.
pub(crate) fn kept_by_writers(facts: &Facts, proofs: &Proofs, cases: &mut [Case]) {
    let key = |case: &Case| Some((cursor(facts, case)?.1.to_vec(), facts.entries.is_library(case.walk.method)));
    let unproved = cases.iter_mut().filter(|case| case.proof().is_none());
    let groups = unproved.filter_map(|case| Some((key(case)?, case))).into_group_map();
    groups.into_iter().collect_vec().into_par_iter().with_max_len(1).for_each(|((links, in_library), cases)| {
        let proved = proofs.of(facts, &links, in_library).map(|proved| (reentry(facts, &links), proved));
        for case in cases {
            let answer = proved.as_ref().and_then(|(reentry, proved)| answer(facts, case, &proved.kept, reentry));
            // It asks less than any condition that the formulas have found.
            let at = if answer.is_some() { 0 } else { case.findings.len() };
            let finding = answer.zip(cursor(facts, case)).map(|(answer, cursor)| (answer, vec![cursor.0]));
            case.findings.insert(at, ("writers", finding));
        }
    });
}

/// That of its descent, or else one that moves along fields alone.
fn cursor<'c>(facts: &Facts, case: &'c Case) -> Option<(Cursor, &'c [FieldId])> {
    let is_plain = |link: &FieldId| matches!(facts.code.program.fields[link].kind, FieldKind::Open | FieldKind::Sealed);
    let own = case.walk.cursors.iter().find(|(cursor, links)| {
        matches!(cursor, Cursor::Argument { .. })
            && case.walk.group.len() == 1
            && !links.is_empty()
            && links.iter().all(is_plain)
    });
    case.descent.as_ref().map(|descent| (descent.cursor, &descent.links[..])).or(own.map(|own| (own.0, &own.1[..])))
}

fn reentry<'f>(facts: &'f Facts, links: &[FieldId]) -> Reentry<'f> {
    let writers = links.iter().flat_map(|&link| facts.effects.writers(link)).filter(|writer| !writer.on_new);
    Reentry::new(facts, facts.code.program.fields[&links[0]].owner, writers.map(|writer| writer.method))
}

fn answer(facts: &Facts, case: &Case, kept: &Arc<Kept>, reentry: &Reentry) -> Option<Answer> {
    let (walk, code, (cursor, links)) = (&case.walk, &facts.code, cursor(facts, case)?);
    let is_call =
        |place: &Place| matches!(code.body(place.method).instrs[place.pc], Instr::Call(_) | Instr::Foreign { .. });
    let is_scanned = |callee| !walk.calls.is_empty() && walk.group.contains(&callee);
    let calls_writer = |Place { method, pc }| matches!(&code.body(method).instrs[pc], Instr::Call(call) if code.targets(method, call).into_iter().any(|callee| reentry.calls_writer(callee)));
    let shrinks = |may_write: &dyn Fn(Place) -> bool| {
        Turn { code, walk, links, may_write, lent: kept.lent(walk.method) }.shrinks(cursor)
    };
    let is_left_alone = match case.descent.as_ref().map(|descent| descent.adds) {
        Some(Adds::Nothing) => true,
        Some(Adds::FarAway)
            if !walk.turning(code).into_iter().filter(is_call).any(|place| reentry.may_write(place, is_scanned)) =>
        {
            true
        }
        _ if shrinks(&|place| reentry.may_write(place, |_| false)) => true,
        Some(Adds::FarAway) => false,
        _ => shrinks(&calls_writer).then_some(false)?,
    };
    Some(match (kept.is_unconditional(), is_left_alone) {
        (true, true) => Answer::Ends(Proof::Writers(kept.clone())),
        (true, false) => Answer::EndsIf(Condition::LeftAlone),
        (false, _) => Answer::EndsIf(Condition::Undisturbed { kept: kept.clone(), by_calls: !is_left_alone }),
    })
}
