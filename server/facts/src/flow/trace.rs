//! Follows values through a method, or through one turn of a loop, with a summary for each callee.

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use std::sync::Arc;

use cyclens_ir::{
    Access, Body, Call, Field, FieldId, FieldKind, Instr, Loop, MethodId, Pc, Place, Surroundings, Test, Type, Var,
};
use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::paths::{AccessPaths, Fields, Source, carried, held, substitute, unwrapped};
use super::receivers::{is_open, seen_targets};
use super::summary::{Flow, Summary};
use crate::budgets::{FLOW_DEPTH, FLOW_INSTRUCTIONS, FLOW_TARGETS, WIDE_CALL};
use crate::code::Code;
use crate::dataflow::{Domain, FlatMap, solve};

/// A condition as a value is taken to have at most this many tests.
const OPERANDS: usize = 6;

/// Traces the methods of one program, and keeps the summaries of their callees.
pub struct Flows<'a> {
    code: &'a Code,
    /// By method, and by the depth that is left for its own calls.
    summaries: DashMap<(MethodId, usize), Arc<Summary>, FxBuildHasher>,
    /// What each call in place of a model is seen to run.
    seen: DashMap<Place, Vec<MethodId>, FxBuildHasher>,
}

impl<'a> Flows<'a> {
    pub fn new(code: &'a Code) -> Self {
        let flows = Self { code, summaries: DashMap::default(), seen: DashMap::default() };
        if code.program.surroundings.is_none() {
            flows.summarise_all();
        }
        flows
    }

    pub fn of_method(&self, method: MethodId, depth: usize) -> Flow {
        Tracer { code: self.code, flows: self, method, depth }.whole()
    }

    /// One turn of a loop. Unless it is `deep`, only getters and setters are followed.
    pub fn of_turn(&self, method: MethodId, each: Loop, deep: bool) -> Flow {
        let depth = if deep { FLOW_DEPTH } else { 0 };
        Tracer { code: self.code, flows: self, method, depth }.trace(each.head, each.end, Some(each.head))
    }

    /// A closed program has no unseen code for a call to count as, so each call is followed to its end.
    fn summarise_all(&self) {
        let (code, mut needed) = (self.code, FxHashSet::default());
        for &method in code.calls.groups.iter().rev().flatten() {
            let (body, whole) = (code.body(method), needed.contains(&method) || code.calls.recurses(method));
            let calls = body.calls().filter(|&(pc, _)| whole || body.loops.iter().any(|each| each.contains(pc)));
            needed.extend(calls.flat_map(|(_, call)| code.targets(method, call)));
        }
        let grow = |method| {
            let summary = self.summarise(method, 0);
            let mut known = self.summaries.entry((method, 0)).or_default();
            let known = Arc::make_mut(&mut known);
            known.result.absorb(&summary.result)
                | known.stored.absorb(&summary.stored)
                | known.compares.absorb(&summary.compares)
        };
        for group in code.calls.groups.iter().filter(|group| group.iter().any(|method| needed.contains(method))) {
            while group.iter().fold(false, |changed, &method| grow(method) | changed) && code.calls.recurses(group[0]) {
            }
        }
    }

    /// With `depth` left for its own calls. Without any, only a method that calls no other is followed.
    fn summary(&self, method: MethodId, depth: Option<usize>) -> Option<Arc<Summary>> {
        let known = |depth| self.summaries.get(&(method, depth)).map(|known| known.clone());
        let Some(all) = &self.code.program.surroundings else { return Some(known(0).unwrap_or_default()) };
        let body = Some(self.code.body(method)).filter(|body| body.instrs.len() <= FLOW_INSTRUCTIONS)?;
        let depth = if body.calls().next().is_none() { 0 } else { depth? };
        known(depth).or_else(|| {
            let summary = Arc::new(self.summarise(method, depth).bounded(all.unseen));
            Some(self.summaries.entry((method, depth)).or_insert(summary).clone())
        })
    }

    fn summarise(&self, method: MethodId, depth: usize) -> Summary {
        let flow = Tracer { code: self.code, flows: self, method, depth }.whole();
        flow.into_summary(self.code.program.methods[&method].result == Some(Type::Int))
    }
}

/// Traces the values of one method.
#[derive(Clone, Copy)]
struct Tracer<'a> {
    code: &'a Code,
    flows: &'a Flows<'a>,
    method: MethodId,
    /// What is left of the budget for following calls.
    depth: usize,
}

impl Tracer<'_> {
    fn whole(self) -> Flow {
        self.trace(0, self.code.body(self.method).instrs.len(), None)
    }

    fn trace(self, start: Pc, end: Pc, head: Option<Pc>) -> Flow {
        let (body, plan, mut flow) = (self.code.body(self.method), self.code.plan(self.method), Flow::default());
        let given =
            plan.live(start).filter(|&var| var.index() < if head.is_some() { body.locals.len() } else { body.params });
        let initial =
            given.map(|var| (var, Arc::new(AccessPaths::one(Source::Variable(var), Fields::new())))).collect();
        let Ok(()) = solve(plan, (start, initial), |pc, mut values: Shared, edges| {
            let thrown = body
                .handler(pc)
                .filter(|_| !matches!(body.instrs[pc], Instr::Throw(_)))
                .map(|handler| (handler.target, values.clone()));
            self.step(pc, head, &mut values, &mut flow);
            if let Instr::Branch { test: Test::Answers(..), then, .. } = body.instrs[pc] {
                flow.guessed.extend((!self.may_take(pc, then)).then_some(then));
            }
            let taken = body.successors(pc).filter(|&next| self.may_take(pc, next)).map(|next| (next, values.clone()));
            for (next, mut values) in taken.chain(thrown).filter(|(next, _)| (start..end).contains(next)) {
                values.retain(|&var, _| plan.is_live(next, var));
                if Some(next) == head {
                    values.iter().for_each(|(&var, paths)| _ = flow.next_turn.entry(var).or_default().absorb(paths));
                } else {
                    edges.push((next, values));
                }
            }
            Ok::<(), Infallible>(())
        });
        flow
    }

    /// The receiver may be known to run an override, or the model.
    fn may_take(self, pc: Pc, next: Pc) -> bool {
        let Instr::Branch { test: Test::Answers(receiver, callee), then, .. } = self.code.body(self.method).instrs[pc]
        else {
            return true;
        };
        let targets = self.code.dispatch.on(self.method, receiver, callee);
        if next == then {
            !targets.methods.is_empty() && !is_from_unseen(self.code.body(self.method), receiver, OPERANDS)
        } else {
            targets.unseen
        }
    }

    fn surroundings(&self) -> &Surroundings {
        self.code.surroundings()
    }

    fn step(self, pc: Pc, head: Option<Pc>, values: &mut Shared, flow: &mut Flow) {
        let (program, body) = (&self.code.program, self.code.body(self.method));
        let instr = &body.instrs[pc];
        let operands: Vec<Arc<AccessPaths>> =
            instr.operands().iter().map(|var| values.get(var).cloned().unwrap_or_default()).collect();
        let (mut paths, mut stored) = (AccessPaths::new(), BTreeMap::<FieldId, AccessPaths>::new());
        let is_hidden = |field: FieldId| program.fields[&field].kind == FieldKind::Capture;
        let mut written = BTreeSet::new();
        match *instr {
            Instr::Call(ref call) => {
                let is_partial = self.call((pc, call), &operands, (&mut paths, &mut stored), flow);
                written.extend(is_partial.then_some(Source::Anything));
                // A new object holds what its constructor and its setters are given.
                let is_made = program.surroundings.is_some() && operands[0].contains_key(&Source::Made);
                if program.methods[&call.callee].is_constructor || is_made {
                    let is_own = |field: &Field| {
                        let own = body.local(call.args[0]).ty.class();
                        program.methods[&call.callee].is_constructor
                            || own.is_some_and(|own| program.is_subclass(own, field.owner))
                    };
                    let links = stored.iter().filter(|(field, _)| {
                        program.fields[*field].ty.class().is_some() && is_own(&program.fields[*field])
                    });
                    links.for_each(|(_, value)| _ = values.or_default(call.args[0]).absorb(&Arc::new(held(value))));
                }
                flow.arguments.insert(pc, operands.iter().map(|each| AccessPaths::clone(each)).collect());
            }
            Instr::Foreign { result, step, .. } => {
                paths = self.unseen(&operands, result, step);
                if let Some(first) = instr.operands().first().filter(|_| operands[0].contains_key(&Source::Made)) {
                    operands[1..].iter().for_each(|given| _ = values.or_default(*first).absorb(&Arc::new(held(given))));
                }
                flow.summary.calls_out = true;
            }
            // A closure or an iterator is as good as what it was made from.
            Instr::Store { base, field, .. } if is_hidden(field) => _ = values.or_default(base).absorb(&operands[1]),
            Instr::Store { field, .. } => _ = stored.insert(field, AccessPaths::clone(&operands[1])),
            Instr::Items { base, access, .. } => {
                let item = operands.last().filter(|_| access.stored().is_some()).cloned().unwrap_or_default();
                match access {
                    Access::Remove { .. } => _ = flow.taken.insert(pc, vec![AccessPaths::clone(&operands[0])]),
                    Access::Insert { .. } => {
                        _ = flow.put.insert(pc, vec![(AccessPaths::clone(&operands[0]), AccessPaths::clone(&item))])
                    }
                    _ => {}
                }
                if operands[0].contains_key(&Source::Made) {
                    values.or_default(base).absorb(&item);
                }
                stored
                    .extend(access.target().is_none().then(|| (self.surroundings().items, AccessPaths::clone(&item))));
                paths = self.read_row(access, &operands);
            }
            _ => operands.iter().for_each(|operand| _ = paths.absorb(operand)),
        }
        match *instr {
            Instr::Load { to, field, .. } => {
                paths = if body.is_reference(to) { unwrapped(&paths) } else { paths };
                paths.remove(&Source::Made);
                if !is_hidden(field) {
                    paths.values_mut().filter(|_| body.is_reference(to)).for_each(|fields| _ = fields.insert(field));
                    paths.or_default(Source::Field(field));
                }
            }
            // A condition that is used as a value ends in two such constants.
            Instr::Const { to, .. } if program.surroundings.is_some() && body.local(to).name.is_none() => {
                let is_outcome = |at: Pc| {
                    at.abs_diff(pc) <= 2 && matches!(body.instrs[at], Instr::Const { to: own, .. } if own == to)
                };
                for (_, (test, tested)) in flow
                    .tested
                    .range(..pc)
                    .rev()
                    .take(OPERANDS)
                    .filter(|(branch, _)| body.successors(**branch).any(is_outcome))
                {
                    if matches!(body.instrs[pc + 1], Instr::Jump(_)) {
                        paths.absorb(tested);
                        paths.extend(matches!(test, Test::Same(..)).then(|| (Source::Comparison, Fields::new())));
                    }
                }
            }
            Instr::New { .. } => _ = paths.or_default(Source::Made),
            Instr::Input { .. } => _ = paths.or_default(Source::Input),
            Instr::Apply { .. } if !operands.is_empty() => _ = paths.or_default(Source::Arithmetic),
            Instr::Compute { operator, .. } if operator.is_arithmetic() => _ = paths.or_default(Source::Arithmetic),
            Instr::Branch { test: Test::Answers(..) | Test::Any, .. } => {}
            Instr::Branch { test, .. } => {
                flow.summary.compares |= matches!(test, Test::Same(..));
                flow.tested.insert(pc, (test, paths.clone()));
            }
            Instr::Return(_) => _ = flow.summary.result.absorb(&paths),
            _ => {}
        }
        written.extend(stored.keys().copied().map(Source::Field));
        flow.summary.stored.absorb(&stored);
        if let Some(to) = instr.target() {
            let is_new = |source: &Source| match source {
                Source::Made | Source::Held(_) => false,
                Source::Variable(_) => !body.is_reference(to),
                _ => true,
            };
            let asks = matches!(instr, Instr::Input { .. } | Instr::Call(_) | Instr::Foreign { .. });
            written.extend(
                [Source::Input, Source::Unseen].into_iter().filter(|source| asks && paths.contains_key(source)),
            );
            let lasts =
                body.local(to).name.is_some() || head.is_some_and(|head| self.code.plan(self.method).is_live(head, to));
            written.extend((lasts && paths.keys().any(is_new)).then_some(Source::Variable(to)));
            values.insert(to, Arc::new(paths));
        }
        if !written.is_empty() {
            flow.writes.insert(pc, written);
        }
    }

    /// Adds what the call gives and stores. Returns whether it may do more.
    fn call(
        self,
        (pc, call): (Pc, &Call),
        operands: &[Arc<AccessPaths>],
        (paths, stored): (&mut AccessPaths, &mut BTreeMap<FieldId, AccessPaths>),
        Flow { summary: own, taken, put, guessed, .. }: &mut Flow,
    ) -> bool {
        let targets = self.code.dispatch.of_call(self.method, call);
        let seen = is_open(self.code, self.method, pc, call).then(|| {
            let entry = self.flows.seen.entry(Place { method: self.method, pc });
            entry.or_insert_with(|| seen_targets(self.code, self.method, call)).clone()
        });
        if seen.as_ref().is_some_and(Vec::is_empty) {
            guessed.insert(pc);
            own.is_partial = true;
            return true;
        }
        let seen = seen.filter(|seen| seen.len() <= WIDE_CALL);
        let followed = seen.as_deref().unwrap_or(targets.followed());
        let is_vague =
            self.code.program.surroundings.is_some() && seen.as_ref().unwrap_or(&targets.methods).len() > FLOW_TARGETS;
        let gives_reference = call.result.is_some_and(|result| self.code.body(self.method).is_reference(result));
        let left = self.depth.checked_sub(if gives_reference { 1 } else { 2 });
        let left = if is_vague { left.filter(|_| self.depth == FLOW_DEPTH).map(|left| left.min(1)) } else { left };
        // Inside a callee, a call that is given none of its objects can move none of them.
        let (given, body) = (&operands[..operands.len().saturating_sub(1)], self.code.body(self.method));
        let is_object =
            |&arg: &Var| body.local(arg).ty.class().is_some_and(|class| !self.code.program.classes[&class].is_value);
        let is_given_some = given.is_empty()
            || given.iter().zip(&call.args).any(|(paths, arg)| is_object(arg) && carried(paths).next().is_some());
        let left = left.filter(|_| is_given_some || self.depth == FLOW_DEPTH);
        let summaries: Option<Vec<_>> = followed.iter().map(|&callee| self.flows.summary(callee, left)).collect();
        let mut is_partial = summaries.is_none() || targets.is_wide;

        for summary in summaries.iter().flatten() {
            paths.absorb(&substitute(&summary.result, operands));
            (own.compares, own.calls_out) = (own.compares | summary.compares, own.calls_out | summary.calls_out);
            is_partial |= summary.is_partial || (is_vague && !summary.stored.is_empty());
            stored.absorb(
                &summary
                    .stored
                    .iter()
                    .filter(|_| !is_vague)
                    .map(|(&field, value)| (field, substitute(value, operands)))
                    .collect(),
            );
        }
        let (exact, own_row) =
            (summaries.iter().flatten().filter(|_| !is_vague), |row| unwrapped(&substitute(row, operands)));
        taken.insert(pc, exact.clone().flat_map(|each| &each.taken).map(own_row).collect());
        let items = exact.flat_map(|each| &each.put).map(|(row, item)| (own_row(row), substitute(item, operands)));
        put.insert(pc, items.collect());
        // Where many classes may answer in place of the library, its model stands for them all.
        let is_modelled = targets.is_wide
            && targets.unseen
            && pc > 0
            && matches!(body.instrs[pc - 1], Instr::Branch { test: Test::Answers(..), .. });
        if !is_modelled && summaries.is_none_or(|summaries| summaries.is_empty()) {
            let (callee, args) = (&self.code.program.methods[&call.callee], &operands[..operands.len() - 1]);
            let getter = FieldId::named(self.surroundings().root, &format!("{}()", callee.name));
            let is_getter = callee.has_receiver && args.len() == 1 && self.code.program.fields.contains_key(&getter);
            *paths = self.unseen(args, call.result, is_getter.then_some(getter));
            own.calls_out = true;
        }
        own.is_partial |= is_partial;
        is_partial
    }

    /// The result of code that is not followed may come from any of its arguments.
    fn unseen(self, operands: &[Arc<AccessPaths>], result: Option<Var>, getter: Option<FieldId>) -> AccessPaths {
        let mut paths = AccessPaths::new();
        operands.iter().for_each(|operand| _ = paths.absorb(&unwrapped(operand)));
        paths.retain(|source, _| matches!(source, Source::Variable(_) | Source::Field(_)));
        if result.is_some_and(|result| self.code.body(self.method).is_reference(result)) {
            paths.values_mut().for_each(|fields| _ = fields.insert(getter.unwrap_or(self.surroundings().unseen)));
        }
        paths.insert(Source::Unseen, Fields::new());
        paths
    }

    /// An index leads to the item only if it comes from looking up a key.
    fn read_row(self, access: Access, operands: &[Arc<AccessPaths>]) -> AccessPaths {
        let (body, &Surroundings { items, lookup, .. }) = (self.code.body(self.method), self.surroundings());
        let (mut paths, mut other) =
            (AccessPaths::clone(&operands[0]), AccessPaths::clone(&operands.get(1).cloned().unwrap_or_default()));
        paths.remove(&Source::Made);
        match access {
            Access::Get { to, .. } => {
                paths.values_mut().filter(|_| body.is_reference(to)).for_each(|fields| _ = fields.insert(items));
                other.retain(|source, fields| match *source {
                    Source::Variable(var) => !body.is_reference(var) || fields.contains(&lookup),
                    Source::Field(field) => self.code.program.fields[&field].ty.class().is_none(),
                    _ => matches!(source, Source::Input | Source::Unseen),
                });
            }
            Access::Find { .. } => other.values_mut().for_each(|fields| _ = fields.insert(lookup)),
            _ => {}
        }
        paths.absorb(&other);
        paths.or_default(Source::Field(items));
        paths
    }
}

/// [`Values`] that are cheap to copy from one instruction to the next.
type Shared = FlatMap<Var, Arc<AccessPaths>>;

impl Domain for Arc<AccessPaths> {
    fn absorb(&mut self, other: &Self) -> bool {
        !Arc::ptr_eq(self, other) && *self != *other && Arc::make_mut(self).absorb(other)
    }
}

/// Whether `var` only ever holds what unseen code gives.
fn is_from_unseen(body: &Body, var: Var, depth: usize) -> bool {
    let is_unseen = |instr: &Instr| match *instr {
        Instr::Copy { from, .. } => depth > 0 && is_from_unseen(body, from, depth - 1),
        _ => matches!(instr, Instr::Foreign { .. }),
    };
    var.index() >= body.params && body.instrs.iter().filter(|instr| instr.target() == Some(var)).all(is_unseen)
}
