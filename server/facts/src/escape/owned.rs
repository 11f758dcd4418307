//! Finds each place that fills the array or the collection which a constructor makes for a field.
//!
//! ```java
//! final Map<Character, Node> children = new HashMap<>();
//! ```

use cyclens_ir::{Body, Check, FieldId, Instr, MethodId, Place, Primitive, Type, Var};
use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::frozen::stored_rows;
use super::local::{copies, has_view, is_for_other_classes, is_only_read};
use crate::dataflow::spread;
use crate::effects::holds_rows;
use crate::facts::Facts;

/// The same as [`copies`], but without views.
fn holding(body: &Body, vars: impl IntoIterator<Item = Var>) -> FixedBitSet {
    spread(body, vars, |instr, found| match *instr {
        Instr::Copy { to, from } if found[from.index()] => vec![to],
        _ => Vec::new(),
    })
}

/// The instructions that put an object into a row of `field`. Each has loaded that row in its own body.
///
/// `None` if a row may come from, or get to, any other place.
pub fn fills_of(facts: &Facts, field: FieldId, in_library: bool) -> Option<Vec<Place>> {
    let declared = &facts.code.program.fields[&field];
    (holds_rows(&facts.code, field) && facts.is_sealed(field, in_library) && !declared.is_static).then_some(())?;
    (!(declared.is_public && in_library)).then_some(())?;
    let users = facts.effects.users(field).iter().copied().filter(|&method| facts.entries.is_live(method, in_library));
    users.map(|method| fills_in(facts, method, field)).collect::<Option<Vec<_>>>().map(|all| all.concat())
}

fn fills_in(facts: &Facts, method: MethodId, field: FieldId) -> Option<Vec<Place>> {
    let (program, body) = (&facts.code.program, facts.code.body(method));
    let made = stored_rows(facts, method, field)?.into_iter().map(|row| row.0).collect_vec();
    let loads = body.instrs.iter().filter_map(|instr| match *instr {
        Instr::Load { to, field: own, .. } if own == field => Some(to),
        _ => None,
    });
    let (holders, made) = (holding(body, loads.chain(made.iter().copied())), copies(body, made));
    let is_fill = |instr: &Instr| match *instr {
        Instr::Items { base, access, .. } if holders[base.index()] => {
            access.stored().is_some_and(|item| body.is_reference(item) && body.local(item).ty != Type::Null)
        }
        _ => false,
    };
    // Nothing can be added to a map through its keys or its values.
    let is_map = program.fields[&field].ty.class().is_some_and(|class| program.has_ancestor(class, "Map"));
    let is_lost = |instr: &Instr| match *instr {
        Instr::Apply { primitive: Primitive::Check(check), ref args, .. } => match check {
            Check::Mirror | Check::MirrorKeys if is_map => false,
            Check::Mirror | Check::MirrorKeys | Check::MirrorEntries => holders[args[1].index()],
            _ => false,
        },
        Instr::Items { base, .. } => is_fill(instr) && made[base.index()],
        Instr::Store { field: own, value, .. } => own == field && !made[value.index()] && holders[value.index()],
        _ => false,
    };
    let is_own = |pc, instr: &Instr| match *instr {
        Instr::Store { base, field: own, .. } => {
            own == field
                || (is_map
                    && body
                        .local(base)
                        .ty
                        .class()
                        .is_some_and(|class| program.is_modelled(class) && program.has_ancestor(class, "Part")))
        }
        Instr::Items { access, .. } => access.stored().is_none_or(|item| !holders[item.index()]),
        _ => is_for_other_classes(body, pc, &holders),
    };
    let is_kept =
        !has_view(body, &holders) && !body.instrs.iter().any(is_lost) && is_only_read(facts, method, &holders, &is_own);
    is_kept.then(|| body.instrs.iter().positions(is_fill).map(|pc| Place { method, pc }).collect())
}
