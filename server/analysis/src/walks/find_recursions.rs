//! Finds the recursive calls that are walks.

use std::collections::{BTreeMap, BTreeSet};

use cyclens_ir::{MethodId, Pc, Var};
use itertools::{Itertools, iproduct};
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxBuildHasher;

use super::candidate::{Candidate, Hints, links};
use super::circuits::{Circuits, Fields};
use super::find::{awaited, declared, guards};
use super::flow::Flow;
use super::guards::Turn;
use super::trails::{Source, Trails, variables};
use super::{Cursor, Guard, WalkKind};
use crate::code::Code;

/// Among unseen code, more methods than this that call each other are no one recursion. Only the calls within
/// each top-level class then count.
const KNOT: usize = 100;

/// There, each call of a recursion through up to this many methods is a walk.
const LISTED: usize = 6;

/// The groups of methods that call each other.
pub(super) fn recursions(code: &Code) -> Vec<Vec<MethodId>> {
    let nest = |method: MethodId| code.program.methods[&method].owner.map(|owner| code.program.classes[&owner].nest);
    let untangle = |group: &Vec<MethodId>| {
        if group.len() <= KNOT || code.program.surroundings.is_none() {
            return vec![group.clone()];
        }
        let near = |&caller: &MethodId| {
            code.callees(caller).filter(move |&callee| nest(caller) == nest(callee)).map(move |callee| (caller, callee))
        };
        let calls: DiGraphMap<MethodId, (), FxBuildHasher> =
            group.iter().flat_map(near).filter(|&(caller, callee)| code.is_recursive(caller, callee)).collect();
        kosaraju_scc(&calls)
            .into_iter()
            .filter(|part| part.len() > 1 || calls.contains_edge(part[0], part[0]))
            .collect()
    };
    code.groups.iter().filter(|group| code.recurses(group[0])).flat_map(untangle).collect()
}

pub(super) fn of_recursion(code: &Code, group: &BTreeMap<MethodId, Flow>) -> Vec<Candidate> {
    // Each way in which a parameter becomes a parameter of a recursive callee.
    let (surroundings, mut steps) = (code.program.surroundings.as_ref(), Vec::new());
    for (&method, flow) in group {
        let body = code.body(method);
        for (pc, call) in body.calls() {
            let callees = code.targets(method, call).into_iter().filter(|callee| group.contains_key(callee));
            for (callee, (position, trails)) in
                iproduct!(callees, flow.arguments.get(&pc).into_iter().flatten().enumerate())
            {
                // What unseen code makes of an argument, a getter aside, is no step of a walk.
                let is_step = |fields: &Fields| surroundings.is_none_or(|all| !fields.contains(&all.unseen));
                let sources =
                    variables(trails).filter(|(_, fields)| body.is_reference(call.args[position]) && is_step(fields));
                steps.extend(sources.map(|(from, fields)| (pc, (method, from), (callee, Var::at(position)), fields)));
            }
        }
    }
    let circuits = Circuits::new(steps.iter().map(|&(_, from, to, fields)| (from, to, fields)));

    let mut found = Vec::new();
    for ((method, pc), steps) in steps.iter().into_group_map_by(|step| (step.1.0, step.0)) {
        let (body, flow) = (code.body(method), &group[&method]);
        let next: BTreeMap<Var, Trails> = body.vars().zip(flow.arguments[&pc].iter().cloned()).collect();
        let turn = Turn {
            body,
            flow,
            surroundings,
            code: 0..body.instrs.len(),
            goal: pc,
            next,
            calls_itself: group.len() == 1,
        };
        let on_circuit = |&(_, from, to, loaded): &(Pc, (MethodId, Var), (MethodId, Var), &Fields)| {
            Some((
                loaded.is_empty(),
                Cursor::Argument { from: from.1, position: to.1.index() },
                circuits.fields(from, to)?,
            ))
        };
        // Those that this very call moves come first. Those that nothing moves count only if it waits on them alone.
        let (moving, still): (Vec<_>, Vec<_>) =
            steps.into_iter().filter_map(on_circuit).sorted().partition(|each| !each.2.is_empty());
        let waits = awaited(flow, &turn.exits()).into_iter().map(Source::Variable).collect_vec();
        let cursors = if moving.is_empty() {
            still.into_iter().filter(|each| waits.contains(&each.1.source())).collect()
        } else {
            moving
        };
        // In a large recursion, a call that only passes the cursor on is not worth a verdict of its own.
        if surroundings.is_some() && group.len() > LISTED && cursors.iter().all(|each| each.0) {
            continue;
        }
        let unmoved =
            cursors.iter().all(|each| each.0) && (group.len() == 1 || cursors.iter().all(|each| each.2.is_empty()));
        let cursors = cursors
            .into_iter()
            .unique_by(|each| each.1)
            .map(|(_, cursor, fields)| (cursor, declared(code, fields)))
            .collect_vec();
        if cursors.is_empty() {
            continue;
        }
        let (all, read) = (cursors.iter().map(|&(cursor, _)| cursor).collect_vec(), turn.read(&[]));
        let walked = links(&cursors);
        let change = read.iter().filter_map(|&source| turn.guard_on(source, &walked)).min();
        let passed_on = |(&var, next): (&Var, &Trails)| {
            !read.contains(&Source::Variable(var)) || next.keys().eq([&Source::Variable(var)])
        };
        let idle = unmoved && change.is_none() && !turn.stores_references() && turn.next.iter().all(passed_on);
        if surroundings.is_some() && walked.is_empty() && !(idle && group.len() == 1) {
            continue;
        }
        let stirring = BTreeSet::from_iter((!idle).then_some(pc));
        let hints = Hints {
            guards: guards(&turn, &cursors),
            awaited: all.clone(),
            watched: all,
            stirring,
            change,
            always_moves: true,
            ..Hints::default()
        };
        found.push(Candidate {
            method,
            kind: WalkKind::Recursion(pc),
            cursors,
            calls: pc..pc + 1,
            group: group.keys().copied().collect(),
            descending: None,
            hints,
        });
    }
    // In a mutual recursion, one method may hold the guard for all.
    let shared = found
        .iter()
        .sorted_by_key(|walk| (walk.method, walk.kind))
        .find(|walk| !walk.hints.guards.is_empty())
        .map(|walk| walk.method);
    for walk in found.iter_mut().filter(|walk| walk.hints.guards.is_empty()) {
        walk.hints.guards.extend(shared.filter(|&method| method != walk.method).map(Guard::In));
    }
    found
}
