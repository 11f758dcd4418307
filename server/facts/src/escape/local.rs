//! Arrays and collections that only one call of a method can change, and only through its own variables.

use cyclens_ir::{Body, Check, Instr, MethodId, Pc, Primitive, Var};
use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::budgets::READER_PARAMETERS;
use crate::dataflow::spread;
use crate::facts::Facts;

/// The variables that copies connect with `var`, in either direction.
pub fn aliases(body: &Body, var: Var) -> FixedBitSet {
    spread(body, [var], |instr, found| match *instr {
        Instr::Copy { to, from } if found[to.index()] != found[from.index()] => vec![to, from],
        _ => Vec::new(),
    })
}

/// The variables that the value of one of `vars` may be copied to, and those themselves.
pub(super) fn copies(body: &Body, vars: impl IntoIterator<Item = Var>) -> FixedBitSet {
    spread(body, vars, |instr, found| match *instr {
        Instr::Copy { to, from } if found[from.index()] && !found[to.index()] => vec![to],
        _ => Vec::new(),
    })
}

/// Whether, until `method` returns, the row in `var` is changed only by its own stores to the [`aliases`] of `var`.
pub fn is_kept(facts: &Facts, method: MethodId, var: Var) -> bool {
    let body = facts.code.body(method);
    let holders = copies(body, [var]);
    let is_own = |_, instr: &Instr| match instr {
        Instr::Return(_) => true,
        // A view has no items but those of its source.
        Instr::Apply { args, .. } => args[1..].iter().all(|arg| !holders[arg.index()]),
        _ => fills(instr, &holders),
    };
    is_only_read(facts, method, &holders, &is_own)
}

/// Whether `instr` puts something other than one of the `holders` into one of them.
pub(super) fn fills(instr: &Instr, holders: &FixedBitSet) -> bool {
    matches!(*instr, Instr::Items { base, access, .. }
        if holders[base.index()] && access.stored().is_some_and(|item| !holders[item.index()]))
}

/// Whether `method` and its callees add nothing to the rows in `holders` and pass them nowhere else, apart from the
/// instructions of `method` that are `excused`.
pub(super) fn is_only_read(
    facts: &Facts,
    method: MethodId,
    holders: &FixedBitSet,
    excused: &dyn Fn(Pc, &Instr) -> bool,
) -> bool {
    let (mut given, mut next) = (Vec::new(), 0);
    let mut holds = reads(facts, method, holders, excused, &mut given);
    while let Some(&(callee, param)) = given.get(next).filter(|_| holds) {
        let holders = copies(facts.code.body(callee), [param]);
        holds = next < READER_PARAMETERS && reads(facts, callee, &holders, &|_, _| false, &mut given);
        next += 1;
    }
    holds
}

/// The same for one body. It adds the parameters that it passes a row for to `given`.
fn reads(
    facts: &Facts,
    method: MethodId,
    holders: &FixedBitSet,
    excused: &dyn Fn(Pc, &Instr) -> bool,
    given: &mut Vec<(MethodId, Var)>,
) -> bool {
    let (body, holds) = (facts.code.body(method), |var: Var| holders[var.index()]);
    body.instrs.iter().enumerate().all(|(pc, instr)| match *instr {
        Instr::Unseen => false,
        _ if !instr.operands().into_iter().any(holds) || excused(pc, instr) => true,
        Instr::Copy { .. } | Instr::Branch { .. } => true,
        // The library has a view where the model has this copy.
        Instr::Apply { ref primitive, .. } => {
            !matches!(primitive, Primitive::Check(Check::Mirror | Check::MirrorKeys | Check::MirrorEntries))
        }
        Instr::Items { access, .. } => access.stored().is_none(),
        Instr::Call(ref call) => {
            let Some(callees) = facts.code.known_targets(method, pc, call) else { return false };
            let params = call.args.iter().positions(|&arg| holds(arg)).map(Var::at);
            callees.into_iter().cartesian_product(params.collect_vec()).all(|(callee, param)| {
                given.extend((!given.contains(&(callee, param))).then_some((callee, param)));
                call.args.len() == facts.code.body(callee).params
            })
        }
        _ => false,
    })
}
