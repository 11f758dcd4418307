//! One choice of the fields that own nodes, and the methods that write them.

use cyclens_facts::{Facts, Reentry};
use cyclens_ir::{ClassId, FieldId, FieldKind, Instr, MethodId, Program, Var};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::clones::{is_cloneable, is_copied, original};
use super::heap::Kind;
use super::tables::tables;
use crate::writers::{is_node, is_peer, may_be_cloned_unseen};

pub(super) struct Slots<'f> {
    pub program: &'f Program,
    /// From node to node.
    pub links: Vec<FieldId>,
    /// From another object to a node, or to a table.
    pub owners: Vec<FieldId>,
    pub tables: FxHashSet<(MethodId, Var)>,
    /// The methods that are lent a table, and other arrays as well.
    pub borrowers: Vec<MethodId>,
    /// Of all these fields, those that users can write.
    pub open: Vec<FieldId>,
    pub writers: Vec<MethodId>,
    pub reentry: Reentry<'f>,
    /// For each of the `owners` by itself.
    pub reentries: Vec<Reentry<'f>>,
    /// Otherwise a call that is not followed is taken to lead to no writer.
    pub follows_callbacks: bool,
    /// The other fields that the runs have loaded, the latest last.
    pub met: Vec<FieldId>,
    pub excused: Vec<MethodId>,
}

fn are_kin(program: &Program, one: ClassId, other: ClassId) -> bool {
    program.is_subclass(one, other) || program.is_subclass(other, one)
}

/// Whether only stores write it, though they may be a user's.
fn is_plain(facts: &Facts, field: FieldId) -> bool {
    matches!(facts.code.program.fields[&field].kind, FieldKind::Open | FieldKind::Sealed | FieldKind::Capture)
        && !facts.is_written_unseen(field)
}

/// Whether `field` could be one more slot of the structure over `links`.
pub(super) fn may_own(facts: &Facts, links: &[FieldId], field: FieldId) -> bool {
    let (program, node) = (&facts.code.program, facts.code.program.fields[&links[0]].owner);
    let declared = &program.fields[&field];
    let is_array = declared.ty.class().is_some_and(|class| program.has_ancestor(class, "$Array"));
    let held = if is_array { declared.element } else { declared.ty.class() };
    let is_apart = || {
        links.iter().all(|link| !are_kin(program, program.fields[link].owner, declared.owner))
            && !program.descendants(declared.owner).into_iter().any(|class| may_be_cloned_unseen(facts, class))
    };
    is_plain(facts, field)
        && (is_peer(program, node, field)
            || (held.is_some_and(|class| is_node(program, links, class))
                && declared.kind != FieldKind::Capture
                && (declared.is_static || is_apart())))
}

impl<'f> Slots<'f> {
    /// The first of the `fields` is a link.
    pub(super) fn new(facts: &'f Facts, fields: &[FieldId], in_library: bool, follows_callbacks: bool) -> Option<Self> {
        let (program, node) = (&*facts.code.program, facts.code.program.fields[&fields[0]].owner);
        let (links, owners): (Vec<_>, Vec<_>) = fields.iter().partition(|&&field| is_peer(program, node, field));
        let tables = tables(facts, owners.iter().copied().filter(|&field| holds_table(program, field)), in_library)?;
        let all = fields.iter().chain(&tables.fields).copied().unique().collect_vec();
        all.iter().all(|&field| is_plain(facts, field)).then_some(())?;

        let stores = |field| facts.effects.writers(field).iter().map(|writer| writer.method);
        let fills = |&(method, var): &(MethodId, Var)| {
            let is_store = |instr: &Instr| matches!(*instr, Instr::Items { base, access, .. } if base == var && access.stored().is_some());
            facts.code.body(method).instrs.iter().any(is_store).then_some(method)
        };
        let copies = |&method: &MethodId| {
            let mut originals =
                facts.code.body(method).instrs.iter().filter_map(|instr| original(program, method, instr));
            originals.any(|original| owners.iter().any(|&field| is_copied(facts, field, original.1)))
        };
        let is_cloned = owners.iter().any(|&field| is_cloneable(program, field));
        let cloners = is_cloned.then(|| facts.effects.cloning()).into_iter().flatten().copied().filter(copies);
        let (borrowed, lenders): (Vec<_>, Vec<_>) = tables.loans.into_iter().unzip();
        let fillers = tables.variables.iter().filter(|each| !borrowed.contains(each)).filter_map(fills);
        let writers = fields
            .iter()
            .flat_map(|&field| stores(field))
            .chain(fillers)
            .chain(lenders)
            .chain(cloners)
            .sorted()
            .dedup()
            .collect_vec();
        Some(Self {
            program,
            reentry: Reentry::new(facts, node, writers.iter().copied()),
            reentries: owners.iter().map(|&field| Reentry::new(facts, node, stores(field))).collect(),
            open: all.into_iter().filter(|&field| !facts.is_sealed(field, in_library)).collect(),
            tables: tables.variables,
            borrowers: borrowed.into_iter().map(|each| each.0).collect(),
            met: Vec::new(),
            excused: Vec::new(),
            links,
            owners,
            writers,
            follows_callbacks,
        })
    }

    pub(super) fn held_by(&self, field: FieldId) -> Kind {
        if holds_table(self.program, field) { Kind::Table } else { Kind::Node }
    }

    pub(super) fn is_owner(&self, class: ClassId) -> bool {
        let fields = self.owners.iter().map(|field| &self.program.fields[field]);
        fields.into_iter().any(|field| !field.is_static && self.program.is_subclass(class, field.owner))
    }

    /// The next trial may take it as an owner.
    pub(super) fn meet(&mut self, instr: &Instr) {
        if let Instr::Load { field, .. } = *instr
            && !self.links.contains(&field)
            && !self.owners.contains(&field)
        {
            self.met.retain(|&each| each != field);
            self.met.push(field);
        }
    }
}

fn holds_table(program: &Program, field: FieldId) -> bool {
    program.fields[&field].ty.class().is_some_and(|class| program.has_ancestor(class, "$Array"))
}
