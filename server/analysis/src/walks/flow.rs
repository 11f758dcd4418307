//! Where values come from: which variable or field each was loaded from, and over which fields.
//!
//! This only decides what counts as a walk and how it is described. No proof rests on it.

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;

use cyclens_ir::{FieldId, Instr, MethodId, Pc, Test, Type, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::code::Code;
use crate::domain::Domain;
use crate::solver::solve;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Source {
    /// Its value where the flow starts.
    Variable(Var),
    /// Its content, in any object.
    Field(FieldId),
    Input,
    /// Marks a value that was computed.
    Arithmetic,
    /// Marks a result that depends on whether two references are the same.
    Comparison,
}

/// The sources of a value, each with the reference fields loaded on the way.
pub(super) type Trails = BTreeMap<Source, BTreeSet<FieldId>>;

pub(super) fn variables(trails: &Trails) -> impl Iterator<Item = (Var, &BTreeSet<FieldId>)> + Clone {
    trails
        .iter()
        .filter_map(|(source, fields)| if let Source::Variable(var) = *source { Some((var, fields)) } else { None })
}

pub(super) type Values = BTreeMap<Var, Trails>;

/// What a whole method does, in terms of its parameters.
#[derive(Clone, Default)]
pub(super) struct Summary {
    result: Trails,
    pub stored: BTreeMap<FieldId, Trails>,
    /// It asks whether two references are the same.
    pub compares: bool,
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
}

pub(super) struct Flows<'a> {
    code: &'a Code,
    summaries: FxHashMap<MethodId, Summary>,
}

impl<'a> Flows<'a> {
    /// Summarises the methods that a loop or a recursion may call.
    pub(super) fn new(code: &'a Code) -> Self {
        let mut needed = FxHashSet::default();
        for &method in code.groups.iter().rev().flatten() {
            let body = code.body(method);
            let whole = needed.contains(&method) || code.recurses(method);
            let calls = body.calls().filter(|&(pc, _)| whole || body.loops.iter().any(|each| each.contains(pc)));
            needed.extend(calls.flat_map(|(_, call)| code.targets(method, call)));
        }
        let mut flows = Self { code, summaries: FxHashMap::default() };
        for group in code.groups.iter().filter(|group| group.iter().any(|method| needed.contains(method))) {
            while group.iter().fold(false, |changed, &method| flows.summarise(method) | changed)
                && code.recurses(group[0])
            {}
        }
        flows
    }

    fn summarise(&mut self, method: MethodId) -> bool {
        let Flow { mut summary, tested, .. } = self.of_method(method);
        // A result like that of `hasNext()` depends on what was tested.
        if self.code.program.methods[&method].result == Some(Type::Int) {
            for (test, trails) in tested.values() {
                summary.result.absorb(trails);
                summary.result.extend(matches!(test, Test::Same(..)).then(|| (Source::Comparison, BTreeSet::new())));
            }
        }
        let known = self.summaries.entry(method).or_default();
        known.result.absorb(&summary.result)
            | known.stored.absorb(&summary.stored)
            | known.compares.absorb(&summary.compares)
    }

    pub(super) fn of_method(&self, method: MethodId) -> Flow {
        self.trace(method, 0, self.code.body(method).instrs.len(), None)
    }

    /// One turn of a loop.
    pub(super) fn of_loop(&self, method: MethodId, head: Pc, end: Pc) -> Flow {
        self.trace(method, head, end, Some(head))
    }

    fn trace(&self, method: MethodId, start: Pc, end: Pc, head: Option<Pc>) -> Flow {
        let (body, plan, mut flow) = (self.code.body(method), self.code.plan(method), Flow::default());
        let given =
            plan.live(start).filter(|&var| var.index() < if head.is_some() { body.locals.len() } else { body.params });
        let initial = given.map(|var| (var, Trails::from([(Source::Variable(var), BTreeSet::new())]))).collect();
        let Ok(()) = solve(plan, (start, initial), |pc, mut values: Values, edges| {
            self.step(method, pc, &mut values, &mut flow);
            for next in body.successors(pc).filter(|next| (start..end).contains(next)) {
                let mut values = values.clone();
                values.retain(|&var, _| plan.is_live(next, var));
                if Some(next) == head {
                    flow.next_turn.absorb(&values);
                } else {
                    edges.push((next, values));
                }
            }
            Ok::<(), Infallible>(())
        });
        flow
    }

    fn step(&self, method: MethodId, pc: Pc, values: &mut Values, flow: &mut Flow) {
        let body = self.code.body(method);
        let instr = &body.instrs[pc];
        let operands: Vec<Trails> =
            instr.operands().iter().map(|var| values.get(var).cloned().unwrap_or_default()).collect();
        let (mut trails, mut stored) = (Trails::new(), BTreeMap::<FieldId, Trails>::new());
        match *instr {
            Instr::Call(ref call) => {
                for summary in self.code.targets(method, call).iter().filter_map(|callee| self.summaries.get(callee)) {
                    trails.absorb(&substitute(&summary.result, &operands));
                    flow.summary.compares |= summary.compares;
                    stored.absorb(
                        &summary.stored.iter().map(|(&field, value)| (field, substitute(value, &operands))).collect(),
                    );
                }
                flow.arguments.insert(pc, operands);
            }
            Instr::Store { field, .. } => _ = stored.insert(field, operands[1].clone()),
            _ => operands.iter().for_each(|operand| _ = trails.absorb(operand)),
        }
        match *instr {
            Instr::Load { to, field, .. } => {
                trails.values_mut().filter(|_| body.is_reference(to)).for_each(|fields| _ = fields.insert(field));
                trails.entry(Source::Field(field)).or_default();
            }
            Instr::Input { .. } => _ = trails.entry(Source::Input).or_default(),
            Instr::Compute { operator, .. } if operator.is_arithmetic() => {
                _ = trails.entry(Source::Arithmetic).or_default()
            }
            Instr::Branch { test, .. } => {
                flow.summary.compares |= matches!(test, Test::Same(..));
                flow.tested.insert(pc, (test, trails.clone()));
            }
            Instr::Return(_) => _ = flow.summary.result.absorb(&trails),
            _ => {}
        }
        let mut written: BTreeSet<Source> = stored.keys().copied().map(Source::Field).collect();
        flow.summary.stored.absorb(&stored);
        if let Some(to) = instr.target() {
            let is_new = |source: &Source| !(body.is_reference(to) && matches!(source, Source::Variable(_)));
            let asks = matches!(instr, Instr::Input { .. } | Instr::Call(_)) && trails.contains_key(&Source::Input);
            written.extend(asks.then_some(Source::Input));
            written
                .extend((body.local(to).name.is_some() && trails.keys().any(is_new)).then_some(Source::Variable(to)));
            values.insert(to, trails);
        }
        if !written.is_empty() {
            flow.writes.insert(pc, written);
        }
    }
}

/// A callee's `trails`, in terms of its caller.
fn substitute(trails: &Trails, arguments: &[Trails]) -> Trails {
    let mut all = Trails::new();
    for (&source, loaded) in trails {
        let mut from = match source {
            Source::Variable(param) => arguments[param.index()].clone(),
            _ => Trails::from([(source, BTreeSet::new())]),
        };
        from.values_mut().for_each(|fields| fields.extend(loaded));
        all.absorb(&from);
    }
    all
}
