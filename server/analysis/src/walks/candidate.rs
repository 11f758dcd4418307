//! A walk as the flow of values shows it, before it is judged.

use std::collections::BTreeSet;
use std::ops::Range;

use cyclens_ir::{FieldId, MethodId, Pc, Place, Program};
use itertools::Itertools;

use super::trails::Source;
use super::{Cursor, Guard, Verdict, Walk, WalkKind};
use crate::code::Code;

#[derive(Clone, Hash)]
pub(crate) struct Candidate {
    pub method: MethodId,
    pub kind: WalkKind,
    /// Each with the fields that it follows. Never empty.
    pub cursors: Vec<(Cursor, Vec<FieldId>)>,
    /// For a recursion: the instructions that its call became, and the methods that it goes through.
    pub calls: Range<Pc>,
    pub group: Vec<MethodId>,
    /// A cursor that is proved to move along its links in each turn, while the walk adds none of them.
    pub descending: Option<Cursor>,
    pub hints: Hints,
}

impl Candidate {
    /// With a verdict that rests on no one cursor.
    pub(crate) fn judged(&self, verdict: Verdict, program: &Program) -> Walk {
        let followed =
            self.cursors.iter().flat_map(|cursor| &cursor.1).chain(self.hints.worklist.iter().flatten()).copied();
        let fields = followed.sorted_by_key(|field| program.fields.get_index_of(field)).dedup().collect();
        let cursors =
            self.hints.awaited.iter().copied().chain(self.cursors.iter().map(|cursor| cursor.0)).unique().collect();
        Walk { method: self.method, kind: self.kind, cursors, fields, verdict }
    }

    /// The instructions that may run between one turn and the next. What a loop does on its way out comes too late.
    pub(crate) fn turning(&self, code: &Code) -> Vec<Place> {
        let WalkKind::Loop(index) = self.kind else {
            return self
                .group
                .iter()
                .flat_map(|&method| (0..code.body(method).instrs.len()).map(move |pc| Place { method, pc }))
                .collect();
        };
        let (body, each) = (code.body(self.method), code.body(self.method).loops[index]);
        let mut turning = BTreeSet::from([each.head]);
        while (each.head..each.end)
            .rev()
            .fold(false, |grew, pc| (body.edges(pc).any(|next| turning.contains(&next)) && turning.insert(pc)) | grew)
        {
        }
        turning.into_iter().map(|pc| Place { method: self.method, pc }).collect()
    }

    /// Whether it only waits on references that nothing moves.
    pub(crate) fn waits(&self) -> bool {
        self.hints.worklist.is_none() && self.cursors.iter().all(|(_, fields)| fields.is_empty())
    }

    /// The instructions that its hints name.
    pub(crate) fn marked(&self) -> impl Iterator<Item = Pc> {
        let sentinels =
            self.hints.guards.iter().filter_map(|guard| if let Guard::Sentinel(pc) = guard { Some(*pc) } else { None });
        self.hints
            .stirring
            .iter()
            .copied()
            .chain(sentinels)
            .chain(self.calls.clone())
            .chain(self.hints.bypasses.iter().map(|bypass| bypass.0))
    }

    /// The same walk in a body where each instruction starts `at` another place.
    pub(crate) fn moved(mut self, at: impl Fn(Pc) -> Pc) -> Self {
        if let WalkKind::Recursion(pc) = self.kind {
            (self.kind, self.calls) = (WalkKind::Recursion(at(pc)), at(pc)..at(pc + 1));
        }
        self.hints.stirring = self.hints.stirring.iter().map(|&pc| at(pc)).collect();
        self.hints.bypasses.iter_mut().for_each(|bypass| bypass.0 = at(bypass.0));
        for guard in &mut self.hints.guards {
            if let Guard::Sentinel(pc) = guard {
                *pc = at(*pc);
            }
        }
        self
    }

    /// Without the cursors that `keep` rejects. `None` if that is all of them.
    pub(crate) fn keeping(mut self, keep: impl Fn(&(Cursor, Vec<FieldId>)) -> bool) -> Option<Self> {
        self.cursors.retain(keep);
        let kept = self.cursors.iter().map(|cursor| cursor.0).collect_vec();
        for cursors in [&mut self.hints.awaited, &mut self.hints.watched] {
            cursors.retain(|cursor| kept.contains(cursor));
            if cursors.is_empty() {
                cursors.clone_from(&kept);
            }
        }
        (!kept.is_empty()).then_some(self)
    }

    /// All the fields that its verdict is about.
    pub(crate) fn followed(&self) -> Vec<FieldId> {
        links(&self.cursors).into_iter().chain(self.hints.worklist.iter().flatten().copied()).sorted().dedup().collect()
    }
}

/// The fields that `cursors` follow, or are.
pub(super) fn links(cursors: &[(Cursor, Vec<FieldId>)]) -> Vec<FieldId> {
    let own = cursors
        .iter()
        .filter_map(|(cursor, _)| if let Source::Field(field) = cursor.source() { Some(field) } else { None });
    cursors.iter().flat_map(|(_, fields)| fields).copied().chain(own).collect()
}

/// What the flow of values says of a walk, for when it is not proved.
#[derive(Clone, Default, Hash)]
pub(crate) struct Hints {
    /// Empty unless every turn passes one of them.
    pub guards: Vec<Guard>,
    /// The cursors that an exit reads.
    pub awaited: Vec<Cursor>,
    /// The cursors that any branch reads.
    pub watched: Vec<Cursor>,
    /// The instructions that change something else that a branch reads.
    pub stirring: BTreeSet<Pc>,
    /// What they change, as a guard.
    pub change: Option<Guard>,
    /// The branches at which a turn may skip moving the cursors, each with how its test then goes.
    pub bypasses: Vec<(Pc, bool)>,
    /// The fields that it follows from the items of a list of pending work.
    pub worklist: Option<Vec<FieldId>>,
    /// The cursors that a turn may set to something else than a successor.
    pub restarted: Vec<Cursor>,
    pub stores_references: bool,
    /// It compares references, which can tell it where it came from.
    pub compares: bool,
    /// Every turn sets a cursor.
    pub always_moves: bool,
    /// The fields that its exits read references from.
    pub tested: Vec<FieldId>,
}
