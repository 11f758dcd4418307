//! A loop that takes one step along a chain in each turn, where a step may be any call or look-up.
//!
//! ```java
//! while (type.isArrayType()) type = type.getContentType();
//! ```
//!
//! Nothing is known of what such a step does, so this proves nothing. But the loop ends if the chain does, and a user
//! can check that. For the condition to be enough, each way round must move the cursor, and none may go on with null.

use std::collections::{BTreeMap, BTreeSet};

use cyclens_facts::budgets::{CHAIN_CALLS, CHAIN_STATES};
use cyclens_facts::dataflow::feeding;
use cyclens_facts::flow::Source;
use cyclens_facts::{Code, Facts, origins};
use cyclens_ir::{Access, Behaviour, FieldId, FieldKind, Instr, MethodId, Pc, Program, Test, Var};
use rustc_hash::FxHashSet;

use super::turn::Turn;
use crate::walk::Chain;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Value {
    /// What the cursor held when the turn began.
    Start,
    /// Reached from that by at least one step. All that the last run of one instruction gave is the same object.
    Further(Option<Pc>),
    Null,
}

/// What is known on one way through a turn.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Way {
    values: BTreeMap<Var, Value>,
    /// The variables that are not null.
    present: BTreeSet<Var>,
    /// The cursor was not null when the turn began.
    has_started: bool,
}

impl Way {
    fn learn_present(&mut self, var: Var) {
        match self.values.get(&var) {
            Some(Value::Start) => self.has_started = true,
            Some(Value::Further(None)) => _ = self.present.insert(var),
            Some(own @ Value::Further(_)) => {
                self.present.extend(self.values.iter().filter(|each| each.1 == own).map(|each| *each.0))
            }
            _ => {}
        }
    }

    fn is_present(&self, var: Var) -> bool {
        self.present.contains(&var) || (self.has_started && self.values.get(&var) == Some(&Value::Start))
    }

    /// Returns whether `instr` is a step.
    fn run(&mut self, program: &Program, pc: Pc, instr: &Instr) -> bool {
        let is_on_chain = |var: &Var| matches!(self.values.get(var), Some(Value::Start | Value::Further(_)));
        let (is_step, base) = match *instr {
            Instr::Load { base, .. } => (is_on_chain(&base), Some(base)),
            Instr::Items { base, access: Access::Get { index, .. }, .. } => {
                (is_on_chain(&base) || is_on_chain(&index), Some(base))
            }
            Instr::Items { base, access: Access::Find { value, .. }, .. } => (is_on_chain(&value), Some(base)),
            Instr::Call(ref call) => {
                (call.args.iter().any(is_on_chain), program.methods[&call.callee].has_receiver.then(|| call.args[0]))
            }
            Instr::Foreign { ref callee, ref args, .. } => {
                (args.iter().any(is_on_chain), args.first().copied().filter(|_| callee.has_receiver))
            }
            _ => (false, None),
        };
        base.into_iter().for_each(|base| self.learn_present(base));
        let (value, is_present) = match *instr {
            Instr::Null { .. } => (Some(Value::Null), false),
            Instr::Copy { from, .. } => (self.values.get(&from).copied(), self.present.contains(&from)),
            _ => (is_step.then_some(Value::Further(Some(pc))), false),
        };
        let earlier = self.values.values_mut().filter(|value| **value == Value::Further(Some(pc)));
        earlier.for_each(|value| *value = Value::Further(None));
        if let Some(to) = instr.target() {
            self.values.remove(&to);
            self.present.remove(&to);
            self.values.extend(value.map(|value| (to, value)));
            self.present.extend(is_present.then_some(to));
        }
        is_step
    }

    /// The same way after a `test` that `holds` or fails, if it can.
    fn after(mut self, test: Test, holds: bool) -> Option<Self> {
        match (test, holds) {
            (Test::Null(var), true) if self.is_present(var) => return None,
            (Test::Null(var), true) => _ = self.values.insert(var, Value::Null),
            (Test::Null(var), false) | (Test::Is(var, _) | Test::IsUnseen(var, _), true) => {
                (self.values.get(&var) != Some(&Value::Null)).then(|| self.learn_present(var))?
            }
            _ => {}
        }
        Some(self)
    }
}

/// The instructions that take a step from `cursor`, if each turn that goes on has moved it.
fn steps(code: &Code, method: MethodId, turn: &Turn, cursor: Var) -> Option<BTreeSet<Pc>> {
    let (body, plan) = (turn.body, code.plan(method));
    let start = Way { values: [(cursor, Value::Start)].into(), present: BTreeSet::new(), has_started: false };
    let (mut pending, mut seen, mut steps) = (vec![(turn.goal, start)], FxHashSet::default(), BTreeSet::new());
    // Null ends the chain if it ends the turn that gets it, or else the one that finds it.
    let (mut all_find, mut all_get) = (true, true);
    while let Some((pc, before)) = pending.pop() {
        let (instr, mut way) = (&body.instrs[pc], before.clone());
        (*instr != Instr::Unseen && seen.len() < CHAIN_STATES).then_some(())?;
        steps.extend(way.run(&code.program, pc, instr).then_some(pc));
        let taken = body.successors(pc).filter(|next| !turn.flow.guessed.contains(next));
        let taken = taken.filter_map(|next| match *instr {
            Instr::Branch { test, then, otherwise } if then != otherwise => {
                Some((next, way.clone().after(test, next == then)?))
            }
            _ => Some((next, way.clone())),
        });
        let thrown = body.handler(pc).map(|handler| {
            let mut way = before;
            way.values.remove(&handler.caught);
            way.present.remove(&handler.caught);
            (handler.target, way)
        });
        for (next, mut way) in taken.chain(thrown).filter(|edge| turn.code.contains(&edge.0)) {
            if next == turn.goal {
                way.values.get(&cursor).filter(|value| **value != Value::Start)?;
                (all_find, all_get) = (all_find && way.has_started, all_get && way.present.contains(&cursor));
            } else {
                way.values.retain(|&var, _| plan.is_live(next, var));
                way.present.retain(|&var| plan.is_live(next, var));
                pending.extend(seen.insert((next, way.clone())).then_some((next, way)));
            }
        }
    }
    let feeds = feeding(body, turn.code.clone(), [cursor]);
    steps.retain(|&pc| body.instrs[pc].target().is_some_and(|to| feeds[to.index()]));
    Some(steps).filter(|steps| !steps.is_empty() && (all_find || all_get))
}

/// The chain that `cursor` moves along. `None` if the loop itself sets one of the `links` on it.
pub(super) fn chain(facts: &Facts, method: MethodId, turn: &Turn, (cursor, links): (Var, &[FieldId])) -> Option<Chain> {
    let (code, fields) = (&facts.code, &facts.code.program.fields);
    let steps = steps(code, method, turn, cursor)?;
    let is_call = |pc: &&Pc| matches!(turn.body.instrs[**pc], Instr::Call(_) | Instr::Foreign { .. });
    let calls = steps.iter().filter(is_call).count();
    // Steps that go both down and up a tree have no end, though the walk may.
    let leads_back = |&link: &FieldId| origins::link(facts, link).inverses.iter().any(|back| links.contains(&back.0));
    if calls > CHAIN_CALLS || (calls > 1 && links.iter().any(leads_back)) {
        return None;
    }
    let has = |kind| links.iter().any(|link| fields[link].kind == kind);
    let (has_rows, has_steps, mut may_grow) = (has(FieldKind::Items), has(FieldKind::Step), false);
    for pc in turn.leading_to([turn.goal]).ones().filter(|pc| !steps.contains(pc) && !turn.flow.guessed.contains(pc)) {
        for &source in turn.flow.writes.get(&pc).into_iter().flatten() {
            may_grow |= match source {
                Source::Field(field) if fields[&field].kind == FieldKind::Items => has_rows || has_steps,
                Source::Field(field) if links.contains(&field) => true,
                Source::Field(field) => has_steps && fields[&field].ty.class().is_some(),
                _ => source == Source::Anything,
            };
        }
        may_grow |= match &turn.body.instrs[pc] {
            Instr::Store { field, .. } if links.contains(field) => return None,
            Instr::Foreign { callee, .. } => callee.behaviour >= Behaviour::Changing,
            Instr::Call(call) => {
                let targets = code.dispatch.of_call(method, call);
                has_steps && (targets.unseen || targets.methods.iter().any(|&callee| code.calls.leads_out(callee)))
            }
            _ => false,
        };
    }
    Some(Chain { steps: steps.into_iter().collect(), may_grow })
}
