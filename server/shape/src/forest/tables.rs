//! The variables that may hold the table of a structure. Each store into an array elsewhere then leaves it alone.

use cyclens_facts::Facts;
use cyclens_facts::budgets::FOREST_TABLE_HOLDERS;
use cyclens_ir::{Access, Call, FieldId, Instr, MethodId, Var};
use itertools::Itertools;
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Variable(MethodId, Var),
    Field(FieldId),
    Result(MethodId),
    /// A parameter of a method such as `Arrays.fill`, which others call too, with the caller that lends it a table.
    Borrower {
        method: MethodId,
        param: Var,
        lender: MethodId,
    },
}

#[derive(Default)]
pub(super) struct Tables {
    pub variables: FxHashSet<(MethodId, Var)>,
    /// Those that the search began with, and others such as an iterator's.
    pub fields: Vec<FieldId>,
    /// Each parameter that borrows one, with a lender. What goes through it is checked only as a part of that.
    pub loans: Vec<((MethodId, Var), MethodId)>,
}

struct Flow<'f> {
    facts: &'f Facts,
    in_library: bool,
}

fn uses(instr: &Instr, var: Var) -> bool {
    instr.target() == Some(var) || instr.operands().contains(&var) || *instr == Instr::Unseen
}

impl Flow<'_> {
    /// `None` unless all the calls of `method` are seen.
    fn calls_of(&self, method: MethodId) -> Option<Vec<(MethodId, &Call)>> {
        let code = &self.facts.code;
        let of_caller = |caller| {
            let calls = code.body(caller).calls().map(move |each| (caller, each.1));
            calls.filter(move |each| code.dispatch.of_call(caller, each.1).methods.contains(&method))
        };
        let is_seen = !self.facts.is_entry(method, self.in_library, |_| true);
        is_seen.then(|| code.calls.callers(method).flat_map(of_caller).collect())
    }

    /// Where the array in `var` comes from, and where it goes.
    fn of_variable(&self, method: MethodId, var: Var) -> Option<Vec<Holder>> {
        let (code, body) = (&self.facts.code, self.facts.code.body(method));
        let mut next = match var.index() < body.params {
            true => self
                .calls_of(method)?
                .into_iter()
                .map(|(caller, call)| Holder::Variable(caller, call.args[var.index()]))
                .collect(),
            false => Vec::new(),
        };

        for (pc, instr) in body.instrs.iter().enumerate().filter(|each| uses(each.1, var)) {
            match *instr {
                Instr::Copy { to, from } => next.extend([to, from].map(|each| Holder::Variable(method, each))),
                Instr::Load { base, field, .. } | Instr::Store { base, field, .. } if base != var => {
                    next.push(Holder::Field(field))
                }
                Instr::Return(_) => next.push(Holder::Result(method)),
                Instr::Call(ref call) => {
                    for callee in code.known_targets(method, pc, call)? {
                        let params = call.args.iter().positions(|&arg| arg == var);
                        next.extend(params.map(Var::at).map(|param| {
                            match self.facts.is_entry(callee, self.in_library, |_| true) {
                                true => Holder::Borrower { method: callee, param, lender: method },
                                false => Holder::Variable(callee, param),
                            }
                        }));
                        next.extend((call.result == Some(var)).then_some(Holder::Result(callee)));
                    }
                }
                Instr::Items { access, .. } if access.target() != Some(var) && access.stored() != Some(var) => {
                    (!matches!(access, Access::Insert { .. } | Access::Remove { .. })).then_some(())?
                }
                Instr::New { class, .. } if code.program.has_ancestor(class, "$Array") => {}
                Instr::Apply { to, .. } if to != var => {}
                Instr::Null { .. } | Instr::Branch { .. } => {}
                _ => return None,
            }
        }
        Some(next)
    }

    fn next_to(&self, holder: Holder) -> Option<Vec<Holder>> {
        let code = &self.facts.code;
        match holder {
            Holder::Variable(method, var) => self.of_variable(method, var),
            Holder::Borrower { method, param, .. } => {
                let only_indexes = |instr: &Instr| match *instr {
                    Instr::Items { access, .. } => access.target() != Some(param) && access.stored() != Some(param),
                    Instr::Branch { .. } => true,
                    _ => !uses(instr, param),
                };
                code.body(method).instrs.iter().all(only_indexes).then(Vec::new)
            }
            Holder::Field(field) => {
                let of_user = |&method: &MethodId| {
                    code.body(method).instrs.iter().filter_map(move |instr| match *instr {
                        Instr::Load { to: var, field: own, .. } | Instr::Store { value: var, field: own, .. }
                            if own == field =>
                        {
                            Some(Holder::Variable(method, var))
                        }
                        _ => None,
                    })
                };
                let is_array = code.program.has_ancestor(code.program.fields[&field].ty.class()?, "$Array");
                is_array.then(|| self.facts.effects.users(field).iter().flat_map(of_user).collect())
            }
            Holder::Result(method) => {
                let returned = code.body(method).instrs.iter().filter_map(|instr| match *instr {
                    Instr::Return(var) => Some(Holder::Variable(method, var?)),
                    _ => None,
                });
                let calls = self.calls_of(method)?.into_iter();
                Some(
                    calls
                        .filter_map(|(caller, call)| Some(Holder::Variable(caller, call.result?)))
                        .chain(returned)
                        .collect(),
                )
            }
        }
    }
}

/// `None` if an array in one of the `fields` may come from, or get to, a place that is not followed.
pub(super) fn tables(facts: &Facts, fields: impl Iterator<Item = FieldId>, in_library: bool) -> Option<Tables> {
    let (flow, mut pending) = (Flow { facts, in_library }, fields.map(Holder::Field).collect_vec());
    let (mut seen, mut tables) = (FxHashSet::from_iter(pending.clone()), Tables::default());
    while let Some(holder) = pending.pop() {
        match holder {
            Holder::Variable(method, var) => _ = tables.variables.insert((method, var)),
            Holder::Field(field) => tables.fields.push(field),
            Holder::Result(_) => {}
            Holder::Borrower { method, param, lender } => {
                tables.variables.insert((method, param));
                tables.loans.push(((method, param), lender));
            }
        }
        let Some(next) = flow.next_to(holder).filter(|_| seen.len() <= FOREST_TABLE_HOLDERS) else {
            let name = match holder {
                Holder::Variable(method, _) | Holder::Result(method) | Holder::Borrower { method, .. } => {
                    facts.code.program.method_name(method)
                }
                Holder::Field(field) => facts.code.program.fields[&field].name.clone(),
            };
            tracing::debug!(at = name, "a table of a forest is lost from sight");
            return None;
        };
        pending.extend(next.into_iter().filter(|&next| seen.insert(next)));
    }
    Some(tables)
}
