//! A cheap proof that each turn of a walk moves its cursor along at least one link.
//!
//! Such a walk ends if those links have no cycle, and it adds none of them on its way.

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;

use cyclens_ir::{Access, Call, FieldId, Instr, MethodId, Pc, Place, Test, Type, Var};
use rustc_hash::FxHashMap;

use super::index::Index;
use crate::domain::Domain;
use crate::solver::solve;
use crate::walks::{Candidate, Cursor, WalkKind};

/// Results are followed this many calls deep, in methods of up to this many instructions.
const DEPTH: usize = 2;
const LONGEST: usize = 300;

/// What a variable holds for sure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fact {
    Null,
    /// What `origin` held at the start, after some links. At least one if `strict`.
    From {
        origin: Var,
        strict: bool,
        or_null: bool,
    },
}

impl Fact {
    fn join(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Null, Self::Null) => Some(Self::Null),
            (Self::Null, Self::From { origin, strict, .. }) | (Self::From { origin, strict, .. }, Self::Null) => {
                Some(Self::From { origin, strict, or_null: true })
            }
            (Self::From { origin, strict, or_null }, Self::From { origin: theirs, strict: also, or_null: either }) => {
                (origin == theirs).then_some(Self::From { origin, strict: strict && also, or_null: or_null || either })
            }
        }
    }
}

#[derive(Clone, Default, PartialEq)]
struct Known {
    facts: BTreeMap<Var, Fact>,
    /// The origins that were not null.
    alive: BTreeSet<Var>,
}

impl Domain for Known {
    fn absorb(&mut self, other: &Self) -> bool {
        let facts = self.facts.iter().filter_map(|(var, fact)| Some((*var, fact.join(*other.facts.get(var)?)?)));
        let joined = Self { facts: facts.collect(), alive: &self.alive & &other.alive };
        std::mem::replace(self, joined) != *self
    }
}

impl Known {
    fn dereference(&mut self, var: Var) {
        if let Some(Fact::From { origin, or_null, .. }) = self.facts.get_mut(&var) {
            self.alive.insert(*origin);
            *or_null = false;
        }
    }

    /// The origin of `var`, and whether it has moved on from an object there.
    fn progress(&self, var: Var) -> Option<(Var, bool)> {
        let Fact::From { origin, strict, or_null } = *self.facts.get(&var)? else { return None };
        Some((origin, strict && (!or_null || self.alive.contains(&origin))))
    }
}

/// The states that matter of one run of a body.
#[derive(Default)]
struct Trace {
    next_turn: Option<Known>,
    calls: BTreeMap<Pc, Known>,
    /// `Some(None)` if nothing is known of it.
    result: Option<Option<Fact>>,
}

pub(super) struct Descent<'a> {
    index: &'a Index,
    links: &'a [FieldId],
    traces: FxHashMap<MethodId, Trace>,
}

impl<'a> Descent<'a> {
    pub(super) fn new(index: &'a Index, links: &'a [FieldId]) -> Self {
        Self { index, links, traces: FxHashMap::default() }
    }

    pub(super) fn holds(&mut self, walk: &Candidate, cursor: Cursor) -> bool {
        let code = &self.index.code;
        match (walk.kind, cursor) {
            _ if walk.group.iter().any(|&method| code.body(method).has_unseen_code()) => false,
            (WalkKind::Loop(index), Cursor::Variable(var)) => {
                let each = code.body(walk.method).loops[index];
                let turn = self.trace(walk.method, each.head..each.end, [var].into_iter(), DEPTH).next_turn;
                turn.is_some_and(|turn| {
                    turn.progress(var) == Some((var, true))
                        || (turn.facts.get(&var) == Some(&Fact::Null) && turn.alive.contains(&var))
                })
            }
            (WalkKind::Recursion(pc), Cursor::Argument { position, .. }) => self.descends(walk, pc, position),
            _ => false,
        }
    }

    /// Follows each chain of calls from the one at `pc`, with the parameters that come from its cursor.
    fn descends(&mut self, walk: &Candidate, pc: Pc, position: usize) -> bool {
        let code = &self.index.code;
        let callees = |method, call: &Call| {
            code.targets(method, call).into_iter().filter(|callee| walk.group.binary_search(callee).is_ok())
        };
        let Instr::Call(first) = &code.body(walk.method).instrs[pc] else { return false };
        let mut pending: Vec<_> =
            callees(walk.method, first).map(|callee| (callee, BTreeMap::from([(Var::at(position), false)]))).collect();
        let mut seen = BTreeSet::new();
        while let Some((method, params)) = pending.pop() {
            if !seen.insert((method, params.clone())) {
                continue;
            }
            let body = code.body(method);
            if !self.traces.contains_key(&method) {
                self.traces
                    .insert(method, self.trace(method, 0..body.instrs.len(), body.vars().take(body.params), DEPTH));
            }
            for (at, call) in body.calls() {
                let Some(known) = self.traces[&method].calls.get(&at) else { continue };
                let passed = |(slot, &arg): (usize, &Var)| {
                    let (origin, moved) = known.progress(arg)?;
                    Some((Var::at(slot), *params.get(&origin)? || moved))
                };
                let passed: BTreeMap<Var, bool> = call.args.iter().enumerate().filter_map(passed).collect();
                if (method, at) != (walk.method, pc) {
                    pending.extend(callees(method, call).map(|callee| (callee, passed.clone())));
                } else if passed.get(&Var::at(position)) != Some(&true) {
                    return false;
                }
            }
        }
        true
    }

    fn trace(
        &self,
        method: MethodId,
        part: std::ops::Range<Pc>,
        origins: impl Iterator<Item = Var>,
        depth: usize,
    ) -> Trace {
        let (body, plan, mut trace) = (self.index.code.body(method), self.index.code.plan(method), Trace::default());
        let facts = origins
            .filter(|&var| body.is_reference(var))
            .map(|origin| (origin, Fact::From { origin, strict: false, or_null: false }));
        let Ok(()) =
            solve(plan, (part.start, Known { facts: facts.collect(), ..Known::default() }), |pc, before, edges| {
                let (instr, mut after) = (&body.instrs[pc], before.clone());
                let fact = self.step(method, instr, &mut after, depth);
                if let Some(to) = instr.target() {
                    after.facts.remove(&to);
                    after.facts.extend(fact.map(|fact| (to, fact)));
                }
                match *instr {
                    Instr::Call(_) => _ = trace.calls.insert(pc, before.clone()),
                    Instr::Return(Some(_)) => {
                        trace.result = Some(trace.result.map_or(fact, |known| known?.join(fact?)))
                    }
                    _ => {}
                }
                let thrown = body.handler(pc).map(|handler| (handler.target, before));
                for (next, mut known) in body
                    .successors(pc)
                    .map(|next| (next, after.clone()))
                    .chain(thrown)
                    .filter(|edge| part.contains(&edge.0))
                {
                    match *instr {
                        Instr::Branch { test: Test::Null(var), otherwise: then, .. }
                        | Instr::Branch { test: Test::Is(var, _), then, .. }
                            if body.successors(pc).filter(|&each| each == then).count() == 1 && next == then =>
                        {
                            known.dereference(var)
                        }
                        _ => {}
                    }
                    if next == part.start {
                        trace.next_turn.absorb(&Some(known));
                    } else {
                        known.facts.retain(|&var, _| {
                            plan.is_live(next, var) || var.index() < body.params || body.local(var).name.is_some()
                        });
                        edges.push((next, known));
                    }
                }
                Ok::<(), Infallible>(())
            });
        trace
    }

    /// The fact on the value that `instr` gives or returns.
    fn step(&self, method: MethodId, instr: &Instr, known: &mut Known, depth: usize) -> Option<Fact> {
        let mut along = |base: Var, field: FieldId| {
            known.dereference(base);
            let (origin, _) = known.progress(base).filter(|_| self.links.contains(&field))?;
            Some(Fact::From { origin, strict: true, or_null: false })
        };
        match *instr {
            Instr::Null { .. } => Some(Fact::Null),
            Instr::Copy { from, .. } | Instr::Return(Some(from)) => known.facts.get(&from).copied(),
            Instr::Load { base, field, .. } => along(base, field),
            Instr::Items { base, access: Access::Get { .. }, .. } => along(base, self.index.surroundings().items),
            Instr::Call(ref call) => {
                let code = &self.index.code;
                if call.dispatched {
                    known.dereference(call.args[0]);
                }
                let targets = code.dispatch.of_call(method, call);
                let is_followed = depth > 0
                    && !targets.unseen
                    && !targets.is_wide
                    && code.body(method).local(call.result?).ty != Type::Int;
                call.args.iter().find(|arg| is_followed && known.facts.contains_key(arg))?;
                let result = |&callee: &MethodId| {
                    let body = Some(code.body(callee))
                        .filter(|body| body.instrs.len() <= LONGEST && !body.has_unseen_code())?;
                    match self.trace(callee, 0..body.instrs.len(), body.vars().take(body.params), depth - 1).result?? {
                        Fact::Null => Some(Fact::Null),
                        Fact::From { origin: param, strict: further, or_null } => {
                            match *known.facts.get(call.args.get(param.index())?)? {
                                Fact::From { origin, strict, or_null: also } => {
                                    Some(Fact::From { origin, strict: strict || further, or_null: or_null || also })
                                }
                                Fact::Null => Some(Fact::Null),
                            }
                        }
                    }
                };
                targets.methods.iter().map(result).reduce(|all, each| all?.join(each?))?
            }
            _ => None,
        }
    }
}

/// Whether `walk` may add an edge over one of `links` to an object that it did not make.
pub(super) fn adds_links(index: &Index, walk: &Candidate, links: &[FieldId]) -> bool {
    let (code, all) = (&index.code, index.surroundings());
    let program = &code.program;
    let owners = || links.iter().filter(|&&link| link != all.items).map(|link| program.fields[link].owner);
    let may_link = |ty: Type| {
        let is_kin = |class, owner| program.is_subclass(class, owner) || program.is_subclass(owner, class);
        ty.class().is_some_and(|class| {
            class == all.foreign || owners().chain([program.fields[&all.items].owner]).any(|owner| is_kin(class, owner))
        })
    };
    let writing = |&link: &FieldId| match link == all.items {
        true => index
            .leading_to(
                index.writers(link).iter().filter(|each| !each.on_new && may_link(each.value)).map(|each| each.method),
            )
            .into(),
        false => index.writing(link),
    };
    let writing: Vec<_> = links.iter().map(writing).collect();
    let has_rows = links.contains(&all.items);
    let by_unseen = writing.iter().any(|each| each.by_unseen)
        || (has_rows && all.filled.iter().any(|&class| may_link(Type::Object(class))));
    let adds = |method: MethodId, instr: &Instr| match *instr {
        Instr::Store { field, value, .. } => links.contains(&field) && code.body(method).local(value).ty != Type::Null,
        Instr::Items { access, .. } => {
            has_rows && access.stored().is_some_and(|value| may_link(code.body(method).local(value).ty))
        }
        Instr::Foreign { .. } => by_unseen,
        Instr::Call(ref call) => {
            let targets = code.dispatch.of_call(method, call);
            let is_scanned = |callee: &&MethodId| !walk.calls.is_empty() && walk.group.binary_search(callee).is_ok();
            (targets.unseen && by_unseen)
                || targets
                    .methods
                    .iter()
                    .filter(|callee| !is_scanned(callee))
                    .any(|callee| writing.iter().any(|each| each.methods.contains(callee)))
        }
        _ => false,
    };
    walk.turning(code).into_iter().any(|Place { method, pc }| adds(method, &code.body(method).instrs[pc]))
}
