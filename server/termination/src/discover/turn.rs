//! The other ways out of a walk that is not proved, and what keeps a turn from being idle.
//!
//! All of this is read off the flow of values. It chooses between a warning and `guarded`, never `safe`.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use cyclens_facts::flow::{AccessPaths, Fields, Flow, Source};
use cyclens_ir::{Body, FieldId, Instr, Operator, Pc, Primitive, Surroundings, Test, Var};
use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::walk::Guard;

/// The code of one turn: from `code.start` until control gets to `goal`.
pub(super) struct Turn<'a> {
    pub body: &'a Body,
    pub flow: &'a Flow,
    pub surroundings: Option<&'a Surroundings>,
    pub code: Range<Pc>,
    pub goal: Pc,
    /// What each variable holds in the next turn.
    pub next: BTreeMap<Var, AccessPaths>,
    /// The turn ends in a call of its own method, so what that call writes comes too late.
    pub calls_itself: bool,
}

impl Turn<'_> {
    /// The instructions from which `goal` is reached within the turn.
    pub(super) fn leading_to(&self, goals: impl IntoIterator<Item = Pc>) -> FixedBitSet {
        let mut leading = FixedBitSet::with_capacity(self.body.instrs.len());
        leading.extend(goals);
        let restarts = |next: Pc| next == self.code.start && next != self.goal;
        let leads = |pc, leading: &FixedBitSet| self.body.edges(pc).any(|next| leading[next] && !restarts(next));
        while self
            .code
            .clone()
            .rev()
            .fold(false, |grew, pc| (!leading[pc] && leads(pc, &leading) && !leading.put(pc)) | grew)
        {}
        leading
    }

    /// The branches that decide whether one of `goals` is reached, each with its way that misses them.
    fn deciding(&self, goals: impl IntoIterator<Item = Pc>) -> Vec<(Pc, Pc)> {
        let leading = self.leading_to(goals);
        let branches = self.code.clone().filter(|&pc| self.body.successors(pc).count() == 2);
        branches
            .filter_map(|pc| Some((pc, self.body.successors(pc).filter(|next| !leading[*next]).exactly_one().ok()?)))
            .collect()
    }

    /// Like [`Self::deciding`], for instructions in the middle of the turn.
    fn steering(&self, writes: impl IntoIterator<Item = Pc>) -> Vec<(Pc, Pc)> {
        let goes_on = self.leading_to([self.goal]);
        let within = Turn { goal: usize::MAX, code: self.code.clone(), next: BTreeMap::new(), ..*self };
        within.deciding(writes).into_iter().filter(|(_, missing)| goes_on[*missing]).collect()
    }

    /// The branches that may end the walk: at once, or by setting a flag that another one reads.
    pub(super) fn exits(&self) -> Vec<Pc> {
        let direct = self.deciding([self.goal]).into_iter().map(|(pc, _)| pc).collect_vec();
        let read: BTreeSet<Source> = self.sources(&direct).collect();
        let is_flag = |var: Var| !self.body.is_reference(var) && read.contains(&Source::Variable(var));
        let sets_flag =
            |&pc: &Pc| self.body.instrs[pc].target().is_some_and(is_flag) && !self.flow.writes.contains_key(&pc);
        let indirect = self.code.clone().filter(sets_flag).flat_map(|pc| self.steering([pc])).map(|(pc, _)| pc);
        direct.iter().copied().chain(indirect).unique().collect()
    }

    /// What the branches at `tests` read.
    pub(super) fn sources(&self, tests: &[Pc]) -> impl Iterator<Item = Source> {
        tests.iter().filter_map(|pc| self.flow.tested.get(pc)).flat_map(|(_, paths)| paths.keys().copied())
    }

    /// Where control can get without running one of `avoided`. The start counts only when it is reached again.
    fn reached_avoiding(&self, avoided: &BTreeSet<Pc>) -> FixedBitSet {
        let (mut seen, mut pending) = (FixedBitSet::with_capacity(self.body.instrs.len()), vec![self.code.start]);
        while let Some(pc) = pending.pop() {
            let next = self.body.edges(pc).filter(|next| !avoided.contains(&pc) && self.code.contains(next));
            pending.extend(next.filter(|&next| !seen.put(next)));
        }
        seen
    }

    /// Whether no turn gets round all of `tests`.
    pub(super) fn always_passes(&self, tests: &BTreeSet<Pc>) -> bool {
        !self.reached_avoiding(tests).contains(self.goal)
    }

    /// The guard that a change to `source` makes of a branch that reads it.
    pub(super) fn guard_on(&self, source: Source, walked: &[FieldId]) -> Option<Guard> {
        let counts = |paths: &AccessPaths| paths.contains_key(&Source::Arithmetic) && paths.contains_key(&source);
        match source {
            Source::Input => Some(Guard::Input),
            Source::Variable(var) => match self.next.get(&var)? {
                next if self.body.is_reference(var) && !next.values().all(|fields| fields.is_empty()) => None,
                next if next.contains_key(&Source::Input) || next.contains_key(&Source::Unseen) => Some(Guard::Input),
                next => (counts(next) && !self.steps_both_ways(var)).then_some(Guard::Counter(var)),
            },
            Source::Field(field) => {
                let mut in_time =
                    self.leading_to([self.goal]).into_ones().filter(|&pc| !(self.calls_itself && pc == self.goal));
                let is_set =
                    in_time.any(|pc| self.flow.writes.get(&pc).is_some_and(|written| written.contains(&source)));
                let stored = self.flow.summary.stored.get(&field).filter(|_| is_set && !walked.contains(&field))?;
                Some(if counts(stored) && stored[&source].is_empty() {
                    Guard::CounterField(field)
                } else {
                    Guard::Mark(field)
                })
            }
            Source::Arithmetic
            | Source::Comparison
            | Source::Unseen
            | Source::Anything
            | Source::Made
            | Source::Held(_) => None,
        }
    }

    /// Whether the turn both adds to `var` and takes from it, as a loop does that tries an item again with `i--`.
    fn steps_both_ways(&self, var: Var) -> bool {
        let instrs = &self.body.instrs[self.code.clone()];
        let steps = |wanted: Operator| {
            instrs.iter().tuple_windows().any(|(step, next)| match *step {
                Instr::Apply { to, primitive: Primitive::Binary(operator, _), .. } if operator == wanted => {
                    to == var || *next == Instr::Copy { to: var, from: to }
                }
                _ => false,
            })
        };
        steps(Operator::Add) && steps(Operator::Subtract)
    }

    /// Each of `tests` that is a guard. `moves` tells the values that come from a cursor.
    pub(super) fn guards(
        &self,
        tests: Vec<Pc>,
        walked: &[FieldId],
        moves: impl Fn(&AccessPaths) -> bool,
    ) -> Vec<(Pc, Guard)> {
        let guard = |pc: Pc| {
            let (test, paths) = self.flow.tested.get(&pc)?;
            // A field on the way to a reference is a link, not a mark.
            let links: BTreeSet<FieldId> = paths.values().flatten().copied().collect();
            let is_link = |source: &Source| {
                matches!(test, Test::NonZero(_)) && matches!(source, Source::Field(f) if links.contains(f))
            };
            let changing = paths
                .keys()
                .filter(|source| !is_link(source))
                .filter_map(|&source| self.guard_on(source, walked))
                .min();
            let compares = matches!(test, Test::Same(..)) || paths.contains_key(&Source::Comparison);
            // Unseen code that is asked about the cursor is a search, not input.
            let asks = paths.contains_key(&Source::Unseen) && !moves(paths);
            let visited = self.surroundings.filter(|all| {
                let looked_up = paths.iter().filter(|(_, fields)| fields.contains(&all.lookup));
                self.flow.summary.stored.contains_key(&all.items)
                    && moves(&looked_up.map(|(&source, _)| (source, Fields::new())).collect())
            });
            let others = [
                asks.then_some(Guard::Input),
                visited.map(|_| Guard::Visited),
                (compares && moves(paths)).then_some(Guard::Sentinel(pc)),
            ];
            others.into_iter().chain([changing]).flatten().min()
        };
        tests.into_iter().filter_map(|pc| Some((pc, guard(pc)?))).collect()
    }

    /// All that any branch reads, in this turn or, through a variable that is no cursor, in a later one.
    pub(super) fn read(&self, cursors: &[Var]) -> BTreeSet<Source> {
        let mut read: BTreeSet<Source> =
            self.flow.tested.values().flat_map(|(_, paths)| paths.keys().copied()).collect();
        let mut pending = read.iter().copied().collect_vec();
        while let Some(source) = pending.pop() {
            let Source::Variable(var) = source else { continue };
            let next = self.next.get(&var).filter(|_| !cursors.contains(&var));
            pending.extend(next.into_iter().flat_map(AccessPaths::keys).filter(|&&source| read.insert(source)));
        }
        if read.iter().any(|source| matches!(source, Source::Field(_))) {
            read.insert(Source::Anything);
        }
        read
    }

    /// The instructions that change something in `read`, with what that is.
    pub(super) fn stirring(&self, read: &BTreeSet<Source>, cursors: &[Var]) -> BTreeMap<Pc, Source> {
        let counts = |source: &&Source| {
            read.contains(source) && !matches!(source, Source::Variable(var) if cursors.contains(var))
        };
        // After the first turn such a store changes nothing.
        let is_fixed = |var: Var| {
            self.body.is_reference(var) && self.code.clone().all(|pc| self.body.instrs[pc].target() != Some(var))
        };
        let repeats = |pc: Pc| matches!(self.body.instrs[pc], Instr::Store { base, value, .. } if is_fixed(base) && is_fixed(value));
        let writes = self.flow.writes.iter().filter(|&(&pc, _)| !repeats(pc));
        writes.filter_map(|(&pc, written)| Some((pc, *written.iter().find(counts)?))).collect()
    }

    /// The instructions that set one of `cursors`.
    pub(super) fn moves(&self, cursors: &[Source]) -> BTreeSet<Pc> {
        let sets = |&pc: &Pc| {
            let assigned = self.body.instrs[pc].target().map(Source::Variable);
            assigned
                .iter()
                .chain(self.flow.writes.get(&pc).into_iter().flatten())
                .any(|source| cursors.contains(source))
        };
        self.code.clone().filter(sets).collect()
    }

    /// The branches at which a turn goes past every instruction that sets one of `cursors`, each with the way that it takes.
    pub(super) fn bypasses(&self, cursors: &[Source]) -> Vec<(Pc, Pc)> {
        let moves = self.moves(cursors);
        let unmoved = self.reached_avoiding(&moves);
        self.steering(moves).into_iter().filter(|(branch, _)| unmoved[*branch]).collect()
    }

    pub(super) fn stores_references(&self) -> bool {
        let stores = |pc: Pc| match self.body.instrs[pc] {
            Instr::Store { value, .. } => self.body.is_reference(value),
            Instr::Call(_) => {
                self.flow.writes.get(&pc).is_some_and(|all| all.iter().any(|each| matches!(each, Source::Field(_))))
            }
            _ => false,
        };
        self.code.clone().any(stores)
    }
}
