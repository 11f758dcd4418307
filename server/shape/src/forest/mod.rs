//! Proves that links have no cycle because each node has one owner: bucket chains, lists and trees without links back.
//!
//! A **slot** is a link of a node, an item of a table, or a field such as `root` or `table` that leads to one. A node or
//! a table that a writer has cut off may keep what it held, and is **stale** from then on. The invariant is:
//!
//! 1. The links have no cycle.
//! 2. An object that is not stale is in at most one slot of such an object, and holds no stale one.
//!
//! So once its slot is overwritten, a node can go in front of any chain. What any other field holds, such as `tail` or
//! an iterator's `next`, may be stale. Which fields own is found by trial.

mod calls;
mod check;
mod clones;
mod heap;
mod regions;
mod slots;
mod steps;
mod summary;
mod tables;

use cyclens_facts::Facts;
use cyclens_facts::budgets::{FOREST_CHOICES, FOREST_TRIALS, WRITER_WORK};
use cyclens_ir::{FieldId, Instr, MethodId, Var};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use self::slots::{Slots, may_own};
use crate::writers::{Search, is_peer};

/// At the head of any loop, and wherever no writer is half done, there is no cycle over `links`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forest {
    pub links: Vec<FieldId>,
    pub has_tables: bool,
    /// The methods that write only below one parameter, and are always handed a tree that is theirs alone there.
    pub lent: Vec<(MethodId, Var)>,
    /// Users could break it by writing these fields, or by what they hand to these methods.
    pub open: Vec<FieldId>,
    pub excused: Vec<MethodId>,
    /// A call that is not followed could break it, by changing the structure under a writer.
    pub minds_callbacks: bool,
}

impl Forest {
    pub fn is_unconditional(&self) -> bool {
        self.open.is_empty() && self.excused.is_empty() && !self.minds_callbacks
    }
}

struct Trials<'f> {
    facts: &'f Facts,
    in_library: bool,
    tried: FxHashSet<Vec<FieldId>>,
    budget: usize,
    /// The writer that has stopped the trial which got furthest, after that many others.
    obstacle: Option<(usize, MethodId)>,
}

impl<'f> Trials<'f> {
    /// Gives the search, whether it has succeeded or not.
    fn run(&mut self, fields: &[FieldId], follows_callbacks: bool) -> Option<(bool, Search<'f, Slots<'f>>)> {
        let slots = Slots::new(self.facts, fields, self.in_library, follows_callbacks)?;
        let (writers, mut search) =
            (slots.writers.clone(), Search::new(self.facts, self.in_library, slots, self.budget));
        let holds = search.holds(writers.into_iter());
        let names = fields.iter().map(|field| &self.facts.code.program.fields[field].name).join(" ");
        tracing::debug!(fields = names, follows_callbacks, holds, steps = self.budget - search.budget, "forest");
        self.budget = search.budget;
        Some((holds, search))
    }

    /// Tries `fields`, and then adds each field that the failing writer has loaded a node from.
    fn extend(&mut self, fields: Vec<FieldId>) -> Option<(Vec<FieldId>, Search<'f, Slots<'f>>)> {
        let is_new = self.tried.insert(fields.iter().copied().sorted().collect());
        (is_new && self.tried.len() <= FOREST_TRIALS && self.budget > 0).then_some(())?;
        let (holds, search) = self.run(&fields, false)?;
        if holds {
            return Some((fields, search));
        }
        let is_further = self.obstacle.is_none_or(|(passes, _)| search.passes > passes);
        self.obstacle = search.failed.filter(|_| is_further).map(|method| (search.passes, method)).or(self.obstacle);
        // The path that has failed may be one that does not load it.
        let unread = search.failed.into_iter().flat_map(|method| &self.facts.code.body(method).instrs);
        let unread = unread.filter_map(|instr| if let Instr::Load { field, .. } = instr { Some(field) } else { None });
        let met = search
            .invariant
            .met
            .iter()
            .rev()
            .chain(unread)
            .filter(|field| !fields.contains(field))
            .unique()
            .filter(|&&field| may_own(self.facts, &search.invariant.links, field));
        let met = met.take(FOREST_CHOICES).copied().collect_vec();
        met.into_iter().find_map(|field| self.extend([&fields[..], &[field]].concat()))
    }
}

/// A forest with all these `links`, and the methods that a writer may call while it is half done. Or else the writer that
/// stands in the way.
pub(crate) fn prove(
    facts: &Facts,
    links: &[FieldId],
    in_library: bool,
) -> Result<(Forest, FxHashSet<MethodId>), Option<MethodId>> {
    let (program, node) = (&facts.code.program, facts.code.program.fields[&links[0]].owner);
    links.iter().all(|&link| is_peer(program, node, link)).then_some(()).ok_or(None)?;
    let mut trials = Trials { facts, in_library, tried: FxHashSet::default(), budget: WRITER_WORK, obstacle: None };
    let (fields, search) = trials.extend(links.to_vec()).ok_or_else(|| trials.obstacle.map(|each| each.1))?;
    trials.budget = WRITER_WORK;
    // In the platform's own structures, its own code is taken to behave as its model does.
    let is_trusted = program.classes[&node].is_platform;
    let strict = (!is_trusted).then(|| trials.run(&fields, true)).flatten().filter(|strict| strict.0);
    let minds_callbacks = !is_trusted && strict.is_none();
    let mut search = strict.map_or(search, |strict| strict.1);
    let recursive = search.needy.iter().copied().filter(|&method| search.calls_itself(method)).sorted().collect_vec();
    let lent = recursive
        .into_iter()
        .filter_map(|method| Some((method, calls::contract(&mut search, method)?.lent?)))
        .collect();
    let Search { invariant: slots, interim, .. } = search;
    let excused = slots.excused.into_iter().sorted().dedup().collect();
    Ok((
        Forest {
            links: slots.links,
            has_tables: !slots.tables.is_empty(),
            lent,
            open: slots.open,
            excused,
            minds_callbacks,
        },
        interim,
    ))
}
