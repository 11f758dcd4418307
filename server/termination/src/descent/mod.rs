//! A cheap proof that each turn of a walk moves its cursor along at least one link.
//!
//! Such a walk ends if those links have no cycle, and it adds none of them on its way.

mod adds;
mod classes;
mod known;
mod prover;
mod steps;
mod trace;
mod worklist;

use cyclens_facts::Facts;
use cyclens_facts::budgets::RECURSION_METHODS;
use cyclens_facts::flow::Cursor;
use cyclens_ir::FieldId;
use rustc_hash::FxHashMap;

use self::adds::{adds_links, only_reads_platform};
use self::prover::Prover;
use self::steps::Steps;
use self::worklist::Worklist;
use crate::candidate::Candidate;
use crate::case::{Adds, Case, Descent};

/// The cursor of a worklist, with the links that its items follow.
fn pending<'w>(facts: &Facts, walk: &'w Candidate) -> Option<(Cursor, &'w Vec<FieldId>, Worklist)> {
    let links = walk.hints.worklist.as_ref()?;
    walk.cursors.iter().find_map(|(cursor, own)| match *cursor {
        Cursor::Variable(var) if own.is_empty() => Some((*cursor, links, Worklist::of(facts, walk.method, var)?)),
        _ => None,
    })
}

/// Whether `cursor` descends by the items of these `rows` alone, if nothing adds to them meanwhile.
pub(crate) fn takes_only_items(facts: &Facts, walk: &Candidate, cursor: Cursor, rows: &[FieldId]) -> bool {
    let mut prover = Prover::new(facts, Steps { frozen: rows.to_vec(), ..Steps::any(rows) });
    match pending(facts, walk).filter(|pending| pending.0 == cursor) {
        Some((_, _, list)) => prover.shrinks(walk, &list),
        None => prover.holds(walk, cursor),
    }
}

/// Gives each case the best descent among its cursors. All must have one group.
pub(crate) fn find(facts: &Facts, cases: &mut [Case]) {
    let (mut provers, mut choices, mut added) = (FxHashMap::default(), FxHashMap::default(), FxHashMap::default());
    for Case { walk, descent, .. } in cases.iter_mut().filter(|case| case.walk.group.len() <= RECURSION_METHODS) {
        let in_library = facts.entries.is_library(walk.method);
        let pending = pending(facts, walk);
        let mut holds = |steps: &Steps, cursor| {
            let prover = provers.entry(steps.clone()).or_insert_with(|| Prover::new(facts, steps.clone()));
            match pending.as_ref().filter(|pending| pending.0 == cursor) {
                Some((_, _, list)) => prover.shrinks(walk, list),
                None => prover.holds(walk, cursor),
            }
        };
        let moving = walk.cursors.iter().map(|(cursor, links)| (cursor, links)).filter(|each| !each.1.is_empty());
        let moving = moving.chain(pending.iter().map(|(cursor, links, _)| (cursor, *links)));
        let proved = moving.clone().find_map(|(cursor, links)| {
            let choices =
                choices.entry((links.clone(), in_library)).or_insert_with(|| Steps::acyclic(facts, links, in_library));
            let steps = choices.iter().find(|steps| {
                holds(steps, *cursor)
                    && (steps.getters(facts).is_none_or(|set| !set.is_live) || only_reads_platform(facts, walk))
            })?;
            Some(Descent {
                cursor: *cursor,
                links: links.clone(),
                adds: Adds::Nothing,
                proof: Some(steps.proof(facts)),
            })
        });
        let others = moving.filter(|(cursor, links)| holds(&Steps::any(links), **cursor)).map(|(cursor, links)| {
            // The loops of one method each have their own code, and the calls of one recursion share theirs.
            let code = (links.clone(), walk.calls.is_empty().then_some(walk.kind));
            let adds = *added.entry(code).or_insert_with(|| adds_links(facts, walk, links));
            Descent { cursor: *cursor, links: links.clone(), adds, proof: None }
        });
        *descent = proved.or_else(|| others.min_by_key(|each| each.adds));
    }
}
