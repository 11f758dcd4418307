//! Follows the trails of values through a method, or through one turn of a loop.
//!
//! This only decides what counts as a walk and how it is described. No proof rests on it.

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use std::sync::Arc;

use cyclens_ir::{Access, Body, Call, FieldId, FieldKind, Instr, MethodId, Pc, Surroundings, Test, Var};

use super::circuits::Fields;
use super::summaries::Summaries;
use super::suspects::FEW;
use super::trails::{Source, Trails, held, substitute, unwrapped};
use crate::code::Code;
use crate::domain::Domain;
use crate::flat::FlatMap;
use crate::solver::solve;

pub(super) type Values = BTreeMap<Var, Trails>;

/// What a whole method does, in terms of its parameters.
#[derive(Clone, Default)]
pub(super) struct Summary {
    pub result: Trails,
    pub stored: BTreeMap<FieldId, Trails>,
    /// One row that it removes items from.
    pub taken: Option<Trails>,
    /// One row that it adds items to, with the item.
    pub put: Option<(Trails, Trails)>,
    /// It asks whether two references are the same.
    pub compares: bool,
    /// It calls code that is not in the program.
    pub calls_out: bool,
    /// It makes a call that is not followed, and so may write any field.
    pub is_partial: bool,
}

#[derive(Default)]
pub(super) struct Flow {
    pub summary: Summary,
    /// The values at the end of a turn, for the flow of a loop.
    pub next_turn: Values,
    pub arguments: BTreeMap<Pc, Vec<Trails>>,
    pub tested: BTreeMap<Pc, (Test, Trails)>,
    /// What each instruction may change. Giving a variable a constant, or another's reference, does not count.
    pub writes: BTreeMap<Pc, BTreeSet<Source>>,
    /// The rows that it removes items from.
    pub taken: BTreeMap<Pc, Trails>,
    /// The rows that it adds items to, each with the item.
    pub put: BTreeMap<Pc, (Trails, Trails)>,
}

/// A condition as a value is taken to have at most this many tests.
const OPERANDS: usize = 6;

/// Traces the values of one method.
#[derive(Clone, Copy)]
pub(super) struct Tracer<'a> {
    pub code: &'a Code,
    pub summaries: &'a Summaries,
    pub method: MethodId,
    /// How many calls deep it looks.
    pub depth: usize,
}

impl Tracer<'_> {
    pub(super) fn whole(self) -> Flow {
        self.trace(0, self.code.body(self.method).instrs.len(), None)
    }

    /// One turn of a loop.
    pub(super) fn turn(self, head: Pc, end: Pc) -> Flow {
        self.trace(head, end, Some(head))
    }

    fn trace(self, start: Pc, end: Pc, head: Option<Pc>) -> Flow {
        let (body, plan, mut flow) = (self.code.body(self.method), self.code.plan(self.method), Flow::default());
        let given =
            plan.live(start).filter(|&var| var.index() < if head.is_some() { body.locals.len() } else { body.params });
        let initial = given.map(|var| (var, Arc::new(Trails::one(Source::Variable(var), Fields::new())))).collect();
        let Ok(()) = solve(plan, (start, initial), |pc, mut values: Shared, edges| {
            let thrown = body
                .handler(pc)
                .filter(|_| !matches!(body.instrs[pc], Instr::Throw(_)))
                .map(|handler| (handler.target, values.clone()));
            self.step(pc, head, &mut values, &mut flow);
            let taken = body.successors(pc).filter(|&next| self.may_take(pc, next)).map(|next| (next, values.clone()));
            for (next, mut values) in taken.chain(thrown).filter(|(next, _)| (start..end).contains(next)) {
                values.retain(|&var, _| plan.is_live(next, var));
                if Some(next) == head {
                    values.iter().for_each(|(&var, trails)| _ = flow.next_turn.entry(var).or_default().absorb(trails));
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
        self.code.program.surroundings.as_ref().expect("only code among unseen code has such instructions")
    }

    fn step(self, pc: Pc, head: Option<Pc>, values: &mut Shared, flow: &mut Flow) {
        let (program, body) = (&self.code.program, self.code.body(self.method));
        let instr = &body.instrs[pc];
        let operands: Vec<Arc<Trails>> =
            instr.operands().iter().map(|var| values.get(var).cloned().unwrap_or_default()).collect();
        let (mut trails, mut stored) = (Trails::new(), BTreeMap::<FieldId, Trails>::new());
        let is_hidden = |field: FieldId| program.fields[&field].kind == FieldKind::Capture;
        let mut written = BTreeSet::new();
        match *instr {
            Instr::Call(ref call) => {
                let is_partial = self.call((pc, call), &operands, (&mut trails, &mut stored), flow);
                written.extend(is_partial.then_some(Source::Anything));
                if program.methods[&call.callee].is_constructor {
                    let links = stored.iter().filter(|(field, _)| program.fields[*field].ty.class().is_some());
                    links.for_each(|(_, value)| _ = values.or_default(call.args[0]).absorb(&Arc::new(held(value))));
                }
                flow.arguments.insert(pc, operands.iter().map(|each| Trails::clone(each)).collect());
            }
            Instr::Foreign { result, step, .. } => {
                trails = self.unseen(&operands, result, step);
                flow.summary.calls_out = true;
            }
            // A closure or an iterator is as good as what it was made from.
            Instr::Store { base, field, .. } if is_hidden(field) => _ = values.or_default(base).absorb(&operands[1]),
            Instr::Store { field, .. } => _ = stored.insert(field, Trails::clone(&operands[1])),
            Instr::Items { base, access, .. } => {
                let item = operands.last().filter(|_| access.stored().is_some()).cloned().unwrap_or_default();
                match access {
                    Access::Remove { .. } => _ = flow.taken.insert(pc, Trails::clone(&operands[0])),
                    Access::Insert { .. } => {
                        _ = flow.put.insert(pc, (Trails::clone(&operands[0]), Trails::clone(&item)))
                    }
                    _ => {}
                }
                if operands[0].contains_key(&Source::Made) {
                    values.or_default(base).absorb(&item);
                }
                stored.extend(access.target().is_none().then(|| (self.surroundings().items, Trails::clone(&item))));
                trails = self.read_row(access, &operands);
            }
            _ => operands.iter().for_each(|operand| _ = trails.absorb(operand)),
        }
        match *instr {
            Instr::Load { to, field, .. } => {
                trails = if body.is_reference(to) { unwrapped(&trails) } else { trails };
                trails.remove(&Source::Made);
                if !is_hidden(field) {
                    trails.values_mut().filter(|_| body.is_reference(to)).for_each(|fields| _ = fields.insert(field));
                    trails.or_default(Source::Field(field));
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
                        trails.absorb(tested);
                        trails.extend(matches!(test, Test::Same(..)).then(|| (Source::Comparison, Fields::new())));
                    }
                }
            }
            Instr::New { .. } => _ = trails.or_default(Source::Made),
            Instr::Input { .. } => _ = trails.or_default(Source::Input),
            Instr::Apply { .. } if !operands.is_empty() => _ = trails.or_default(Source::Arithmetic),
            Instr::Compute { operator, .. } if operator.is_arithmetic() => _ = trails.or_default(Source::Arithmetic),
            Instr::Branch { test: Test::Answers(..) | Test::Any, .. } => {}
            Instr::Branch { test, .. } => {
                flow.summary.compares |= matches!(test, Test::Same(..));
                flow.tested.insert(pc, (test, trails.clone()));
            }
            Instr::Return(_) => _ = flow.summary.result.absorb(&trails),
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
                [Source::Input, Source::Unseen].into_iter().filter(|source| asks && trails.contains_key(source)),
            );
            let lasts =
                body.local(to).name.is_some() || head.is_some_and(|head| self.code.plan(self.method).is_live(head, to));
            written.extend((lasts && trails.keys().any(is_new)).then_some(Source::Variable(to)));
            values.insert(to, Arc::new(trails));
        }
        if !written.is_empty() {
            flow.writes.insert(pc, written);
        }
    }

    /// Adds what the call gives and stores. Returns whether it may do more.
    fn call(
        self,
        (pc, call): (Pc, &Call),
        operands: &[Arc<Trails>],
        (trails, stored): (&mut Trails, &mut BTreeMap<FieldId, Trails>),
        Flow { summary: own, taken, put, .. }: &mut Flow,
    ) -> bool {
        let targets = self.code.dispatch.of_call(self.method, call);
        let summaries: Option<Vec<_>> =
            targets.followed().iter().map(|&callee| self.summaries.of(self.code, callee, self.depth)).collect();
        let mut is_partial = summaries.is_none() || targets.is_wide;
        let is_vague = self.code.program.surroundings.is_some() && targets.methods.len() > FEW;
        for summary in summaries.iter().flatten() {
            trails.absorb(&substitute(&summary.result, operands));
            if !is_vague {
                let own_row = |row| unwrapped(&substitute(row, operands));
                taken.extend(summary.taken.iter().map(|row| (pc, own_row(row))));
                put.extend(summary.put.iter().map(|(row, item)| (pc, (own_row(row), substitute(item, operands)))));
            }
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
        if summaries.is_none_or(|summaries| summaries.is_empty()) {
            let (callee, args) = (&self.code.program.methods[&call.callee], &operands[..operands.len() - 1]);
            let getter = FieldId::named(self.surroundings().root, &format!("{}()", callee.name));
            let is_getter = callee.has_receiver && args.len() == 1 && self.code.program.fields.contains_key(&getter);
            *trails = self.unseen(args, call.result, is_getter.then_some(getter));
            own.calls_out = true;
        }
        own.is_partial |= is_partial;
        is_partial
    }

    /// The result of code that is not followed may come from any of its arguments.
    fn unseen(self, operands: &[Arc<Trails>], result: Option<Var>, getter: Option<FieldId>) -> Trails {
        let mut trails = Trails::new();
        operands.iter().for_each(|operand| _ = trails.absorb(operand));
        trails.retain(|source, _| matches!(source, Source::Variable(_) | Source::Field(_)));
        if result.is_some_and(|result| self.code.body(self.method).is_reference(result)) {
            trails.values_mut().for_each(|fields| _ = fields.insert(getter.unwrap_or(self.surroundings().unseen)));
        }
        trails.insert(Source::Unseen, Fields::new());
        trails
    }

    /// An index leads to the item only if it comes from looking up a key.
    fn read_row(self, access: Access, operands: &[Arc<Trails>]) -> Trails {
        let (body, &Surroundings { items, lookup, .. }) = (self.code.body(self.method), self.surroundings());
        let (mut trails, mut other) =
            (Trails::clone(&operands[0]), Trails::clone(&operands.get(1).cloned().unwrap_or_default()));
        trails.remove(&Source::Made);
        match access {
            Access::Get { to, .. } => {
                trails.values_mut().filter(|_| body.is_reference(to)).for_each(|fields| _ = fields.insert(items));
                other.retain(|source, fields| match *source {
                    Source::Variable(var) => !body.is_reference(var) || fields.contains(&lookup),
                    Source::Field(field) => self.code.program.fields[&field].ty.class().is_none(),
                    _ => matches!(source, Source::Input | Source::Unseen),
                });
            }
            Access::Find { .. } => other.values_mut().for_each(|fields| _ = fields.insert(lookup)),
            _ => {}
        }
        trails.absorb(&other);
        trails.or_default(Source::Field(items));
        trails
    }
}

/// [`Values`] that are cheap to copy from one instruction to the next.
type Shared = FlatMap<Var, Arc<Trails>>;

impl Domain for Arc<Trails> {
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
