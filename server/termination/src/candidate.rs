//! A walk as the flow of values shows it, before it is judged.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use cyclens_execute::Brief;
use cyclens_facts::Code;
use cyclens_facts::flow::{Cursor, Source};
use cyclens_ir::{FieldId, MethodId, Pc, Place, Program};
use itertools::Itertools;

use crate::walk::{Chain, Guard, Verdict, WalkKind};

/// When a candidate is shown as a walk.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Listing {
    Always,
    /// As `size() { return delegate.size(); }`, where only constructors set `delegate`. It is listed if it is safe or
    /// hangs. An endless recursion through it also takes some other call, which is listed.
    Delegation,
    /// Nothing moves, so it is only worth a trial.
    IfItHangs,
}

#[derive(Clone, Hash)]
pub(crate) struct Candidate {
    pub method: MethodId,
    pub kind: WalkKind,
    /// Each with the fields that it follows.
    pub cursors: Vec<(Cursor, Vec<FieldId>)>,
    /// For a recursion: the instructions that its call became, and the methods that it goes through.
    pub calls: Range<Pc>,
    pub group: Arc<[MethodId]>,
    pub listing: Listing,
    /// `Some` if it is worth a trial.
    pub trial: Option<Brief>,
    pub hints: Hints,
}

impl Candidate {
    /// A walk that only a run has shown.
    pub(crate) fn stray(method: MethodId, kind: WalkKind, cursors: Vec<(Cursor, Vec<FieldId>)>) -> Self {
        let calls = if let WalkKind::Recursion(pc) = kind { pc..pc + 1 } else { 0..0 };
        let (group, listing) = ([method].into(), Listing::IfItHangs);
        Self { method, kind, cursors, calls, group, listing, trial: None, hints: Hints::default() }
    }

    /// The head of its loop, or its recursive call.
    pub(crate) fn place(&self, program: &Program) -> Place {
        let pc = match self.kind {
            WalkKind::Loop(index) => program.methods[&self.method].body.loops[index].head,
            WalkKind::Recursion(pc) => pc,
        };
        Place { method: self.method, pc }
    }

    /// The cursors and the fields to show with a verdict that is about the `blamed` cursors, or else about all.
    pub(crate) fn described(
        &self,
        verdict: &Verdict,
        blamed: &[Cursor],
        program: &Program,
    ) -> (Vec<Cursor>, Vec<FieldId>) {
        let own = self.cursors.iter().filter(|(cursor, _)| blamed.is_empty() || blamed.contains(cursor));
        let mut fields = own.flat_map(|cursor| &cursor.1).copied().collect_vec();
        match &self.hints.worklist {
            Some(pending) if blamed.is_empty() => fields.extend(pending),
            Some(pending) if fields.is_empty() || matches!(verdict, Verdict::MayCycle { .. }) => {
                fields.clone_from(pending)
            }
            _ => {}
        }
        let is_proved = matches!(verdict, Verdict::Safe(_) | Verdict::Conditional(_)) && !blamed.is_empty();
        let others =
            self.hints.awaited.iter().filter(|_| blamed.is_empty()).chain(self.cursors.iter().map(|each| &each.0));
        (
            blamed.iter().chain(others.filter(|_| !is_proved)).copied().unique().collect(),
            fields.into_iter().sorted_by_key(|field| program.fields.get_index_of(field)).dedup().collect(),
        )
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
        // No slice is asked about it.
        self.hints.chain = None;
        self.hints.stirring = self.hints.stirring.iter().map(|&pc| at(pc)).collect();
        self.hints.bypasses.iter_mut().for_each(|bypass| bypass.0 = at(bypass.0));
        for guard in &mut self.hints.guards {
            if let Guard::Sentinel(pc) = guard {
                *pc = at(*pc);
            }
        }
        self
    }

    /// Drops the cursors that `keep` rejects, unless that is all of them.
    pub(crate) fn keep(&mut self, keep: impl Fn(&(Cursor, Vec<FieldId>)) -> bool) {
        if !self.cursors.iter().any(&keep) {
            return;
        }
        self.cursors.retain(keep);
        let kept = self.cursors.iter().map(|cursor| cursor.0).collect_vec();
        for cursors in [&mut self.hints.awaited, &mut self.hints.watched] {
            cursors.retain(|cursor| kept.contains(cursor));
            if cursors.is_empty() {
                cursors.clone_from(&kept);
            }
        }
    }

    /// All the fields that its verdict is about.
    pub(crate) fn followed(&self) -> Vec<FieldId> {
        links(&self.cursors).into_iter().chain(self.hints.worklist.iter().flatten().copied()).sorted().dedup().collect()
    }
}

/// The fields that `cursors` follow, or are.
pub(crate) fn links(cursors: &[(Cursor, Vec<FieldId>)]) -> Vec<FieldId> {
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
    /// The counter that ends it, as the code shows without a trial.
    pub counter: Option<Guard>,
    /// A cursor that each turn moves along a chain.
    pub chain: Option<(Cursor, Chain)>,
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
}
