//! What an instruction may do besides its own job: throw, or run the initialiser of a class.

use cyclens_facts::Code;
use cyclens_ir::{Body, ClassId, Instr, MethodId, Operator, Place, Primitive, Program, Test, Type, Var};

/// Whether it may throw, other than on a null object or in a callee.
pub(super) fn may_throw(program: &Program, Place { method, pc }: Place) -> bool {
    let body = &*program.methods[&method].body;
    let instr = &body.instrs[pc];
    may_fail(program, body, instr) || may_unbox(program, method, instr) || body.hidden_checks.contains(&pc)
}

fn may_fail(program: &Program, body: &Body, instr: &Instr) -> bool {
    let takes_numbers = || instr.operands().iter().all(|&arg| !body.is_reference(arg));
    match instr {
        Instr::Apply { primitive: Primitive::Binary(operator, _), .. } | Instr::Compute { operator, .. } => {
            !takes_numbers() || matches!(operator, Operator::Divide | Operator::Remainder)
        }
        Instr::Apply { primitive: Primitive::Named(name), .. } => match &**name {
            "System.identityHashCode" => false,
            "Math.max" | "Math.min" | "Math.abs" => !takes_numbers(),
            _ => true,
        },
        Instr::Apply { .. } => !takes_numbers(),
        &Instr::Copy { to, from } => match (body.local(from).ty, body.local(to).ty) {
            (Type::Object(from), Type::Object(to)) => !program.is_subclass(from, to),
            (from, to) => from != to && to == Type::Int,
        },
        Instr::Items { .. } => true,
        _ => false,
    }
}

/// Whether it takes a reference where a number is wanted.
fn may_unbox(program: &Program, method: MethodId, instr: &Instr) -> bool {
    let declared = &program.methods[&method];
    let unboxes = |var: Var, wanted: Type| wanted == Type::Int && declared.body.is_reference(var);
    match *instr {
        Instr::Branch { test: Test::NonZero(var), .. } => unboxes(var, Type::Int),
        Instr::Store { field, value, .. } => unboxes(value, program.fields[&field].ty),
        Instr::Return(Some(var)) => declared.result.is_some_and(|ty| unboxes(var, ty)),
        Instr::Call(ref call) => {
            let params = &program.methods[&call.callee].body.locals;
            call.args.iter().zip(params).any(|(&arg, param)| unboxes(arg, param.ty))
        }
        _ => false,
    }
}

/// Those that `instr` may run, as the first use of a class that is not `running`. That of an enum which only makes its
/// constants is left out.
pub(super) fn initialisers(
    code: &Code,
    instr: &Instr,
    is_running: impl Fn(ClassId) -> bool,
    is_node: impl Fn(ClassId) -> bool,
) -> Vec<MethodId> {
    let program = &code.program;
    let is_plain_enum = |class: ClassId, initialiser: MethodId| {
        let is_own = |each| each == class || program.is_modelled(each);
        let is_plain = |method: MethodId| {
            let mut used = code.body(method).instrs.iter().filter_map(|instr| program.class_used_by(instr));
            program.methods[&method].owner.is_some_and(is_own) && used.all(is_own)
        };
        program.classes[&class].is_enum
            && !is_node(class)
            && !code.calls.leads_out(initialiser)
            && code.calls.explore(vec![initialiser], |_, _| true).into_iter().all(is_plain)
    };
    let classes = program.class_used_by(instr).into_iter().flat_map(|class| program.ancestors(class));
    let of_class = |class| program.classes[&class].initialiser.filter(|&own| !is_plain_enum(class, own));
    classes.filter(|&class| !is_running(class)).filter_map(of_class).collect()
}
