//! Puts the traces of bodies together to the turn of a loop or of a recursion.

use std::collections::{BTreeMap, BTreeSet};

use cyclens_facts::Facts;
use cyclens_facts::flow::Cursor;
use cyclens_ir::{Call, Instr, MethodId, Pc, Var};
use rustc_hash::FxHashMap;

use super::known::Fact;
use super::steps::Steps;
use super::trace::{Trace, Tracer};
use super::worklist::Worklist;
use crate::candidate::Candidate;
use crate::walk::WalkKind;

pub(super) struct Prover<'a> {
    facts: &'a Facts,
    tracer: Tracer<'a>,
    traces: FxHashMap<MethodId, Trace>,
}

impl<'a> Prover<'a> {
    pub(super) fn new(facts: &'a Facts, steps: Steps) -> Self {
        Self { facts, tracer: Tracer::new(facts, steps), traces: FxHashMap::default() }
    }

    pub(super) fn holds(&mut self, walk: &Candidate, cursor: Cursor) -> bool {
        let code = &self.facts.code;
        match (walk.kind, cursor) {
            _ if walk.group.iter().any(|&method| code.body(method).has_unseen_code()) => false,
            (WalkKind::Loop(index), Cursor::Variable(var)) => {
                let turn = self.tracer.turn(walk.method, code.body(walk.method).loops[index], var);
                turn.is_some_and(|turn| {
                    let moved = turn.progress(var).filter(|next| self.tracer.fits(next.kind, walk.method, var));
                    moved.is_some_and(|next| next.origin == var && next.strict)
                        || (turn.facts.get(&var) == Some(&Fact::Null) && turn.alive.contains(&var))
                })
            }
            (WalkKind::Recursion(pc), Cursor::Argument { position, .. }) => self.descends(walk, pc, position),
            _ => false,
        }
    }

    /// Whether each turn of a loop replaces an item of the `list` by some that descend from it.
    pub(super) fn shrinks(&self, walk: &Candidate, list: &Worklist) -> bool {
        let (body, WalkKind::Loop(index)) = (self.facts.code.body(walk.method), walk.kind) else { return false };
        self.tracer.turn_over(walk.method, body.loops[index], list).is_some_and(|turn| list.shrinks(&turn))
    }

    /// Follows each chain of calls from the one at `pc`, with the parameters that come from its cursor.
    fn descends(&mut self, walk: &Candidate, pc: Pc, position: usize) -> bool {
        let code = &self.facts.code;
        let callees = |method, call: &Call| {
            let mut all = code.dispatch.of_call(method, call).methods.clone();
            all.retain(|callee| walk.group.binary_search(callee).is_ok());
            all
        };
        let Instr::Call(first) = &code.body(walk.method).instrs[pc] else { return false };
        let cursor = Var::at(position);
        let start = |callee| (callee, BTreeMap::from([(cursor, false)]));
        let mut pending: Vec<_> = callees(walk.method, first).into_iter().map(start).collect();
        let mut seen = BTreeSet::new();
        while let Some((method, params)) = pending.pop() {
            if !seen.insert((method, params.clone())) {
                continue;
            }
            let trace = self.traces.entry(method).or_insert_with(|| self.tracer.whole(method));
            for (at, call) in code.body(method).calls() {
                let Some(known) = trace.calls.get(&at) else { continue };
                for callee in callees(method, call) {
                    let passed = |(slot, &arg): (usize, &Var)| {
                        let value =
                            known.progress(arg).filter(|it| self.tracer.fits(it.kind, callee, Var::at(slot)))?;
                        Some((Var::at(slot), *params.get(&value.origin)? || value.strict))
                    };
                    let passed: BTreeMap<Var, bool> = call.args.iter().enumerate().filter_map(passed).collect();
                    if (method, at) != (walk.method, pc) {
                        pending.push((callee, passed));
                    } else if passed.get(&cursor) != Some(&true) {
                        return false;
                    }
                }
            }
        }
        !seen.is_empty()
    }
}
