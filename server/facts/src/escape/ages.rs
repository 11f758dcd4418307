//! Follows each new object through one body, until it escapes.
//!
//! An object escapes when it is stored, returned, thrown or passed to other code. Its age counts from that moment, so
//! one that has not escaped is younger than all that have.

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;

use cyclens_ir::{Instr, MethodId, Pc, Primitive, Var};

use super::local::copies;
use crate::budgets::RECEIVER_METHODS;
use crate::dataflow::{Domain, solve};
use crate::facts::Facts;

pub(super) const THIS: Var = Var(0);

/// Where an object was made. `None` for the receiver of a constructor.
type Site = Option<Pc>;

#[derive(Clone, PartialEq)]
struct Holders {
    sure: BTreeSet<Var>,
    /// Nothing else holds the object.
    maybe: BTreeSet<Var>,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Ages {
    /// The last object of each site, while it has not escaped.
    fresh: BTreeMap<Site, Holders>,
    /// In a constructor: what is null, or escaped before the receiver did.
    older: BTreeSet<Var>,
}

impl Domain for Ages {
    fn absorb(&mut self, other: &Self) -> bool {
        let both = |(site, own): (&Site, &Holders)| {
            let other = other.fresh.get(site)?;
            Some((*site, Holders { sure: &own.sure & &other.sure, maybe: &own.maybe | &other.maybe }))
        };
        let joined = Self { fresh: self.fresh.iter().filter_map(both).collect(), older: &self.older & &other.older };
        std::mem::replace(self, joined) != *self
    }
}

impl Ages {
    pub(super) fn is_fresh(&self, var: Var) -> bool {
        self.fresh.values().any(|holders| holders.sure.contains(&var))
    }

    /// Never outside a constructor.
    pub(super) fn is_older_than_this(&self, var: Var) -> bool {
        self.older.contains(&var)
    }

    fn start(&mut self, site: Site, var: Var) {
        self.fresh.insert(site, Holders { sure: [var].into(), maybe: [var].into() });
    }

    fn is_followed(&self, var: Var) -> bool {
        self.fresh.values().any(|holders| holders.maybe.contains(&var))
    }

    /// `to` gets what `from` holds, or else a value of which nothing is known.
    fn assign(&mut self, to: Var, from: Option<Var>) {
        let sets = self.fresh.values_mut().flat_map(|holders| [&mut holders.sure, &mut holders.maybe]);
        for set in sets.chain([&mut self.older]) {
            _ = if from.is_some_and(|from| set.contains(&from)) { set.insert(to) } else { set.remove(&to) };
        }
    }
}

/// The ages at each instruction that is `wanted` and can be reached, once its operands have escaped.
///
/// `leads_to_older` says which loads are known to give an object that is older than their base.
pub(super) fn ages(
    facts: &Facts,
    method: MethodId,
    wanted: impl Fn(Pc) -> bool,
    leads_to_older: impl Fn(&Instr) -> bool,
) -> BTreeMap<Pc, Ages> {
    let (body, mut start, mut found) = (facts.code.body(method), Ages::default(), BTreeMap::new());
    let is_constructor = facts.code.program.methods[&method].is_constructor;
    if is_constructor {
        // Java evaluates the arguments of each constructor before any code can name the new object.
        start.older.extend(body.vars().take(body.params).skip(1));
        start.start(None, THIS);
    }
    let Ok(()) = solve(facts.code.plan(method), (0, start), |pc, mut ages, edges| {
        let instr = &body.instrs[pc];
        let mut out = escaping(instr);
        if let Instr::Call(call) = instr {
            out.extend(Some(call.args[0]).filter(|&own| ages.is_followed(own) && !keeps_receiver(facts, method, pc)));
        }
        ages.fresh.retain(|_, holders| !out.iter().any(|var| holders.maybe.contains(var)));
        if *instr == Instr::Unseen {
            ages = Ages::default();
        }
        found.extend(wanted(pc).then(|| (pc, ages.clone())));
        let mut taken = BTreeMap::<Pc, Option<Ages>>::new();
        if let Some(handler) = body.handler(pc) {
            let mut thrown = ages.clone();
            thrown.assign(handler.caught, None);
            taken.insert(handler.target, Some(thrown));
        }
        if let Some(to) = instr.target() {
            let is_older = match *instr {
                Instr::Null { .. } => is_constructor,
                Instr::Load { base, .. } if leads_to_older(instr) && ages.older.contains(&base) => true,
                Instr::Load { .. } | Instr::Items { .. } | Instr::Call(_) | Instr::Foreign { .. } => {
                    ages.fresh.contains_key(&None)
                }
                _ => false,
            };
            ages.assign(to, if let Instr::Copy { from, .. } = *instr { Some(from) } else { None });
            ages.older.extend(is_older.then_some(to));
            if let Instr::New { .. } = instr {
                ages.start(Some(pc), to);
            }
        }
        body.successors(pc).for_each(|next| _ = taken.entry(next).or_default().absorb(&Some(ages.clone())));
        edges.extend(taken.into_iter().filter_map(|(next, ages)| Some((next, ages?))));
        Ok::<(), Infallible>(())
    });
    found
}

/// Whether the receiver of a constructor has not escaped when the instruction at `pc` is done.
pub(super) fn is_before_escape(facts: &Facts, method: MethodId, pc: Pc) -> bool {
    ages(facts, method, |each| each == pc, |_| false).values().all(|ages| ages.fresh.contains_key(&None))
}

/// The operands that other code may get hold of, but for the first argument of a call.
fn escaping(instr: &Instr) -> Vec<Var> {
    match *instr {
        Instr::Apply { primitive: Primitive::Check(_), .. } => instr.operands(),
        Instr::Copy { .. } | Instr::Load { .. } | Instr::Branch { .. } | Instr::Apply { .. } => Vec::new(),
        Instr::Store { value, .. } => vec![value],
        Instr::Items { access, .. } => Vec::from_iter(access.stored()),
        Instr::Call(ref call) => call.args[1..].to_vec(),
        _ => instr.operands(),
    }
}

/// Whether the first argument of the call at `pc` does not escape in it.
fn keeps_receiver(facts: &Facts, method: MethodId, pc: Pc) -> bool {
    let add_callees = |method, pc, all: &mut Vec<MethodId>| {
        let Instr::Call(call) = &facts.code.body(method).instrs[pc] else { return false };
        facts.code.known_targets(method, pc, call).is_some_and(|callees| {
            callees.into_iter().for_each(|callee| all.extend((!all.contains(&callee)).then_some(callee)));
            all.len() <= RECEIVER_METHODS
        })
    };
    let (mut all, mut next) = (Vec::new(), 0);
    let mut keeps = add_callees(method, pc, &mut all);
    while let Some(&callee) = all.get(next).filter(|_| keeps) {
        let body = facts.code.body(callee);
        let holders = copies(body, [THIS]);
        keeps = body.instrs.iter().enumerate().all(|(pc, instr)| match instr {
            Instr::Unseen => false,
            _ if escaping(instr).iter().any(|var| holders[var.index()]) => false,
            Instr::Call(call) if holders[call.args[0].index()] => add_callees(callee, pc, &mut all),
            _ => true,
        });
        next += 1;
    }
    keeps
}
