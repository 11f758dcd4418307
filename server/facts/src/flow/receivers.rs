//! Which of the program's own classes are seen to stand behind a type of the library.
//!
//! ```java
//! for (String name : names) …      // `names` is a `List`
//! ```
//!
//! Any class that implements `Iterator` may answer here, and a proof must allow for that. But the loop is no walk over
//! the links of such a class unless one of its objects is seen to get there. So this errs on the other side than the
//! points-to analysis does: it skips a source that it cannot follow.

use cyclens_ir::{AcyclicGetters, Call, ClassId, Instr, MethodId, Pc, Role, Test, Var};
use itertools::Itertools;

use crate::budgets::POINTS_TO_NODES;
use crate::code::Code;

/// Whether the call at `pc` runs in place of a model, and nothing but the library's type says which objects it is for.
pub(super) fn is_open(code: &Code, method: MethodId, pc: Pc, call: &Call) -> bool {
    let body = code.body(method);
    // An override of one of the platform's links is a link too, and a proof needs its fields.
    let is_link = |set: &AcyclicGetters| set.steps.contains(&call.callee) || set.views.contains(&call.callee);
    pc > 0
        && matches!(body.instrs[pc - 1], Instr::Branch { test: Test::Answers(..), then, .. } if then == pc)
        && own_class(code, method, call.args[0]).is_none()
        && code.dispatch.of_call(method, call).unseen
        && !code.surroundings().acyclic.iter().any(is_link)
}

/// What such a call runs on the objects that are seen to flow into its receiver.
pub(super) fn seen_targets(code: &Code, method: MethodId, call: &Call) -> Vec<MethodId> {
    Search { code, left: POINTS_TO_NODES }.targets(method, call)
}

/// The declared class of `var`, unless that is the library's.
fn own_class(code: &Code, method: MethodId, var: Var) -> Option<ClassId> {
    let (program, all) = (&code.program, code.surroundings());
    code.body(method).local(var).ty.class().filter(|class| {
        let declared = &program.classes[class];
        ![all.root, all.foreign].contains(class)
            && !(declared.is_platform && (declared.is_abstract || program.is_modelled(*class)))
    })
}

struct Search<'a> {
    code: &'a Code,
    /// How many more variables it may visit.
    left: usize,
}

impl Search<'_> {
    fn targets(&mut self, method: MethodId, call: &Call) -> Vec<MethodId> {
        let (program, mut classes) = (&self.code.program, Vec::new());
        let possible = self.code.dispatch.of_call(method, call);
        if !possible.methods.is_empty() {
            self.classes((method, call.args[0]), &mut Vec::new(), &mut classes);
        }
        let run = classes.into_iter().map(|class| program.dispatch(class, call.callee));
        run.filter(|each| program.methods[each].role != Role::Abstract && possible.methods.contains(each))
            .sorted()
            .dedup()
            .collect()
    }

    fn classes(&mut self, (method, var): (MethodId, Var), seen: &mut Vec<(MethodId, Var)>, found: &mut Vec<ClassId>) {
        let code = self.code;
        if self.left == 0 || seen.contains(&(method, var)) {
            return;
        }
        self.left -= 1;
        seen.push((method, var));
        if let Some(class) = own_class(code, method, var) {
            return found.extend(code.program.descendants(class));
        }
        for (pc, instr) in code.body(method).instrs.iter().enumerate().filter(|each| each.1.target() == Some(var)) {
            match *instr {
                Instr::New { class, .. } => found.push(class),
                Instr::Copy { from, .. } => self.classes((method, from), seen, found),
                Instr::Load { field, .. } => found.extend(code.dispatch.classes_in(field).into_iter().flatten()),
                Instr::Call(ref call) => {
                    let is_open = is_open(code, method, pc, call);
                    for callee in if is_open { self.targets(method, call) } else { code.targets(method, call) } {
                        for instr in &code.body(callee).instrs {
                            if let Instr::Return(Some(result)) = *instr {
                                self.classes((callee, result), seen, found);
                            }
                        }
                    }
                }
                _ => {}
            }
        }
    }
}
