//! Collections that a field holds and that no other code ever gets, so that only their class fills them.

use cyclens_ir::{Body, FieldId, FieldKind, Instr, Type, Var};
use fixedbitset::FixedBitSet;

use super::index::Index;

/// Whether `field` holds an array, a collection or a map.
pub(super) fn holds_rows(index: &Index, field: FieldId) -> bool {
    let (program, items) = (&index.code.program, index.surroundings().items);
    field != items
        && program.fields[&field]
            .ty
            .class()
            .is_some_and(|class| program.is_subclass(class, program.fields[&items].owner))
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
    let is_view = |field| {
        let (program, field) = (&index.code.program, &index.code.program.fields[&field]);
        field.kind == FieldKind::Capture && program.classes[&field.owner].is_interface
    };
    let is_harmless = |instr: &Instr| match *instr {
        Instr::Load { field: own, .. } | Instr::Store { field: own, .. } if own == field => true,
        Instr::New { .. } | Instr::Null { .. } | Instr::Copy { .. } | Instr::Branch { .. } => true,
        _ if instr.target().is_some_and(holds) => false,
        Instr::Apply { .. } => true,
        Instr::Items { access, .. } => !access.stored().is_some_and(holds),
        // An iterator can only read and remove.
        Instr::Store { field, .. } if is_view(field) => true,
        _ => *instr != Instr::Unseen && !instr.operands().into_iter().any(holds),
    };
    !body.vars().take(body.params).any(holds) && body.instrs.iter().all(is_harmless)
}
