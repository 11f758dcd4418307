//! Turns what the probes find into verdicts.

use std::collections::BTreeSet;

use cyclens_ir::{ClassId, FieldId, MethodId, Place, Role, Var};
use itertools::Itertools;

use super::probe::{loop_cursor, recursion_cursor};
use super::{Candidate, Cause, Closing, Condition, Cursor, Finding, Verdict, Walk, WalkKind};
use crate::domain::{Assumption, Cycles, Domain, Doubt, Formula, Setter, Site, State};
use crate::engine::{ContextId, Engine};
use crate::paths::Paths;
use crate::scenario::{Scenario, Scenarios};
use crate::semantics::Stop;
use crate::shapes::Kinds;

pub(crate) struct Judge<'e, 'a> {
    pub engine: &'e mut Engine<'a>,
    pub scenarios: &'e Scenarios,
}

/// One cursor of a walk.
#[derive(Clone, Copy)]
struct Trial<'w> {
    walk: &'w Candidate,
    cursor: Cursor,
    fields: &'w [FieldId],
}

impl Judge<'_, '_> {
    /// One cursor that is proved is enough for the walk to end, so the best verdict of any cursor counts.
    pub(crate) fn walk(&mut self, walk: &Candidate) -> Result<Walk, Stop> {
        let mut verdicts = Vec::new();
        for (cursor, fields) in &walk.cursors {
            let trial = Trial { walk, cursor: *cursor, fields };
            verdicts.push((trial, self.verdict(trial)?));
            if matches!(verdicts.last(), Some((_, Verdict::Safe { .. }))) {
                break;
            }
        }
        let rank = |verdict: &Verdict| match verdict {
            Verdict::Safe { .. } => 0,
            Verdict::Conditional(_) => 1,
            Verdict::MayCycle { .. } => 2,
            Verdict::Unknown(_) => 3,
        };
        let (best, verdict) =
            verdicts.into_iter().min_by_key(|(_, verdict)| rank(verdict)).expect("a walk has a cursor");
        let others = walk.cursors.iter().map(|&(cursor, _)| cursor).filter(|_| rank(&verdict) > 1);
        let cursors = [best.cursor].into_iter().chain(others).unique().collect();
        Ok(Walk { method: walk.method, kind: walk.kind, cursors, fields: best.fields.to_vec(), verdict })
    }

    fn verdict(&mut self, trial: Trial) -> Result<Verdict, Stop> {
        if matches!(trial.cursor, Cursor::Field(_)) {
            return Ok(Verdict::Unknown(Cause::FieldCursor));
        }
        let (world, scenarios) = (self.engine.world, self.scenarios);
        let on_any_data = self.findings(trial, &scenarios.any_data)?;
        let finding = sum(&on_any_data);
        if finding.is_proof() {
            let method = &world.code.program.methods[&trial.walk.method];
            let called = method.role != Role::Root && !scenarios.is_entry(trial.walk.method);
            let cycles =
                finding.cycles.zip(self.class(trial)).map(|(cycles, class)| Paths::cycles(world, class, &cycles));
            return Ok(Verdict::Safe { cycles, for_callers_seen: called && !self.reference_params(trial).is_empty() });
        }

        let on_good_data = self.findings(trial, &scenarios.good_data)?;
        let finding = sum(&on_good_data);
        if finding.is_proof() {
            let failing = on_any_data.iter().filter(|(_, finding)| !finding.is_proof()).map(|&(context, _)| context);
            let entries = failing.map(|id| self.engine.solved[scenarios.any_data.entry_point(id)].context.method);
            return Ok(Verdict::Conditional(self.condition(trial, entries.sorted().dedup().collect())?));
        }

        let followed = Formula::within(world.shapes.tracking.model(trial.fields));
        let writes =
            |finding: &Finding| finding.culprits.clone().restricted(followed).writes().collect::<BTreeSet<_>>();
        if let Some((context, first)) = on_good_data.iter().find(|(_, finding)| !writes(finding).is_empty()) {
            let route = self.route(trial, *context, &writes(first).into_iter().map(|(site, _)| site).collect());
            let closings = writes(&finding).into_iter().map(|(site, setter)| Closing {
                write: world.code.place(site),
                call: if let Setter::CalledAt(call) = setter { Some(world.code.place(call)) } else { None },
            });
            return Ok(Verdict::MayCycle { closings: closings.sorted().dedup().collect(), route });
        }
        Ok(Verdict::Unknown(match finding.doubt() {
            Some(doubt) => Cause::Doubt(doubt),
            None if finding.stalls => Cause::Stall,
            None if finding.grows => Cause::Growth,
            None => Cause::Return,
        }))
    }

    fn findings(&mut self, trial: Trial, scenario: &Scenario) -> Result<Vec<(ContextId, Finding)>, Stop> {
        scenario.contexts(trial.walk.method).iter().map(|&id| Ok((id, self.finding(trial, id)?))).collect()
    }

    fn finding(&mut self, trial: Trial, context: ContextId) -> Result<Finding, Stop> {
        let (method, code) = (trial.walk.method, &self.engine.world.code);
        let (body, outcome) = (code.body(method), self.engine.solved[context].outcome.clone());
        // Where part of a body is unread, even its loops may not be what they seem.
        let mut finding = Finding::default();
        finding.given_up.extend(outcome.given_up.into_iter().chain(body.has_unseen_code().then_some(Doubt::Unseen)));
        match (trial.walk.kind, trial.cursor) {
            (WalkKind::Loop(index), Cursor::Variable(cursor)) => {
                if let Some(Some(head)) = outcome.loop_heads.get(index) {
                    finding.absorb(&*loop_cursor(self.engine, (method, body.loops[index]), cursor, head)?);
                }
            }
            (WalkKind::Recursion(pc), Cursor::Argument { position, .. }) => {
                let callees = outcome.calls.get(&pc).into_iter().flatten();
                for callee in callees.filter(|callee| code.is_recursive(method, callee.method)) {
                    finding.absorb(&recursion_cursor(self.engine, Place { method, pc }, position, callee)?);
                }
            }
            _ => unreachable!("loops have variables for cursors, and recursions arguments"),
        }
        Ok(finding)
    }

    /// The weakest condition on the method's own parameters that proves the walk, or else one on `entries`.
    fn condition(&mut self, trial: Trial, entries: Vec<MethodId>) -> Result<Condition, Stop> {
        let (world, params) = (self.engine.world, self.reference_params(trial));
        let letters = world.shapes.tracking.model(trial.fields);
        let walked_family = self.class(trial).map(|class| world.shapes.tracking.alphabet(class));
        // The others cannot reach such a cycle anyway, or have nothing to do with the cursor.
        let related = |&param: &Var| {
            let class = world.code.body(trial.walk.method).local(param).ty.class();
            class.filter(|&class| Some(world.shapes.tracking.alphabet(class)) == walked_family)
        };
        let params = params.into_iter().filter(|param| related(param).is_some()).collect_vec();
        let cyclic = |class| world.shapes.cycles(&Kinds::under(class)) & Formula::within(letters) != Formula::EPSILON;
        let cyclic = params.iter().copied().filter(|param| related(param).is_some_and(cyclic)).collect_vec();
        let ladder = [
            (
                Assumption::NoCycleOver { letters, separate: false },
                Condition::NoCycle { params: cyclic, separate: false },
            ),
            (
                Assumption::NoCycleOver { letters, separate: true },
                Condition::NoCycle { params: params.clone(), separate: true },
            ),
            (Assumption::WellFormed, Condition::Trees { params }),
        ];
        for (assumption, condition) in ladder {
            let (Condition::NoCycle { params, .. } | Condition::Trees { params }) = &condition else { continue };
            let mut scenario = Scenario::default();
            scenario.enter(self.engine, &[trial.walk.method], assumption)?;
            if !params.is_empty() && sum(&self.findings(trial, &scenario)?).is_proof() {
                return Ok(condition);
            }
        }
        Ok(Condition::TreesAtEntries(entries))
    }

    /// The calls that pass the cycles of `writes` down to `context`, after the last one that returns them.
    fn route(&mut self, trial: Trial, mut context: ContextId, writes: &BTreeSet<Site>) -> Vec<Place> {
        let blamed = |cycles: &Cycles| cycles.writes().any(|(site, _)| writes.contains(&site));
        let holds = |state: &State| state.nodes().any(|node| blamed(&state.object(node).cycles));
        let mut next = match trial.walk.kind {
            WalkKind::Loop(index) => self.engine.world.code.body(trial.walk.method).loops[index].head,
            WalkKind::Recursion(pc) => pc,
        };
        let mut route = Vec::new();
        while holds(&self.engine.solved[context].context.entry)
            && let Some(caller) = self.scenarios.good_data.caller(context)
        {
            (context, next) = caller;
            route.push(Place { method: self.engine.solved[context].context.method, pc: next });
        }
        let solved = &self.engine.solved[context];
        let closing_calls = solved.outcome.calls.range(..next).rev().filter(|(_, callees)| {
            let exit = |callee| self.engine.known(callee).and_then(|solved| solved.denotation.exit.as_ref());
            callees.iter().any(|callee| !holds(&callee.entry) && exit(callee).is_some_and(holds))
        });
        route.extend(closing_calls.take(1).map(|(&pc, _)| Place { method: solved.context.method, pc }));
        let own = |place: &Place| (place.method, WalkKind::Recursion(place.pc)) == (trial.walk.method, trial.walk.kind);
        route.into_iter().rev().filter(|place| !own(place)).unique().collect()
    }

    fn class(&self, trial: Trial) -> Option<ClassId> {
        let (Cursor::Variable(var) | Cursor::Argument { from: var, .. }) = trial.cursor else { return None };
        self.engine.world.code.body(trial.walk.method).local(var).ty.class()
    }

    fn reference_params(&self, trial: Trial) -> Vec<Var> {
        let body = self.engine.world.code.body(trial.walk.method);
        body.vars().take(body.params).filter(|&param| body.is_reference(param)).collect()
    }
}

fn sum(findings: &[(ContextId, Finding)]) -> Finding {
    let mut all = Finding::default();
    findings.iter().for_each(|(_, finding)| _ = all.absorb(finding));
    all
}
