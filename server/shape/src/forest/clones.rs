//! Which owning fields a `clone` that cannot be seen may copy.

use cyclens_facts::Facts;
use cyclens_facts::budgets::WRITER_CONTRACTS;
use cyclens_ir::{ClassId, FieldId, Instr, MethodId, Program, Role, Var};

/// The object that `instr` copies, and its declared class. On an object of no known class it calls an override.
pub(super) fn original(program: &Program, method: MethodId, instr: &Instr) -> Option<(Var, ClassId)> {
    let original = program.cloned_by(instr)?;
    let class = program.methods[&method].body.local(original).ty.class()?;
    program.classes[&class].superclass.map(|_| (original, class))
}

pub(super) fn is_cloneable(program: &Program, field: FieldId) -> bool {
    let declared = &program.fields[&field];
    !declared.is_static
        && program.descendants(declared.owner).into_iter().any(|each| program.has_ancestor(each, "Cloneable"))
}

/// Whether a copy of an object of `class` may have something in `field`.
pub(super) fn is_copied(facts: &Facts, field: FieldId, class: ClassId) -> bool {
    let (program, owner) = (&facts.code.program, facts.code.program.fields[&field].owner);
    is_cloneable(program, field)
        && (program.is_subclass(owner, class) || (program.is_subclass(class, owner) && may_be_set(facts, field, class)))
}

/// A subclass that keeps its data elsewhere, and overrides each method that sets `field`, leaves it null.
fn may_be_set(facts: &Facts, field: FieldId, class: ClassId) -> bool {
    let sets = |method: MethodId| {
        facts.code.body(method).instrs.iter().any(|instr| {
            matches!(*instr, Instr::Store { base, field: own, .. }
                if own == field && (!is_like_this(facts, method, base, WRITER_CONTRACTS) || runs_on(facts, method, class, WRITER_CONTRACTS)))
        })
    };
    facts.effects.writers(field).iter().any(|writer| sets(writer.method))
}

/// Whether `var` only holds the receiver of `method`, or a clone of it.
fn is_like_this(facts: &Facts, method: MethodId, var: Var, depth: usize) -> bool {
    let (code, body) = (&facts.code, facts.code.body(method));
    let (mut vars, mut next) = (vec![var], 0);
    let gives_like_this = |callee: MethodId| {
        let is_other =
            |instr: &Instr| matches!(*instr, Instr::Return(Some(var)) if !is_like_this(facts, callee, var, depth - 1));
        depth > 0 && !code.body(callee).instrs.iter().any(is_other)
    };
    while let Some(&var) = vars.get(next) {
        for (pc, instr) in body.instrs.iter().enumerate().filter(|each| each.1.target() == Some(var)) {
            let source = match (instr, original(&code.program, method, instr)) {
                (&Instr::Copy { from, .. }, _) | (_, Some((from, _))) => from,
                (Instr::Call(call), _)
                    if code.known_targets(method, pc, call).is_some_and(|all| all.into_iter().all(gives_like_this)) =>
                {
                    call.args[0]
                }
                _ => return false,
            };
            vars.extend((!vars.contains(&source)).then_some(source));
        }
        next += 1;
    }
    let is_caught = |var: &Var| body.handlers.iter().any(|each| each.1.is_some_and(|handler| handler.caught == *var));
    code.program.methods[&method].has_receiver
        && !body.has_unseen_code()
        && vars.iter().all(|var| !(1..body.params).contains(&var.index()) && !is_caught(var))
}

/// Whether the receiver of `method` may be of `class`.
fn runs_on(facts: &Facts, method: MethodId, class: ClassId, depth: usize) -> bool {
    let (code, program) = (&facts.code, &facts.code.program);
    let declared = &program.methods[&method];
    let is_chosen = match declared.role {
        _ if declared.is_constructor => declared.owner.is_some_and(|owner| program.is_subclass(owner, class)),
        Role::Private => declared.has_unseen_callers,
        _ => program.descendants(class).into_iter().any(|each| program.dispatch(each, method) == method),
    };
    let hands_on = |caller: MethodId| {
        let body = code.body(caller);
        let is_other = |var: Var| {
            let mut sources = body.instrs.iter().filter(|instr| instr.target() == Some(var));
            var.index() >= body.params
                && sources
                    .all(|instr| matches!(*instr, Instr::New { class: made, .. } if !program.is_subclass(made, class)))
        };
        body.calls().filter(|each| each.1.callee == method && !each.1.dispatched).any(|(_, call)| {
            !is_other(call.args[0])
                && (!is_like_this(facts, caller, call.args[0], 0) || runs_on(facts, caller, class, depth - 1))
        })
    };
    let is_kin =
        declared.owner.is_some_and(|owner| program.is_subclass(class, owner) || program.is_subclass(owner, class));
    is_kin && (depth == 0 || is_chosen || code.calls.callers(method).any(hands_on))
}
