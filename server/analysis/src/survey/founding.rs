//! Links that only constructors set, while nothing leads to the new object yet. They can close no cycle.

use cyclens_ir::{FieldId, Instr, MethodId, Pc, Type, Var};

use super::index::Index;

/// An object is followed through this many calls on it.
const DEPTH: usize = 8;

const THIS: Var = Var(0);

pub(super) fn is_founding(index: &Index, field: FieldId, in_library: bool) -> bool {
    let writers = index
        .writers(field)
        .iter()
        .filter(|writer| writer.value != Type::Null && index.usage.is_live(writer.method, in_library));
    index.is_sealed(field, in_library) && writers.into_iter().all(|writer| founds(index, writer.method, field))
}

fn founds(index: &Index, method: MethodId, field: FieldId) -> bool {
    let body = index.code.body(method);
    let is_early = |(pc, instr): (Pc, &Instr)| match *instr {
        Instr::Store { base, field: stored, value } if stored == field && body.local(value).ty != Type::Null => {
            // In a loop, what comes later also comes earlier.
            let is_repeated = (pc..body.instrs.len()).any(|later| body.edges(later).any(|next| next <= pc));
            base == THIS && !leaks(index, method, if is_repeated { body.instrs.len() } else { pc + 1 }, DEPTH)
        }
        _ => true,
    };
    index.code.program.methods[&method].is_constructor && body.instrs.iter().enumerate().all(is_early)
}

/// Whether the instructions before `end` may let anything else get hold of the receiver.
fn leaks(index: &Index, method: MethodId, end: Pc, depth: usize) -> bool {
    index.code.body(method).instrs[..end].iter().any(|instr| match *instr {
        Instr::Unseen => true,
        Instr::Load { .. } | Instr::Branch { .. } => false,
        Instr::Store { value, .. } => value == THIS,
        Instr::Call(ref call) if call.args[0] == THIS && !call.args[1..].contains(&THIS) => {
            let targets = index.code.dispatch.of_call(method, call);
            let keeps = |&callee: &MethodId| !leaks(index, callee, index.code.body(callee).instrs.len(), depth - 1);
            depth == 0 || targets.unseen || targets.methods.len() > 1 || !targets.methods.iter().all(keeps)
        }
        _ => instr.operands().contains(&THIS),
    })
}
