//! Finds the walks of a program, with their cursors and their guards.

use std::collections::{BTreeMap, BTreeSet};

use cyclens_ir::{FieldId, Loop, MethodId, Pc, Test, Var};
use itertools::{Itertools, iproduct};

use super::circuits::{Circuits, Fields};
use super::flow::{Flow, Flows, Source, Trails, variables};
use super::guards::Turn;
use super::{Cursor, Guard, WalkKind};
use crate::code::Code;

/// More cursors than this are not followed.
const CURSORS: usize = 8;

/// A walk that is not judged yet.
pub(crate) struct Candidate {
    pub method: MethodId,
    pub kind: WalkKind,
    /// Each with the fields that it follows. Never empty.
    pub cursors: Vec<(Cursor, Vec<FieldId>)>,
    pub(super) hints: Hints,
}

impl Candidate {
    /// All the fields that its verdict is about.
    pub(crate) fn followed(&self) -> Vec<FieldId> {
        links(&self.cursors).into_iter().chain(self.hints.worklist.iter().flatten().copied()).sorted().dedup().collect()
    }
}

/// The fields that `cursors` follow, or are.
fn links(cursors: &[(Cursor, Vec<FieldId>)]) -> Vec<FieldId> {
    let own = cursors
        .iter()
        .filter_map(|(cursor, _)| if let Source::Field(field) = cursor.source() { Some(field) } else { None });
    cursors.iter().flat_map(|(_, fields)| fields).copied().chain(own).collect()
}

/// What the flow of values says of a walk, for when it is not proved.
#[derive(Default)]
pub(super) struct Hints {
    /// Empty unless every turn passes one of them.
    pub guards: Vec<Guard>,
    /// The cursors that an exit reads.
    pub awaited: Vec<Cursor>,
    /// The cursors that any branch reads.
    pub watched: Vec<Cursor>,
    /// The instructions that change something else that a branch reads.
    pub stirring: BTreeSet<Pc>,
    /// What they change, as a guard.
    pub change: Option<Guard>,
    /// The branches at which a turn may skip moving the cursors, each with the way that it then takes.
    pub bypasses: Vec<(Pc, Pc)>,
    /// The fields that it follows from the items of a list of pending work.
    pub worklist: Option<Vec<FieldId>>,
    /// The cursors that a turn may set to something else than a successor.
    pub restarted: Vec<Cursor>,
    pub stores_references: bool,
    /// It compares references, which can tell it where it came from.
    pub compares: bool,
}

pub(crate) fn candidates(code: &Code) -> Vec<Candidate> {
    let (flows, mut found) = (Flows::new(code), Vec::new());
    for &method in &code.methods {
        for (index, &each) in code.body(method).loops.iter().enumerate() {
            found.extend(of_loop(code, (method, index), each, &flows.of_loop(method, each.head, each.end)));
        }
    }
    for group in code.groups.iter().filter(|group| code.recurses(group[0])) {
        found.extend(of_recursion(code, &group.iter().map(|&method| (method, flows.of_method(method))).collect()));
    }
    found.sort_by_key(|walk| (walk.method, walk.kind));
    found
}

fn declared(code: &Code, fields: &Fields) -> Vec<FieldId> {
    fields.iter().copied().sorted_by_key(|field| code.program.fields.get_index_of(field)).collect()
}

/// The variables that the references tested at `exits` come from.
fn awaited(flow: &Flow, exits: &[Pc]) -> Vec<Var> {
    let tests = exits.iter().filter_map(|pc| flow.tested.get(pc)).filter(|(test, _)| !matches!(test, Test::NonZero(_)));
    tests.flat_map(|(_, trails)| variables(trails)).map(|(var, _)| var).unique().collect()
}

/// The guards of `turn`, if no turn gets round them.
fn guards(turn: &Turn, cursors: &[(Cursor, Vec<FieldId>)]) -> Vec<Guard> {
    let walked = links(cursors);
    let moving =
        cursors.iter().filter(|(_, fields)| !fields.is_empty()).map(|(cursor, _)| cursor.source()).collect_vec();
    let (tests, guards): (BTreeSet<Pc>, Vec<Guard>) =
        turn.guards(&walked, |trails| moving.iter().any(|source| trails.contains_key(source))).into_iter().unzip();
    guards.into_iter().filter(|_| turn.always_passes(&tests)).sorted().dedup().collect()
}

fn of_loop(code: &Code, (method, index): (MethodId, usize), each: Loop, flow: &Flow) -> Option<Candidate> {
    let (program, body) = (&code.program, code.body(method));
    let turn = Turn {
        body,
        flow,
        code: each.head..each.end,
        goal: each.head,
        next: flow.next_turn.clone(),
        calls_itself: false,
    };
    let next = flow.next_turn.iter().filter(|&(&var, _)| body.is_reference(var)).collect_vec();
    let circuits = Circuits::new(
        next.iter().flat_map(|&(&to, trails)| variables(trails).map(move |(from, fields)| (from, to, fields))),
    );
    let moving = next.iter().filter_map(|&(&var, _)| Some((Cursor::Variable(var), circuits.fields(var, var)?.clone())));
    let mut cursors = moving.filter(|(_, fields)| !fields.is_empty()).collect_vec();

    // A field that the exits read is a cursor if the loop moves it, as a link of each variable that has it.
    let exits = turn.exits();
    let exit_reads: BTreeSet<Source> = turn.sources(&exits).collect();
    for &source in &exit_reads {
        let Source::Field(field) = source else { continue };
        let moved =
            flow.summary.stored.get(&field).and_then(|stored| stored.get(&source)).filter(|fields| !fields.is_empty());
        let Some(fields) = moved else { continue };
        let has_field = |var: Var| {
            body.local(var).ty.class().is_some_and(|class| program.is_subclass(class, program.fields[&field].owner))
        };
        let bases = next
            .iter()
            .map(|&(&var, _)| var)
            .filter(|&var| exit_reads.contains(&Source::Variable(var)) && has_field(var));
        let links = bases
            .map(|base| (Cursor::Link(base, field), fields | circuits.fields(base, base).unwrap_or(fields)))
            .collect_vec();
        cursors.extend(if links.is_empty() { vec![(Cursor::Field(field), fields.clone())] } else { links });
    }
    // With nothing that moves, it is still a walk if it waits on a reference.
    if cursors.is_empty() {
        cursors.extend(awaited(flow, &exits).into_iter().map(|var| (Cursor::Variable(var), Fields::new())));
    }
    let cursors = cursors.iter().take(CURSORS).map(|(cursor, fields)| (*cursor, declared(code, fields))).collect_vec();
    cursors.first()?;

    let vars = cursors
        .iter()
        .filter_map(|&(cursor, _)| if let Cursor::Variable(var) = cursor { Some(var) } else { None })
        .collect_vec();
    let read = turn.read(&vars);
    let among = |sources: &BTreeSet<Source>| {
        let all = cursors.iter().map(|&(cursor, _)| cursor);
        Some(all.clone().filter(|cursor| sources.contains(&cursor.source())).collect_vec())
            .filter(|some| !some.is_empty())
            .unwrap_or(all.collect())
    };
    let walked = links(&cursors);
    let (stirring, watched) = (turn.stirring(&read, &vars), among(&read));
    let restarts = |&var: &Var| variables(&flow.next_turn[&var]).any(|(from, _)| circuits.fields(from, var).is_none());
    let hints = Hints {
        guards: guards(&turn, &cursors),
        awaited: among(&exit_reads),
        change: stirring.values().filter_map(|&source| turn.guard_on(source, &walked)).min(),
        stirring: stirring.into_keys().collect(),
        bypasses: turn.bypasses(&watched.iter().map(|cursor| cursor.source()).collect_vec()),
        watched,
        worklist: worklist(code, flow, &walked),
        restarted: vars
            .iter()
            .copied()
            .filter(|var| flow.next_turn.contains_key(var) && restarts(var))
            .map(Cursor::Variable)
            .collect(),
        stores_references: turn.stores_references(),
        compares: flow.summary.compares,
    };
    Some(Candidate { method, kind: WalkKind::Loop(index), cursors, hints })
}

/// An item is taken from a field that holds pending work, and what it leads to is put back in such a field.
fn worklist(code: &Code, flow: &Flow, walked: &[FieldId]) -> Option<Vec<FieldId>> {
    let stored = flow.summary.stored.iter().map(|(&field, trails)| (Source::Field(field), trails));
    let values =
        stored.chain(flow.next_turn.iter().map(|(&var, trails)| (Source::Variable(var), trails))).collect_vec();
    // An item's trail from the list that held it says nothing of what the item leads to.
    let items = flow.summary.stored.keys().filter(|&&field| code.program.fields[&field].ty.class().is_some());
    items.copied().filter(|item| !walked.contains(item)).find_map(|item| {
        let steps =
            values.iter().flat_map(|&(to, trails)| trails.iter().map(move |(&from, fields)| (from, to, fields)));
        let circuits = Circuits::new(steps.filter(|(_, _, fields)| !fields.contains(&item)));
        let fields = circuits.fields(Source::Field(item), Source::Field(item)).filter(|fields| !fields.is_empty())?;
        let cell = code.program.fields[&item].owner;
        fields.iter().all(|field| code.program.fields[field].owner != cell).then(|| declared(code, fields))
    })
}

fn of_recursion(code: &Code, group: &BTreeMap<MethodId, Flow>) -> Vec<Candidate> {
    // Each way in which a parameter becomes a parameter of a recursive callee.
    let mut steps = Vec::new();
    for (&method, flow) in group {
        let body = code.body(method);
        for (pc, call) in body.calls() {
            let callees = code.targets(method, call).into_iter().filter(|&callee| code.is_recursive(method, callee));
            for (callee, (position, trails)) in
                iproduct!(callees, flow.arguments.get(&pc).into_iter().flatten().enumerate())
            {
                let sources = variables(trails).filter(|_| body.is_reference(call.args[position]));
                steps.extend(sources.map(|(from, fields)| (pc, (method, from), (callee, Var::at(position)), fields)));
            }
        }
    }
    let circuits = Circuits::new(steps.iter().map(|&(_, from, to, fields)| (from, to, fields)));

    let mut found = Vec::new();
    for ((method, pc), steps) in steps.iter().into_group_map_by(|step| (step.1.0, step.0)) {
        let (body, flow) = (code.body(method), &group[&method]);
        let next: BTreeMap<Var, Trails> = body.vars().zip(flow.arguments[&pc].iter().cloned()).collect();
        let turn = Turn { body, flow, code: 0..body.instrs.len(), goal: pc, next, calls_itself: group.len() == 1 };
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
        let stirring = BTreeSet::from_iter((!idle).then_some(pc));
        let hints = Hints {
            guards: guards(&turn, &cursors),
            awaited: all.clone(),
            watched: all,
            stirring,
            change,
            ..Hints::default()
        };
        found.push(Candidate { method, kind: WalkKind::Recursion(pc), cursors, hints });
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
