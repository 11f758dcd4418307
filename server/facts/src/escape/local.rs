//! Arrays and collections that only one call of a method can change, and only through its own variables.

use cyclens_ir::{Body, Check, ClassId, Instr, MethodId, Pc, Primitive, Test, Var};
use fixedbitset::FixedBitSet;
use itertools::Itertools;

use crate::budgets::READER_PARAMETERS;
use crate::dataflow::spread;
use crate::facts::Facts;

/// The view and its source, where the library has a view and the model a copy.
fn mirrored(instr: &Instr) -> Option<(Var, Var)> {
    match instr {
        Instr::Apply {
            primitive: Primitive::Check(Check::Mirror | Check::MirrorKeys | Check::MirrorEntries),
            args,
            ..
        } => Some((args[0], args[1])),
        _ => None,
    }
}

/// A variable that `instr` gives the items of another for good, and that other.
fn shared(instr: &Instr) -> Option<(Var, Var)> {
    if let Instr::Copy { to, from } = *instr { Some((to, from)) } else { mirrored(instr) }
}

/// The variables that copies and views connect with `var`, in either direction.
pub fn aliases(body: &Body, var: Var) -> FixedBitSet {
    spread(body, [var], |instr, found| {
        shared(instr)
            .filter(|(to, from)| found[to.index()] != found[from.index()])
            .map_or(Vec::new(), |it| vec![it.0, it.1])
    })
}

/// The same, but only onwards from `vars`.
pub(super) fn copies(body: &Body, vars: impl IntoIterator<Item = Var>) -> FixedBitSet {
    spread(body, vars, |instr, found| Vec::from_iter(shared(instr).filter(|it| found[it.1.index()]).map(|it| it.0)))
}

/// Whether one of the `holders` may be a view of some other row.
pub(super) fn has_view(body: &Body, holders: &FixedBitSet) -> bool {
    body.instrs.iter().filter_map(mirrored).any(|(view, _)| holders[view.index()])
}

/// Whether, until `method` returns, the row in `var` is changed only by its own stores to the [`aliases`] of `var`.
pub fn is_kept(facts: &Facts, method: MethodId, var: Var) -> bool {
    let holders = copies(facts.code.body(method), [var]);
    is_only_read(facts, method, &holders, &|_, instr| match *instr {
        Instr::Return(_) => true,
        Instr::Store { value, .. } => !holders[value.index()],
        _ => fills(instr, &holders),
    })
}

/// Collections that one call of a method makes, and that nothing else can fill or reach before it returns.
pub struct OwnRows {
    /// These variables hold nothing else, and no others hold them.
    pub holders: FixedBitSet,
    pub classes: Vec<ClassId>,
}

impl OwnRows {
    /// Those in `var`, if it only holds such.
    pub fn of(facts: &Facts, method: MethodId, var: Var) -> Option<Self> {
        let (program, body) = (&facts.code.program, facts.code.body(method));
        let (holders, mut classes) = (aliases(body, var), Vec::new());
        for instr in body.instrs.iter().filter(|instr| instr.target().is_some_and(|to| holders[to.index()])) {
            match *instr {
                Instr::Copy { .. } | Instr::Null { .. } => {}
                Instr::New { class, .. } if program.is_plain_collection(class) => classes.push(class),
                _ => return None,
            }
        }
        let is_own = |_, instr: &Instr| matches!(instr, Instr::Return(_)) || fills(instr, &holders);
        let is_own = holders.minimum()? >= body.params
            && !has_view(body, &holders)
            && is_only_read(facts, method, &holders, &is_own);
        is_own.then_some(Self { holders, classes })
    }
}

/// Whether `instr` runs only on a collection of some other class than the library's own, and is handed none of the
/// `holders` but as that.
pub(super) fn is_for_other_classes(body: &Body, pc: Pc, holders: &FixedBitSet) -> bool {
    let args = match &body.instrs[pc] {
        Instr::Foreign { callee, args, .. } if callee.name.is_empty() && callee.has_receiver => &args[..],
        Instr::Call(call)
            if pc > 0
                && matches!(body.instrs[pc - 1], Instr::Branch { test: Test::Answers(own, _), then, .. } if (own, then) == (call.args[0], pc)) =>
        {
            &call.args[..]
        }
        _ => return false,
    };
    !args[1..].iter().any(|arg| holders[arg.index()])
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
        Instr::Copy { .. } | Instr::Branch { .. } | Instr::Apply { .. } => true,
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
