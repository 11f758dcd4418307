//! Collections that a field holds and that no other code ever gets, so that only their class fills them.

use cyclens_ir::{Access, Body, ClassId, FieldId, FieldKind, Instr, Row, Type, Var};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::focus::Focus;
use super::index::{Index, holds_rows};
use super::scan::spread;

/// An entry of a map is followed through this many calls.
const DEPTH: usize = 4;

/// Whether each collection that the links of `focus` lead through is confined.
pub(super) fn are_rows_confined(index: &Index, focus: &Focus) -> bool {
    let program = &index.code.program;
    let links = focus.links.iter().copied().filter(|&link| link != index.surroundings().items);
    let (holding, others): (Vec<_>, Vec<_>) = links.clone().partition(|&link| holds_rows(&index.code, link));
    let is_in_collection = |link: FieldId| {
        let field = &program.fields[&link];
        matches!(field.kind, FieldKind::Sealed | FieldKind::Open)
            && !field.is_static
            && may_have_rows(index, field.owner)
    };
    !holding.is_empty()
        && !links.into_iter().any(is_in_collection)
        && !others.iter().any(|link| program.fields[link].ty.class().is_some_and(|class| may_have_rows(index, class)))
        && holding.iter().all(|&link| is_confined(index, link, focus.in_library))
}

/// Whether an object of `class`, or of a subclass, may be a collection.
fn may_have_rows(index: &Index, class: ClassId) -> bool {
    let program = &index.code.program;
    class == index.surroundings().root || program.descendants(class).into_iter().any(|each| program.has_rows(each))
}

/// Whether `field` leads from an iterator, an entry or a view to its collection.
fn is_view(index: &Index, field: FieldId) -> bool {
    let (program, declared) = (&index.code.program, &index.code.program.fields[&field]);
    declared.kind == FieldKind::Capture && program.classes[&declared.owner].is_interface
}

/// Whether it does, and nothing is stored that way.
fn is_reading_view(index: &Index, field: FieldId) -> bool {
    let stores_through = |body: &Body| {
        let loaded: FxHashSet<Var> = (body.instrs.iter())
            .filter_map(|instr| {
                instr.target().filter(|_| matches!(*instr, Instr::Load { field: own, .. } if own == field))
            })
            .collect();
        let stores = |instr: &Instr| matches!(*instr, Instr::Items { base, access, .. } if access.stored().is_some() && loaded.contains(&base));
        body.instrs.iter().any(stores)
    };
    is_view(index, field) && !index.users(field).iter().any(|&method| stores_through(index.code.body(method)))
}

fn is_confined(index: &Index, field: FieldId, in_library: bool) -> bool {
    let users = index.users(field).iter().filter(|&&method| index.usage.is_live(method, in_library));
    index.is_sealed(field, in_library)
        && !index.code.program.fields[&field].is_public
        && users.into_iter().all(|&method| keeps(index, index.code.body(method), field))
}

/// Whether `body` stores only new collections in `field`, and lets nothing else get hold of one that is there.
fn keeps(index: &Index, body: &Body, field: FieldId) -> bool {
    let holders = spread(body, [], |instr, holders| match *instr {
        Instr::Load { to: var, field: own, .. } | Instr::Store { value: var, field: own, .. } if own == field => {
            vec![var]
        }
        Instr::Copy { to, from } if holders[to.index()] || holders[from.index()] => vec![to, from],
        _ => Vec::new(),
    });
    let holds = |var: Var| holders[var.index()] && body.local(var).ty != Type::Null;
    // Other code may hold a collection that is an item.
    let may_be_shared = |var: Var, row: Row| {
        let class =
            body.local(var).ty.class().filter(|&class| row == Row::Values || class != index.surroundings().root);
        class.is_some_and(|class| may_have_rows(index, class))
    };
    // `setValue` on an entry stores into its map.
    let is_entry = |var: Var| {
        let gets_key = |instr: &Instr| matches!(*instr, Instr::Items { base, row: Row::Keys, access: Access::Insert { .. } } if base == var);
        body.instrs.iter().any(gets_key)
    };
    let is_harmless = |instr: &Instr| match *instr {
        Instr::Load { field: own, .. } | Instr::Store { field: own, .. } if own == field => true,
        Instr::New { .. } | Instr::Null { .. } | Instr::Copy { .. } | Instr::Branch { .. } => true,
        _ if instr.target().is_some_and(holds) => false,
        Instr::Apply { .. } => true,
        Instr::Items { base, row, access } => {
            !access.stored().is_some_and(|item| holds(item) || (holds(base) && may_be_shared(item, row)))
        }
        Instr::Store { base, field, value } if holds(value) => {
            is_reading_view(index, field) && (!is_entry(base) || keeps_entries(index, body, &[base], DEPTH))
        }
        _ => *instr != Instr::Unseen && !instr.operands().into_iter().any(holds),
    };
    !body.vars().take(body.params).any(holds) && body.instrs.iter().all(is_harmless)
}

/// Whether only `body` and what it calls get hold of the `entries`, or of a collection or an iterator with them.
fn keeps_entries(index: &Index, body: &Body, entries: &[Var], depth: usize) -> bool {
    let may_be_one = |var: Var| body.local(var).ty.class().is_some_and(|class| may_have_rows(index, class));
    let holders = spread(body, entries.iter().copied(), |instr, holders| match *instr {
        Instr::Copy { to, from } if holders[to.index()] || holders[from.index()] => vec![to, from],
        Instr::Items { base, access: Access::Get { to, .. }, .. } if holders[base.index()] && may_be_one(to) => {
            vec![to]
        }
        Instr::Items { base, access, .. } if access.stored().is_some_and(|item| holders[item.index()]) => vec![base],
        Instr::Load { to, base, field } if holders[base.index()] && is_view(index, field) => vec![to],
        Instr::Store { base, field, value } if holders[value.index()] && is_view(index, field) => vec![base],
        _ => Vec::new(),
    });
    let holds = |var: Var| holders[var.index()];
    let is_harmless = |instr: &Instr| match *instr {
        Instr::New { .. } | Instr::Null { .. } | Instr::Copy { .. } | Instr::Branch { .. } | Instr::Apply { .. } => {
            true
        }
        Instr::Items { base, access, .. } => holds(base) || !access.target().is_some_and(holds),
        Instr::Load { to, base, .. } => holds(base) || !holds(to),
        Instr::Store { field, value, .. } => is_view(index, field) || !holds(value),
        _ if instr.target().is_some_and(holds) => false,
        Instr::Call(ref call) if !call.dispatched && depth > 0 => {
            let (callee, given) = (index.code.body(call.callee), call.args.iter().positions(|&arg| holds(arg)));
            let given = given.map(Var::at).collect_vec();
            given.is_empty()
                || (given.iter().all(|var| var.index() < callee.params)
                    && keeps_entries(index, callee, &given, depth - 1))
        }
        _ => !instr.operands().into_iter().any(holds),
    };
    body.vars().take(body.params).all(|param| !holds(param) || entries.contains(&param))
        && body.instrs.iter().all(is_harmless)
}
