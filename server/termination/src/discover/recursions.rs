//! Finds the recursive calls that are walks: a parameter comes back to itself over links.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use cyclens_execute::Brief;
use cyclens_facts::budgets::{FLOW_DEPTH, KNOT_FLOW_DEPTH, RECURSION_METHODS};
use cyclens_facts::escape::is_set_only_at_first;
use cyclens_facts::flow::{AccessPaths, Cursor, Fields, Flow, Flows, Source, carried, variables};
use cyclens_facts::{Code, Facts};
use cyclens_ir::{FieldId, FieldKind, Instr, MethodId, Pc, Test, Var};
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::cycles::FlowCycles;
use super::groups::{Calls, groups};
use super::hints::{awaited, declared, guards};
use super::turn::Turn;
use crate::basis::Scope;
use crate::candidate::{Candidate, Hints, Listing, links};
use crate::walk::{Guard, WalkKind};

/// In a recursion through more methods than this, a call that only passes the cursor on gets no verdict of its own.
const LISTED: usize = 6;

type Param = (MethodId, Var);

/// At the call `pc`, the parameter `from` leads over `fields` to the argument at `position`, for each of `callees`.
struct Step {
    pc: Pc,
    from: Param,
    position: usize,
    fields: Fields,
    callees: Arc<[MethodId]>,
}

impl Step {
    fn targets(&self) -> impl Iterator<Item = Param> + Clone {
        self.callees.iter().map(|&callee| (callee, Var::at(self.position)))
    }

    fn cursor(&self) -> Cursor {
        Cursor::Argument { from: self.from.1, position: self.position }
    }

    /// All that is loaded on the cycle that it lies on.
    fn on<'c>(&self, cycles: &'c FlowCycles<Param>) -> Option<&'c Fields> {
        self.targets().find_map(|to| cycles.fields(self.from, to))
    }
}

fn cycles(steps: &[Step]) -> FlowCycles<Param> {
    FlowCycles::new(steps.iter().flat_map(|step| step.targets().map(move |to| (step.from, to, &step.fields))))
}

/// The steps from the parameters of the methods in `starts`, and from each parameter that those lead to. A cycle through
/// one of the first has no others.
fn onward(starts: Vec<MethodId>, steps_of: impl Fn(&[MethodId]) -> Vec<Step>) -> Vec<Step> {
    let (mut steps, mut traced) = (steps_of(&starts), FxHashSet::from_iter(starts));
    let (mut reached, mut waiting, mut next) = (FxHashSet::default(), Vec::<Step>::new(), 0);
    while next < steps.len() {
        reached.extend(steps[next..].iter().flat_map(Step::targets));
        let callees = steps[next..].iter().flat_map(|step| step.callees.iter().copied());
        waiting.extend(steps_of(&callees.filter(|&callee| traced.insert(callee)).collect_vec()));
        next = steps.len();
        steps.extend(waiting.extract_if(.., |step| reached.contains(&step.from)));
    }
    steps.sort_by_key(|step| (step.from.0, step.pc));
    steps
}

struct Finder<'a> {
    code: &'a Code,
    facts: Option<&'a Facts>,
    flows: &'a Flows<'a>,
    calls: Calls<'a>,
    scope: &'a Scope,
    cancelled: &'a AtomicBool,
}

pub(super) fn find<'a>(
    code: &'a Code,
    facts: Option<&'a Facts>,
    flows: &'a Flows<'a>,
    scope: &'a Scope,
    cancelled: &'a AtomicBool,
) -> Vec<Candidate> {
    let finder = Finder { code, facts, flows, calls: Calls::new(code), scope, cancelled };
    let of_group = |group: Vec<MethodId>| match group.len() <= RECURSION_METHODS || facts.is_none() {
        true => finder.of_group(group),
        false => finder.of_knot(group),
    };
    let mut all = groups(finder.calls.edges(&code.calls.methods, |_, _, _| true));
    all.retain(|group| group.iter().any(|&method| scope.has(&code.program, method)));
    all.into_par_iter().flat_map_iter(of_group).collect()
}

impl Finder<'_> {
    fn steps(&self, method: MethodId, flow: &Flow, group: &[MethodId]) -> Vec<Step> {
        let (body, mut steps) = (self.code.body(method), Vec::new());
        for (pc, call) in body.calls() {
            let callees: Arc<[_]> = self
                .calls
                .targets(method, call)
                .iter()
                .copied()
                .filter(|callee| group.binary_search(callee).is_ok())
                .collect();
            let arguments = flow.arguments.get(&pc).filter(|_| !callees.is_empty()).into_iter().flatten();
            for (position, paths) in arguments.enumerate().filter(|each| body.is_reference(call.args[each.0])) {
                let sources =
                    carried(paths).filter(|each| self.facts.is_some() || paths.contains_key(&Source::Variable(each.0)));
                let step = |(from, fields): (Var, &Fields)| Step {
                    pc,
                    from: (method, from),
                    position,
                    fields: fields.clone(),
                    callees: callees.clone(),
                };
                steps.extend(sources.map(step));
            }
        }
        steps
    }

    /// Too many methods call each other to be proved together. Its parts are the methods that pass one cursor round,
    /// and the recursions within each class. A call in neither is listed as it is.
    fn of_knot(&self, knot: Vec<MethodId>) -> Vec<Candidate> {
        let _span = tracing::debug_span!("knot", methods = knot.len()).entered();
        // Among so many methods, texts and the platform's calls would carry every cursor everywhere.
        let (program, all) = (&self.code.program, self.code.surroundings());
        let is_object = |(method, var): Param| {
            self.code.body(method).local(var).ty.class().is_some_and(|class| !program.classes[&class].is_value)
        };
        let is_definite = |step: &Step| {
            let is_direct = matches!(&self.code.body(step.from.0).instrs[step.pc], Instr::Call(call) if !self.calls.is_open(step.from.0, call));
            is_direct
                && is_object(step.from)
                && step.from.1.index() + 1 < self.code.body(step.from.0).params
                && !step.fields.contains(&all.unseen)
        };
        let inner = groups(self.calls.edges(&knot, |caller, call, _| !self.calls.is_open(caller, call)))
            .into_iter()
            .flatten()
            .sorted()
            .collect_vec();
        let steps = |&method: &MethodId| self.steps(method, &self.flows.of_method(method, KNOT_FLOW_DEPTH), &inner);
        let is_wanted = |method: &MethodId| matches!(self.scope, Scope::All) || self.scope.has(program, *method);
        let of_methods = |methods: &[MethodId]| {
            let methods = methods.par_iter().filter(|_| !self.cancelled.load(Relaxed));
            methods.flat_map_iter(steps).filter(is_definite).collect()
        };
        let steps = onward(inner.iter().copied().filter(is_wanted).collect(), of_methods);
        let cycles = cycles(&steps);
        let passing =
            cycles.moving().into_iter().map(|params| params.iter().map(|param| param.0).dedup().collect_vec());
        let (small, large): (Vec<_>, Vec<_>) = passing.unique().partition(|part| part.len() <= RECURSION_METHODS);
        let is_near = |caller, _: &_, callee| self.calls.nest(caller) == self.calls.nest(callee);
        let parts = small.into_iter().chain(groups(self.calls.edges(&knot, is_near))).unique();
        let parts = parts.filter(|part| part.iter().any(is_wanted)).collect_vec();
        let mut found: Vec<_> = parts.into_par_iter().flat_map_iter(|part| self.of_group(part)).collect();
        // So large a cycle joins much that never meets. A call counts if it leads to an object of the kind that it started
        // from, as a visitor's does, or if its callee passes the cursor straight back.
        let back: FxHashSet<_> = steps.iter().flat_map(|step| step.targets().map(|to| (step.from, to))).collect();
        let is_structural = |step: &Step| {
            let body = self.code.body(step.from.0);
            let Instr::Call(call) = &body.instrs[step.pc] else { return false };
            let classes = body.local(step.from.1).ty.class().zip(body.local(call.args[step.position]).ty.class());
            let are_kin = |a, b| {
                program.ancestors(a).any(|each| !program.classes[&each].is_platform && program.is_subclass(b, each))
                    || a == b
            };
            classes.is_some_and(|(from, to)| are_kin(from, to))
                || step.targets().any(|to| back.contains(&(to, step.from)))
        };
        for group in large.into_iter().map(Arc::<[MethodId]>::from) {
            let is_own = |step: &&Step| {
                !step.fields.is_empty()
                    && group.binary_search(&step.from.0).is_ok()
                    && step.on(&cycles).is_some()
                    && is_structural(step)
            };
            for ((method, pc), steps) in &steps.iter().filter(is_own).chunk_by(|step| (step.from.0, step.pc)) {
                let cursors = steps
                    .map(|step| (step.cursor(), declared(self.code, &step.fields)))
                    .unique_by(|each| each.0)
                    .collect_vec();
                let listing = self.listing((method, pc), &cursors);
                found.push(Candidate {
                    group: group.clone(),
                    listing,
                    ..Candidate::stray(method, WalkKind::Recursion(pc), cursors)
                });
            }
        }
        found
    }

    fn of_group(&self, group: Vec<MethodId>) -> Vec<Candidate> {
        if self.cancelled.load(Relaxed) {
            return Vec::new();
        }
        let flows: BTreeMap<_, _> =
            group.iter().map(|&method| (method, self.flows.of_method(method, FLOW_DEPTH))).collect();
        let steps = flows.iter().flat_map(|(&method, flow)| self.steps(method, flow, &group)).collect_vec();
        let (cycles, group, unmoved) = (cycles(&steps), Arc::from(group), self.unmoved_calls(&flows));
        let calls = steps.chunk_by(|a, b| (a.from.0, a.pc) == (b.from.0, b.pc));
        let mut found =
            calls.filter_map(|steps| self.of_call(steps, &flows[&steps[0].from.0], &cycles, &group)).collect_vec();
        // In a small mutual recursion, one method may hold the guard for all.
        let is_small = self.facts.is_none() || group.len() <= LISTED;
        let shared = found.iter().find(|walk| is_small && !walk.hints.guards.is_empty()).map(|walk| walk.method);
        for walk in found.iter_mut().filter(|walk| walk.hints.guards.is_empty()) {
            walk.hints.guards.extend(shared.filter(|&method| method != walk.method).map(Guard::In));
        }
        let brief =
            Brief { group: if group.len() <= LISTED { group.clone() } else { Arc::default() }, ..Brief::default() };
        for (method, kind) in unmoved.into_iter().map(|(method, pc)| (method, WalkKind::Recursion(pc))) {
            match found.iter_mut().find(|walk| (walk.method, walk.kind) == (method, kind)) {
                Some(walk) => walk.trial = Some(brief.clone()),
                None => {
                    found.push(Candidate { trial: Some(brief.clone()), ..Candidate::stray(method, kind, Vec::new()) })
                }
            }
        }
        found
    }

    /// The calls on a cycle that may come round with nothing changed: none is on a successor of its receiver, and
    /// none counts, takes an item or follows a link in the place of one of its own parameters.
    fn unmoved_calls(&self, flows: &BTreeMap<MethodId, Flow>) -> Vec<(MethodId, Pc)> {
        let mut edges = Vec::new();
        for (&method, flow) in flows.iter().filter(|_| self.facts.is_some()) {
            let body = self.code.body(method);
            for (pc, call) in body.calls() {
                let moves = |(position, paths): (usize, &AccessPaths)| {
                    let (arg, is_receiver) =
                        (call.args[position], position == 0 && self.code.program.methods[&call.callee].has_receiver);
                    let own = variables(paths).filter(|(var, _)| var.index() == position || is_receiver).collect_vec();
                    let is_passed_on =
                        paths.iter().all(|(source, fields)| matches!(source, Source::Variable(_)) && fields.is_empty());
                    if call.callee == method {
                        let is_tested = |vars: &[Var], counts: fn(&Test) -> bool| {
                            let reads = |paths: &AccessPaths| {
                                vars.iter().all(|&var| paths.contains_key(&Source::Variable(var)))
                            };
                            flow.tested.values().any(|(test, paths)| counts(test) && reads(paths))
                        };
                        let (own, is_plain) = (
                            Var::at(position),
                            body.local(arg).ty.class().is_none_or(|class| self.code.program.classes[&class].is_value),
                        );
                        // `if (a.isAfter(b)) return f(b, a)` puts them in order.
                        let is_ordered = variables(paths).any(|(from, _)| {
                            from != own && is_tested(&[from, own], |test| matches!(test, Test::NonZero(_)))
                        });
                        let is_global = |source: &Source| match *source {
                            Source::Variable(var) => var.index() + 1 == body.params,
                            Source::Field(field) => self.code.program.fields[&field].is_static,
                            _ => false,
                        };
                        let is_constant = paths.keys().all(is_global);
                        // A depth or a prefix that no test reads stops nothing.
                        let is_idle = is_plain && !is_tested(&[own], |_| true);
                        // Another value may happen to be the same, but then the code hardly means to pass it.
                        return is_ordered
                            || !(is_passed_on || is_constant || is_idle || (arg == own && body.is_reference(arg)));
                    }
                    let items = self.code.surroundings().items;
                    if body.is_reference(arg) && variables(paths).any(|(_, fields)| fields.contains(&items)) {
                        return true;
                    }
                    let is_changed =
                        paths.contains_key(&Source::Arithmetic) || own.iter().all(|each| !each.1.is_empty());
                    (body.local(arg).name.is_none() || is_receiver) && !own.is_empty() && is_changed
                };
                if flow.arguments.get(&pc).is_some_and(|all| !all.iter().enumerate().any(moves)) {
                    let callees = self.calls.targets(method, call);
                    edges.extend(
                        callees.iter().filter(|callee| flows.contains_key(callee)).map(|&callee| (method, pc, callee)),
                    );
                }
            }
        }
        let cycles = groups(edges.iter().map(|edge| (edge.0, edge.2)));
        let is_short = |from, to| {
            from == to
                || cycles.iter().any(|cycle| cycle.len() <= LISTED && cycle.contains(&from) && cycle.contains(&to))
        };
        edges.into_iter().filter(|edge| is_short(edge.0, edge.2)).map(|edge| (edge.0, edge.1)).dedup().collect()
    }

    fn listing(&self, (method, pc): (MethodId, Pc), cursors: &[(Cursor, Vec<FieldId>)]) -> Listing {
        let (program, body) = (&self.code.program, self.code.body(method));
        let (Some(facts), Instr::Call(call)) = (self.facts, &body.instrs[pc]) else { return Listing::Always };
        let kind = |field: &FieldId| program.fields[field].kind;
        // The result of an unseen getter has no type, so any overload may be meant.
        let mut before =
            body.instrs[..pc].iter().rev().take_while(|instr| !matches!(instr, Instr::Jump(_) | Instr::Foreign { .. }));
        if links(cursors).iter().any(|field| kind(field) == FieldKind::Step)
            && before.any(|instr| matches!(instr, Instr::Branch { test: Test::Any, .. }))
        {
            return Listing::IfItHangs;
        }
        let (caller, declared) =
            (&program.methods[&method], call.args.first().and_then(|&own| body.local(own).ty.class()));
        let is_wider =
            caller.owner.zip(declared).is_some_and(|(own, wider)| own != wider && program.is_subclass(own, wider));
        let is_fixed = |field: &FieldId| {
            matches!(kind(field), FieldKind::Open | FieldKind::Sealed | FieldKind::Capture)
                && (kind(field) == FieldKind::Capture || is_set_only_at_first(facts, *field))
        };
        let is_wrapped = |(cursor, fields): &(Cursor, Vec<_>)| {
            *cursor == Cursor::Argument { from: Var(0), position: 0 }
                && !fields.is_empty()
                && fields.iter().all(is_fixed)
        };
        let forwards =
            call.dispatched && caller.has_receiver && is_wider && program.methods[&call.callee].name == caller.name;
        if forwards && cursors.iter().any(is_wrapped) { Listing::Delegation } else { Listing::Always }
    }

    /// `steps` are those of one call.
    fn of_call(
        &self,
        steps: &[Step],
        flow: &Flow,
        cycles: &FlowCycles<Param>,
        group: &Arc<[MethodId]>,
    ) -> Option<Candidate> {
        let (code, (method, pc), is_open) = (self.code, (steps[0].from.0, steps[0].pc), self.facts.is_some());
        let body = code.body(method);
        let turn = Turn {
            body,
            flow,
            surroundings: code.program.surroundings.as_ref(),
            code: 0..body.instrs.len(),
            goal: pc,
            next: body.vars().zip(flow.arguments[&pc].iter().cloned()).collect(),
            calls_itself: group.len() == 1,
        };
        // Those that this very call moves come first. Those that nothing moves count only if it waits on them alone.
        let on_cycle = steps.iter().filter_map(|step| Some((step.fields.is_empty(), step.cursor(), step.on(cycles)?)));
        let (moving, still): (Vec<_>, Vec<_>) = on_cycle.sorted().partition(|each| !each.2.is_empty());
        let waits = awaited(flow, &turn.exits()).into_iter().map(Source::Variable).collect_vec();
        let cursors = match moving.is_empty() && !is_open {
            true => still.into_iter().filter(|each| waits.contains(&each.1.source())).collect(),
            false => moving,
        };
        let only_passes = cursors.iter().all(|each| each.0);
        if cursors.is_empty() || (is_open && group.len() > LISTED && only_passes) {
            return None;
        }
        let unmoved = only_passes && (group.len() == 1 || cursors.iter().all(|each| each.2.is_empty()));
        let cursors = cursors
            .into_iter()
            .unique_by(|each| each.1)
            .map(|(_, cursor, fields)| (cursor, declared(code, fields)))
            .collect_vec();
        let (all, read, walked) =
            (cursors.iter().map(|&(cursor, _)| cursor).collect_vec(), turn.read(&[]), links(&cursors));
        let change = read.iter().filter_map(|&source| turn.guard_on(source, &walked)).min();
        let passed_on = |(&var, next): (&Var, &AccessPaths)| {
            !read.contains(&Source::Variable(var)) || next.keys().eq([&Source::Variable(var)])
        };
        let idle = unmoved && change.is_none() && !turn.stores_references() && turn.next.iter().all(passed_on);
        // The place of an iterator is new on each level.
        let is_modelled = |guard: &Guard| matches!(guard, Guard::Mark(field) | Guard::CounterField(field) if code.program.fields[field].kind == FieldKind::Library);
        let hints = Hints {
            guards: guards(&turn, &cursors).into_iter().filter(|guard| !is_modelled(guard)).collect(),
            awaited: all.clone(),
            watched: all,
            stirring: BTreeSet::from_iter((!idle).then_some(pc)),
            change,
            always_moves: true,
            ..Hints::default()
        };
        let own = steps
            .iter()
            .filter(|step| step.on(cycles).is_some())
            .map(|step| (step.cursor(), declared(code, &step.fields)));
        let listing = self.listing((method, pc), &own.collect_vec());
        Some(Candidate {
            group: group.clone(),
            listing,
            hints,
            ..Candidate::stray(method, WalkKind::Recursion(pc), cursors)
        })
    }
}
