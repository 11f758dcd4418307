//! Collections that a field holds and that no other code ever gets, so that only their class fills them.

use cyclens_ir::{Body, FieldId, FieldKind, Instr, Row, Type, Var};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::index::Index;

/// Whether `field` holds an array, a collection or a map.
pub(super) fn holds_rows(index: &Index, field: FieldId) -> bool {
    let class = index.code.program.fields[&field].ty.class();
    field != index.surroundings().items && class.is_some_and(|class| index.code.program.has_rows(class))
}

/// Whether `field` leads from an iterator or a view to its collection, and nothing is stored that way.
fn is_reading_view(index: &Index, field: FieldId) -> bool {
    let (program, declared) = (&index.code.program, &index.code.program.fields[&field]);
    let stores_through = |body: &Body| {
        let loaded: FxHashSet<Var> = (body.instrs.iter())
            .filter_map(|instr| {
                instr.target().filter(|_| matches!(*instr, Instr::Load { field: own, .. } if own == field))
            })
            .collect();
        let stores = |instr: &Instr| matches!(*instr, Instr::Items { base, access, .. } if access.stored().is_some() && loaded.contains(&base));
        body.instrs.iter().any(stores)
    };
    declared.kind == FieldKind::Capture
        && program.classes[&declared.owner].is_interface
        && !index.users(field).iter().any(|&method| stores_through(index.code.body(method)))
}

pub(super) fn is_confined(index: &Index, field: FieldId, in_library: bool) -> bool {
    let users = index.users(field).iter().filter(|&&method| index.is_live(method, in_library));
    index.is_sealed(field, in_library)
        && !index.code.program.fields[&field].is_public
        && users.into_iter().all(|&method| keeps(index, index.code.body(method), field))
}

/// Whether `body` stores only new collections in `field`, and lets nothing else get hold of one that is there.
fn keeps(index: &Index, body: &Body, field: FieldId) -> bool {
    let mut holders = FixedBitSet::with_capacity(body.locals.len());
    let joined = |instr: &Instr, holders: &FixedBitSet| match *instr {
        Instr::Load { to: var, field: own, .. } | Instr::Store { value: var, field: own, .. } if own == field => {
            vec![var]
        }
        Instr::Copy { to, from } if holders[to.index()] || holders[from.index()] => vec![to, from],
        _ => Vec::new(),
    };
    while body.instrs.iter().fold(false, |grew, instr| {
        joined(instr, &holders).into_iter().fold(grew, |grew, var| grew | !holders.put(var.index()))
    }) {}
    let holds = |var: Var| holders[var.index()] && body.local(var).ty != Type::Null;
    // Other code may hold a collection that is an item.
    let may_have_rows = |var: Var, row: Row| {
        let class = body.local(var).ty.class();
        class.is_some_and(|class| {
            index.code.program.has_rows(class) || (row == Row::Values && class == index.surroundings().root)
        })
    };
    let is_harmless = |instr: &Instr| match *instr {
        Instr::Load { field: own, .. } | Instr::Store { field: own, .. } if own == field => true,
        Instr::New { .. } | Instr::Null { .. } | Instr::Copy { .. } | Instr::Branch { .. } => true,
        _ if instr.target().is_some_and(holds) => false,
        Instr::Apply { .. } => true,
        Instr::Items { base, row, access } => {
            !access.stored().is_some_and(|item| holds(item) || (holds(base) && may_have_rows(item, row)))
        }
        Instr::Store { field, value, .. } if holds(value) => is_reading_view(index, field),
        _ => *instr != Instr::Unseen && !instr.operands().into_iter().any(holds),
    };
    !body.vars().take(body.params).any(holds) && body.instrs.iter().all(is_harmless)
}
