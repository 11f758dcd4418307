//! The prover for structures whose writers are checked one by one: trees with parent links, chains and other forests.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use cyclens_facts::flow::Cursor;
use cyclens_facts::{Facts, Reentry};
use cyclens_ir::{FieldId, FieldKind, Instr, MethodId, Place, Var};
use cyclens_shape::{Inverse, Kept, Proofs};
use itertools::Itertools;
use rayon::prelude::*;

use super::ahead::Turn;
use super::in_order::Tour;
use crate::blame::write_in;
use crate::case::{Adds, Answer, Case};
use crate::descent::takes_only_items;
use crate::walk::{Condition, Proof, WalkKind};

/// Each turn moves along links that every writer keeps free of cycles. The walks over the same links share a proof.
pub(crate) fn kept_by_writers(facts: &Facts, proofs: &Proofs, cases: &mut [Case], cancelled: &AtomicBool) {
    let key = |case: &Case| Some((cursor(facts, case)?.1.to_vec(), facts.entries.is_library(case.walk.method)));
    let unproved = cases.iter_mut().filter(|case| case.proof().is_none());
    let groups = unproved.filter_map(|case| Some((key(case)?, case))).into_group_map();
    let groups = groups.into_iter().collect_vec().into_par_iter().with_max_len(1);
    groups.filter(|_| !cancelled.load(Relaxed)).for_each(|((links, in_library), cases)| {
        let structure = Structure::of(facts, proofs, &links, in_library);
        for case in cases {
            let answer = |(cursor, _)| Some((structure.as_ref()?.answer(case, cursor)?, vec![cursor]));
            let finding = cursor(facts, case).and_then(answer);
            // It asks less than any condition that the formulas have found.
            let at = if finding.is_some() { 0 } else { case.findings.len() };
            case.findings.insert(at, ("writers", finding));
        }
    });
}

fn is_plain(facts: &Facts, link: FieldId) -> bool {
    matches!(facts.code.program.fields[&link].kind, FieldKind::Open | FieldKind::Sealed)
}

/// That of its descent, or else one that moves along fields alone.
fn cursor<'c>(facts: &Facts, case: &'c Case) -> Option<(Cursor, &'c [FieldId])> {
    let own = case.walk.cursors.iter().find(|(cursor, links)| {
        matches!(cursor, Cursor::Argument { .. })
            && case.walk.group.len() == 1
            && !links.is_empty()
            && links.iter().all(|&link| is_plain(facts, link))
    });
    case.descent.as_ref().map(|descent| (descent.cursor, &descent.links[..])).or(own.map(|own| (own.0, &own.1[..])))
}

/// What the writers of some links are proved to keep.
enum Shape {
    NoCycle(Arc<Kept>),
    /// The links lead both up and down a tree.
    Tree(Inverse),
    /// They are rows of children without a cycle, which get their items at these places.
    Rows(Arc<[Place]>),
    /// Only a slice can tell, since this writer stands in the way.
    Other(Option<MethodId>),
}

struct Structure<'f> {
    facts: &'f Facts,
    /// Without that of the items.
    links: Vec<FieldId>,
    shape: Shape,
    reentry: Reentry<'f>,
}

impl<'f> Structure<'f> {
    fn of(facts: &'f Facts, proofs: &Proofs, all: &[FieldId], in_library: bool) -> Option<Self> {
        let links = all.iter().copied().filter(|&link| !facts.code.is_items(link)).collect_vec();
        (links.iter().all(|&link| is_plain(facts, link))).then_some(())?;
        let first = *links.iter().min()?;
        let tree = || match &*proofs.inverse(facts, first, in_library)?.kept {
            Kept::Inverse(tree) if links.iter().all(|link| *link == tree.up || tree.down.contains(link)) => {
                Some(Shape::Tree(tree.clone()))
            }
            _ => None,
        };
        let shape = match links.len() < all.len() {
            true => Shape::Rows(proofs.of_rows(facts, &links, in_library)?),
            false => match proofs.of(facts, &links, in_library) {
                Ok(proved) => Shape::NoCycle(proved.kept.clone()),
                Err(obstacle) => tree().unwrap_or(Shape::Other(obstacle)),
            },
        };
        let stores = |links: &[FieldId]| {
            let writers = links.iter().flat_map(|&link| facts.effects.writers(link));
            writers.filter(|writer| !writer.on_new).map(|writer| writer.method).collect_vec()
        };
        let writers = match &shape {
            Shape::Rows(fills) => fills.iter().map(|fill| fill.method).collect(),
            Shape::Tree(tree) => stores(&[&tree.down[..], &[tree.up]].concat()),
            Shape::NoCycle(_) | Shape::Other(_) => stores(&links),
        };
        Some(Self {
            facts,
            reentry: Reentry::new(facts, facts.code.program.fields[&first].owner, writers),
            links,
            shape,
        })
    }

    fn answer(&self, case: &Case, cursor: Cursor) -> Option<Answer> {
        let (code, walk) = (&self.facts.code, &case.walk);
        let (proof, is_left_alone) = match &self.shape {
            Shape::NoCycle(kept) => {
                let is_left_alone = self.shrinks(case, cursor, kept.lent(walk.method))?;
                if !kept.is_unconditional() {
                    return Some(Answer::EndsIf(Condition::Undisturbed {
                        kept: kept.clone(),
                        by_calls: !is_left_alone,
                    }));
                }
                (Proof::Writers(kept.clone()), is_left_alone)
            }
            Shape::Tree(tree) => {
                let (WalkKind::Loop(index), Cursor::Variable(cursor)) = (walk.kind, cursor) else { return None };
                let is_store = |Place { method, pc }| matches!(code.body(method).instrs[pc], Instr::Store { field, .. } if field == tree.up || tree.down.contains(&field));
                let is_left_alone = self.only_reads(case, is_store)?;
                let tour = Tour { code, tree, method: walk.method, turn: code.body(walk.method).loops[index], cursor };
                (tour.is_in_order().then_some(Proof::InOrder)?, is_left_alone)
            }
            Shape::Rows(fills) => {
                let is_left_alone = self.only_reads(case, |place| fills.contains(&place))?;
                (takes_only_items(self.facts, walk, cursor, &self.links).then_some(Proof::Grafts)?, is_left_alone)
            }
            Shape::Other(_) if case.has(|answer| *answer == Answer::NoCycle) => {
                (Proof::Invariant, self.shrinks(case, cursor, None)?)
            }
            Shape::Other(obstacle) => return write_in(self.facts, &self.links, (*obstacle)?).map(Answer::Writer),
        };
        Some(if is_left_alone { Answer::Ends(proof) } else { Answer::EndsIf(Condition::LeftAlone) })
    }

    /// Whether the call at `place` gets to a writer by calls that are followed, other than through those of the walk.
    fn calls_writer(&self, Place { method, pc }: Place, is_scanned: impl Fn(MethodId) -> bool) -> bool {
        let Instr::Call(call) = &self.facts.code.body(method).instrs[pc] else { return false };
        self.facts
            .code
            .targets(method, call)
            .into_iter()
            .any(|callee| !is_scanned(callee) && self.reentry.calls_writer(callee))
    }

    /// Whether no call of a turn may lead to a writer in any way.
    fn calls_no_writer(&self, Case { walk, .. }: &Case) -> bool {
        let is_call = |place: &Place| {
            matches!(self.facts.code.body(place.method).instrs[place.pc], Instr::Call(_) | Instr::Foreign { .. })
        };
        let is_scanned = |callee| !walk.calls.is_empty() && walk.group.contains(&callee);
        !walk
            .turning(&self.facts.code)
            .into_iter()
            .filter(is_call)
            .any(|place| self.reentry.may_write(place, is_scanned))
    }

    /// `None` if a turn is seen to change the structure, and false if a callback might.
    fn only_reads(&self, case: &Case, is_write: impl Fn(Place) -> bool) -> Option<bool> {
        let is_scanned = |callee| !case.walk.calls.is_empty() && case.walk.group.contains(&callee);
        let writes = |place| is_write(place) || self.calls_writer(place, is_scanned);
        (!case.walk.turning(&self.facts.code).into_iter().any(writes)).then(|| self.calls_no_writer(case))
    }

    /// Whether what lies ahead of `cursor` only shrinks. False if it does unless a callback interferes.
    fn shrinks(&self, case: &Case, cursor: Cursor, lent: Option<Var>) -> Option<bool> {
        let (code, walk, links) = (&self.facts.code, &case.walk, &self.links[..]);
        let shrinks = |may_write: &dyn Fn(Place) -> bool| Turn { code, walk, links, may_write, lent }.shrinks(cursor);
        match case.descent.as_ref().map(|descent| descent.adds) {
            Some(Adds::Nothing) => Some(true),
            Some(Adds::FarAway) if self.calls_no_writer(case) => Some(true),
            _ if shrinks(&|place| self.reentry.may_write(place, |_| false)) => Some(true),
            Some(Adds::FarAway) => Some(false),
            _ => shrinks(&|place| self.calls_writer(place, |_| false)).then_some(false),
        }
    }
}
