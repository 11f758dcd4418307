//! One choice of the fields that own nodes, and the methods that write them.

use cyclens_facts::{Facts, Reentry};
use cyclens_ir::{ClassId, FieldId, FieldKind, Instr, MethodId, Program, Role, Var};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::heap::{Heap, Kind};
use super::tables::tables;
use crate::writers::{State, is_node, is_peer, may_be_cloned_unseen};

pub(super) struct Slots<'f> {
    pub program: &'f Program,
    /// From node to node.
    pub links: Vec<FieldId>,
    /// From another object to a node, or to a table.
    pub owners: Vec<FieldId>,
    pub tables: FxHashSet<(MethodId, Var)>,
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
        && !facts.surroundings().is_written_unseen(field)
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

/// The class of the object that `instr` copies by a `clone` that cannot be seen.
fn cloned(program: &Program, method: MethodId, instr: &Instr) -> Option<ClassId> {
    let original = match instr {
        Instr::Foreign { callee, args, .. } if callee.has_receiver && &*callee.name == "clone" => args[0],
        Instr::Call(call) if !call.dispatched => {
            let callee = &program.methods[&call.callee];
            *call.args.first().filter(|_| callee.role == Role::Abstract && callee.name == "clone")?
        }
        _ => return None,
    };
    let class = program.methods[&method].body.local(original).ty.class()?;
    program.classes[&class].superclass.map(|_| class)
}

/// Those of the `owners` that a copy of an object of `class` may have.
fn copied(program: &Program, owners: &[FieldId], class: ClassId) -> Vec<FieldId> {
    let is_copied = |field: &FieldId| {
        let declared = &program.fields[field];
        !declared.is_static && are_kin(program, declared.owner, class) && may_be_cloned(program, declared.owner)
    };
    owners.iter().copied().filter(is_copied).collect()
}

fn may_be_cloned(program: &Program, class: ClassId) -> bool {
    program.descendants(class).into_iter().any(|each| program.has_ancestor(each, "Cloneable"))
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
            let mut classes = facts.code.body(method).instrs.iter().filter_map(|instr| cloned(program, method, instr));
            classes.any(|class| !copied(program, &owners, class).is_empty())
        };
        let is_cloned = owners.iter().any(|field| may_be_cloned(program, program.fields[field].owner));
        let cloners = program.methods.keys().copied().take_while(|_| is_cloned).filter(copies);
        let writers = fields.iter().flat_map(|&field| stores(field)).chain(tables.variables.iter().filter_map(fills));
        let writers = writers.chain(cloners).sorted().dedup().collect_vec();
        Some(Self {
            program,
            reentry: Reentry::new(facts, node, writers.iter().copied()),
            reentries: owners.iter().map(|&field| Reentry::new(facts, node, stores(field))).collect(),
            open: all.into_iter().filter(|&field| !facts.is_sealed(field, in_library)).collect(),
            tables: tables.variables,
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

    /// The owning fields that the present instruction copies with their object.
    pub(super) fn copied(&self, state: &State<Heap>) -> Vec<FieldId> {
        let (method, pc) = (state.top().method, state.top().pc);
        let class = cloned(self.program, method, &self.program.methods[&method].body.instrs[pc]);
        class.map_or_else(Vec::new, |class| copied(self.program, &self.owners, class))
    }
}

fn holds_table(program: &Program, field: FieldId) -> bool {
    program.fields[&field].ty.class().is_some_and(|class| program.has_ancestor(class, "$Array"))
}
