//! Proves that a field is set only during construction, before `this` escapes.
//!
//! ```java
//! Node(Node next) { this.next = next; }
//! ```
//!
//! Such a field always points to an older object, so it cannot form a cycle.

use cyclens_ir::{FieldId, Instr, MethodId, Pc, Type, Var};

use crate::budgets::ESCAPE_DEPTH;
use crate::dataflow::spread;
use crate::facts::Facts;

pub(super) const THIS: Var = Var(0);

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

fn sets_early(facts: &Facts, method: MethodId, field: FieldId) -> bool {
    let body = facts.code.body(method);
    let is_early = |(pc, instr): (Pc, &Instr)| match *instr {
        Instr::Store { base, field: stored, value } if stored == field && body.local(value).ty != Type::Null => {
            base == THIS && is_before_escape(facts, method, pc)
        }
        _ => true,
    };
    facts.code.program.methods[&method].is_constructor && body.instrs.iter().enumerate().all(is_early)
}

/// Whether nothing else can have got hold of the receiver when the instruction at `pc` is done.
pub(super) fn is_before_escape(facts: &Facts, method: MethodId, pc: Pc) -> bool {
    let (body, mut last) = (facts.code.body(method), pc);
    // In a loop, what comes later also comes earlier.
    while let Some(later) = (last + 1..body.instrs.len()).rfind(|&later| body.edges(later).any(|next| next <= last)) {
        last = later;
    }
    !escapes(facts, method, last + 1, ESCAPE_DEPTH)
}

/// Whether the instructions before `end` may let anything else get hold of the receiver.
fn escapes(facts: &Facts, method: MethodId, end: Pc, depth: usize) -> bool {
    facts.code.body(method).instrs[..end].iter().any(|instr| match *instr {
        Instr::Unseen => true,
        Instr::Load { .. } | Instr::Branch { .. } => false,
        Instr::Store { value, .. } => value == THIS,
        Instr::Call(ref call) if call.args[0] == THIS && !call.args[1..].contains(&THIS) => {
            let targets = facts.code.dispatch.of_call(method, call);
            let keeps = |&callee: &MethodId| !escapes(facts, callee, facts.code.body(callee).instrs.len(), depth - 1);
            depth == 0 || targets.unseen || targets.methods.len() > 1 || !targets.methods.iter().all(keeps)
        }
        _ => instr.operands().contains(&THIS),
    })
}
