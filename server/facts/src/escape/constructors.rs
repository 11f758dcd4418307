//! Proves that a field is set only while its object is being built, and to an older object.
//!
//! ```java
//! Node(Node next) { this.next = next; }
//! void push() { Node node = new Node(); node.next = top; top = node; }
//! ```
//!
//! Such a field cannot form a cycle. What a constructor is given is older even if `this` has escaped since.

use cyclens_ir::{FieldId, Instr, MethodId, Pc, Type};

use super::ages::{Ages, THIS, ages};
use crate::dataflow::spread;
use crate::facts::Facts;

/// Speaks of the stores of the program, not of what other code may write.
pub fn is_set_during_construction(facts: &Facts, field: FieldId, in_library: bool) -> bool {
    let writers = facts
        .effects
        .writers(field)
        .iter()
        .filter(|writer| writer.value != Type::Null && facts.entries.is_live(writer.method, in_library));
    writers.into_iter().all(|writer| sets_early(facts, writer.method, field))
}

/// The same, but that it may also be set to what unseen code gives, as when an object is read from a stream. That is
/// no proof of anything.
pub fn is_set_only_at_first(facts: &Facts, field: FieldId) -> bool {
    let is_restored = |method: MethodId| {
        let body = facts.code.body(method);
        let given = spread(body, [], |instr, given| match *instr {
            Instr::Foreign { result, .. } => Vec::from_iter(result),
            Instr::Copy { to, from } if given[from.index()] => vec![to],
            _ => Vec::new(),
        });
        body.instrs.iter().all(
            |instr| !matches!(*instr, Instr::Store { field: own, value, .. } if own == field && !given[value.index()]),
        )
    };
    let mut writers = facts.effects.writers(field).iter().filter(|writer| writer.value != Type::Null);
    writers.all(|writer| sets_early(facts, writer.method, field) || is_restored(writer.method))
}

/// Whether each store of `method` to `field` leads to an older object.
fn sets_early(facts: &Facts, method: MethodId, field: FieldId) -> bool {
    let (program, body) = (&facts.code.program, facts.code.body(method));
    let stored = |pc: Pc| match body.instrs[pc] {
        Instr::Store { base, field: own, value } if own == field && body.local(value).ty != Type::Null => {
            Some((base, value))
        }
        _ => None,
    };
    // If all earlier stores to the field led to an older object, so does a load of it.
    let is_own_load = |instr: &Instr| matches!(*instr, Instr::Load { field: own, .. } if own == field);
    let is_early = |(pc, ages): (Pc, Ages)| {
        stored(pc).is_some_and(|(base, value)| ages.is_fresh(base) || (base == THIS && ages.is_older_than_this(value)))
    };
    let makes = |instr: &Instr| matches!(*instr, Instr::New { class, .. } if program.is_subclass(class, program.fields[&field].owner));
    (program.methods[&method].is_constructor || body.instrs.iter().any(makes))
        && ages(facts, method, |pc| stored(pc).is_some(), is_own_load).into_iter().all(is_early)
}
