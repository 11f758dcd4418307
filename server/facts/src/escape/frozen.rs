//! Proves that a field holds an array or a collection that gets all its items before `this` escapes.
//!
//! ```java
//! record Tree(List<Tree> children) { Tree { children = List.copyOf(children); } }
//! ```
//!
//! Those items are older than their holder, so they cannot lead back to it.

use std::collections::BTreeSet;

use cyclens_ir::{Body, Check, FieldId, Instr, MethodId, Pc, Primitive, Trait, Type, Var};
use itertools::Itertools;

use super::ages::{THIS, is_before_escape};
use super::constructors::is_set_during_construction;
use super::local::{copies, fills, has_view, is_for_other_classes, is_only_read};
use crate::effects::holds_rows;
use crate::facts::Facts;

pub fn is_frozen(facts: &Facts, field: FieldId, in_library: bool) -> bool {
    let users = facts.effects.users(field).iter().copied().filter(|&method| facts.entries.is_live(method, in_library));
    let is_fixed = holds_rows(&facts.code, field)
        && facts.is_sealed(field, in_library)
        && is_set_during_construction(facts, field, in_library);
    let is_hidden = |method| is_only_filled_early(facts, method, field, &[], true);
    let mut is_immutable = true;
    is_fixed
        && users.clone().all(|method| {
            stored_rows(facts, method, field).is_some_and(|rows| {
                is_immutable &= rows.iter().all(|row| row.1);
                rows.is_empty() || is_only_filled_early(facts, method, field, &rows, false)
            })
        })
        && (is_immutable || (!facts.code.program.fields[&field].is_public && users.into_iter().all(is_hidden)))
}

/// The variable that a row is made in, and whether each attempt to change it through the field throws.
type Made = (Var, bool);

/// The rows that `method` stores in `field`, if it makes all of them itself, for the object that it constructs.
pub(super) fn stored_rows(facts: &Facts, method: MethodId, field: FieldId) -> Option<Vec<Made>> {
    let (program, body) = (&facts.code.program, facts.code.body(method));
    let stores = body.instrs.iter().enumerate().filter_map(|(pc, instr)| match *instr {
        Instr::Store { base, field: own, value } if own == field => Some((pc, base, value)),
        _ => None,
    });
    let is_own =
        |base, value| body.local(value).ty == Type::Null || (program.methods[&method].is_constructor && base == THIS);
    stores.clone().all(|(_, base, value)| is_own(base, value)).then_some(())?;
    let stores = stores.map(|(pc, _, value)| (pc, value, false));
    // Backwards from each store, with the variable that holds the row before an instruction.
    let (mut pending, mut seen, mut rows) = (stores.collect_vec(), BTreeSet::new(), Vec::new());
    while let Some((pc, var, is_view)) = pending.pop() {
        let is_caught = body.handlers.iter().any(|each| each.1.is_some_and(|handler| handler.caught == var));
        if is_caught || (pc == 0 && var.index() < body.params) {
            return None;
        } else if !seen.insert((pc, var, is_view)) {
            continue;
        }
        for before in predecessors(body, pc) {
            // An instruction that throws sets nothing.
            pending.extend(body.handler(before).filter(|it| it.target == pc).map(|_| (before, var, is_view)));
            match body.instrs[before] {
                Instr::Apply { primitive: Primitive::Check(Check::Show), ref args, .. } if args[0] == var => {
                    pending.push((before, var, true))
                }
                ref instr if instr.target() != Some(var) => pending.push((before, var, is_view)),
                Instr::Null { .. } => {}
                Instr::Copy { from, .. } => pending.push((before, from, is_view)),
                Instr::New { class, .. } if program.is_plain_collection(class) => {
                    let traits = Some(program.classes[&class].traits).filter(|it| !it.has(Trait::Lazy))?;
                    rows.push((var, is_view || traits.has(Trait::Frozen) || traits.has(Trait::Fixed)))
                }
                _ => return None,
            }
        }
    }
    Some(rows)
}

fn predecessors(body: &Body, pc: Pc) -> impl Iterator<Item = Pc> {
    (0..body.instrs.len()).filter(move |&before| body.edges(before).any(|next| next == pc))
}

/// Whether `method` lets nothing else get hold of the rows that it has `made`, nor of those that it `loads` from
/// `field`, and fills them only while it constructs their holder.
fn is_only_filled_early(facts: &Facts, method: MethodId, field: FieldId, made: &[Made], loads: bool) -> bool {
    let body = facts.code.body(method);
    let loaded = body.instrs.iter().filter_map(|instr| match *instr {
        Instr::Load { to, base, field: own } if loads && own == field => Some((to, base)),
        _ => None,
    });
    let holders = copies(body, made.iter().map(|row| row.0).chain(loaded.clone().map(|load| load.0)));
    let is_building = facts.code.program.methods[&method].is_constructor && loaded.clone().all(|load| load.1 == THIS);
    !has_view(body, &holders)
        && is_only_read(facts, method, &holders, &|pc, instr| match *instr {
            Instr::Store { field: own, .. } => own == field,
            _ if is_for_other_classes(body, pc, &holders) => true,
            _ => is_building && fills(instr, &holders) && is_before_escape(facts, method, pc),
        })
}
