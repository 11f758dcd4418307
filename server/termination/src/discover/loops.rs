//! The cursors of a loop, and what its flow of values says for when it is not proved.

use std::collections::BTreeSet;

use cyclens_facts::budgets::CURSORS;
use cyclens_facts::dataflow::feeding;
use cyclens_facts::flow::{AccessPaths, Cursor, Fields, Flow, Source, carried, variables};
use cyclens_facts::{Code, Facts};
use cyclens_ir::{FieldId, FieldKind, Instr, Loop, MethodId, Pc, Test, Var};
use itertools::Itertools;

use super::chains::chain;
use super::counters::counter;
use super::cycles::FlowCycles;
use super::hints::{awaited, declared, guards, leaves_the_heap};
use super::pending::{next_level, pending_work, worklist};
use super::turn::Turn;
use crate::candidate::{Candidate, Hints, Listing, links};
use crate::walk::{Guard, WalkKind};

/// Whether a `value` that comes from the last one over `fields` is a new object that only takes over what that held:
/// an array that is copied to a longer one, or a result that is wrapped again and again.
fn is_piled_up(code: &Code, value: &AccessPaths, fields: &Fields) -> bool {
    let is_link = |field: &FieldId| {
        let field = &code.program.fields[field];
        field.kind != FieldKind::Items && field.ty.class().is_none_or(|class| !code.program.classes[&class].is_value)
    };
    code.program.surroundings.is_some() && value.contains_key(&Source::Made) && !fields.iter().any(is_link)
}

/// Pending work runs out if any test keeps what is done from being put back, and not only an exit.
fn guards_of_pending(code: &Code, turn: &Turn, (holder, followed): &(Var, Fields)) -> Vec<Guard> {
    let walked = followed.iter().copied().chain(turn.surroundings.map(|all| all.items)).collect_vec();
    let guards = |tests| {
        turn.guards(tests, &walked, |paths| paths.contains_key(&Source::Variable(*holder)))
            .into_iter()
            .map(|each| each.1)
    };
    let is_named = |var: &Var| turn.body.local(*var).name.is_some();
    let of_exits = guards(turn.exits()).filter(|guard| matches!(guard, Guard::Counter(var) if is_named(var)));
    let is_mark = |guard: &Guard| match guard {
        Guard::Mark(field) | Guard::CounterField(field) => code.program.fields[field].kind != FieldKind::Library,
        _ => *guard == Guard::Visited,
    };
    of_exits.chain(guards(turn.flow.tested.keys().copied().collect()).filter(is_mark)).sorted().dedup().collect()
}

pub(super) fn of_loop(
    code: &Code,
    facts: Option<&Facts>,
    (method, index): (MethodId, usize),
    each: Loop,
    flow: &Flow,
) -> Option<Candidate> {
    let (program, body) = (&code.program, code.body(method));
    let turn = Turn {
        body,
        flow,
        surroundings: program.surroundings.as_ref(),
        code: each.head..each.end,
        goal: each.head,
        next: flow.next_turn.clone(),
        calls_itself: false,
    };
    let next = flow.next_turn.iter().filter(|&(&var, _)| body.is_reference(var)).collect_vec();
    let (exits, is_open) = (turn.exits(), program.surroundings.is_some());
    let exit_reads: BTreeSet<Source> = turn.sources(&exits).collect();
    // What goes into a new object moves on only if the loop waits for it, as in `view = new View(view.node.next)`.
    let steps = next.iter().flat_map(|&(&to, paths)| {
        let is_awaited = is_open && exit_reads.contains(&Source::Variable(to));
        let steps = carried(paths).filter(move |&(from, _)| is_awaited || paths.contains_key(&Source::Variable(from)));
        steps.map(move |(from, fields)| (from, to, fields))
    });
    let cycles = FlowCycles::new(steps);
    let moving = next.iter().filter_map(|&(&var, paths)| {
        // A new object may also be just a default, as in `map = map.getOrDefault("parent", new HashMap<>())`.
        let is_loaded = paths.get(&Source::Variable(var)).is_some_and(|fields| !fields.is_empty())
            && exit_reads.contains(&Source::Variable(var));
        let fields = cycles.fields(var, var).filter(|fields| is_loaded || !is_piled_up(code, paths, fields))?;
        Some((Cursor::Variable(var), fields.clone()))
    });
    let mut cursors = moving.filter(|(_, fields)| !fields.is_empty()).collect_vec();

    // A field that the exits read is a cursor if the loop moves it, as a link of each variable that has it.
    let waited = awaited(flow, &exits);
    cursors.retain(|(cursor, fields)| !leaves_the_heap(code, fields) || is_awaited(code, (*cursor, fields), &turn));
    for &source in &exit_reads {
        let Source::Field(field) = source else { continue };
        if program.fields[&field].kind == FieldKind::Items || program.fields[&field].ty.class().is_none() {
            continue;
        }
        let moved = flow
            .summary
            .stored
            .get(&field)
            .filter(|stored| !stored.get(&source).is_some_and(|fields| is_piled_up(code, stored, fields)))
            .and_then(|stored| stored.get(&source))
            .filter(|fields| !fields.is_empty() && !leaves_the_heap(code, fields));
        // A summary merges what is stored in all objects, so only a link of the field's own class shows a move.
        let is_link = |link: &FieldId| {
            let (own, owner) = (program.fields[&field].ty.class(), program.fields[link].owner);
            !is_open || own.is_some_and(|own| program.is_subclass(own, owner) || program.is_subclass(owner, own))
        };
        let Some(fields) = moved.filter(|fields| fields.iter().any(is_link)) else { continue };
        let has_field = |var: Var| {
            let owner = program
                .surroundings
                .as_ref()
                .filter(|_| program.fields[&field].is_static)
                .map_or(program.fields[&field].owner, |all| all.globals);
            body.local(var).ty.class().is_some_and(|class| {
                program.is_subclass(class, owner)
                    || (program.classes[&class].is_abstract && program.is_subclass(owner, class))
            })
        };
        let bases = next
            .iter()
            .map(|&(&var, _)| var)
            .filter(|&var| exit_reads.contains(&Source::Variable(var)) && has_field(var));
        let links = bases
            .map(|base| (Cursor::Link(base, field), fields | cycles.fields(base, base).unwrap_or(fields)))
            .collect_vec();
        cursors.extend(if links.is_empty() { vec![(Cursor::Field(field), fields.clone())] } else { links });
    }
    // With nothing that moves, it is still a walk if it waits on a reference.
    let counter = is_open.then(|| counter(program, &turn)).flatten();
    let pending = facts.and_then(|facts| pending_work(facts, method, &turn, counter.is_some()));
    cursors.extend(pending.clone().map(|(holder, _)| (Cursor::Variable(holder), Fields::new())));
    let waits = cursors.is_empty();
    if waits {
        cursors.extend(waited.into_iter().map(|var| (Cursor::Variable(var), Fields::new())));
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
    let restarts = |&var: &Var| variables(&flow.next_turn[&var]).any(|(from, _)| cycles.fields(from, var).is_none());
    let restarted = vars.iter().copied().filter(|var| flow.next_turn.contains_key(var) && restarts(var));
    let restarted = restarted.map(Cursor::Variable).collect_vec();
    let sources = watched.iter().map(|cursor| cursor.source()).collect_vec();
    let holds = |pc: Pc, next| matches!(body.instrs[pc], Instr::Branch { then, .. } if then == next);
    // Among unseen code, what it waits for is mostly another thread or the world.
    let comes_from_outside = |source: &Source| match source {
        Source::Field(field) => flow.summary.calls_out || program.fields[field].is_volatile,
        _ => *source == Source::Unseen,
    };
    let is_stepless = || {
        turn.moves(&sources).is_empty()
            && !exit_reads.iter().any(comes_from_outside)
            && !turn.always_passes(&stirring.keys().copied().collect())
    };
    let listing = if waits && is_open && !(vars.iter().any(|&var| body.local(var).name.is_some()) && is_stepless()) {
        Listing::IfItHangs
    } else {
        Listing::Always
    };
    // A call may answer by the class of its receiver alone, which the flow does not show.
    let asked = feeding(body, turn.code.clone(), exits.iter().flat_map(|&pc| body.instrs[pc].operands()));
    let chain = cursors.iter().find_map(|(cursor, links)| match *cursor {
        Cursor::Variable(var) if asked[var.index()] => Some((*cursor, chain(facts?, method, &turn, (var, links))?)),
        _ => None,
    });
    let hints = Hints {
        counter,
        chain,
        guards: pending
            .as_ref()
            .map_or_else(|| guards(&turn, &cursors), |pending| guards_of_pending(code, &turn, pending)),
        awaited: among(&exit_reads),
        change: stirring.values().filter_map(|&source| turn.guard_on(source, &walked)).min(),
        // A turn that finds no work pending is the last.
        stirring: stirring.into_keys().chain(pending.as_ref().map(|_| each.head)).collect(),
        bypasses: turn.bypasses(&sources).into_iter().map(|(pc, next)| (pc, holds(pc, next))).collect(),
        always_moves: turn.always_passes(&turn.moves(&sources)),
        watched,
        worklist: pending
            .map(|(_, fields)| declared(code, &fields))
            .or_else(|| worklist(code, flow, &walked))
            .or_else(|| next_level(code, flow, &cursors)),
        restarted,
        stores_references: turn.stores_references(),
        compares: flow.summary.compares,
    };
    Some(Candidate {
        method,
        kind: WalkKind::Loop(index),
        cursors,
        calls: 0..0,
        group: [method].into(),
        listing,
        trial: None,
        hints,
    })
}

/// A value that unseen code makes of the last one is a cursor only if the loop waits for it.
fn is_awaited(code: &Code, (cursor, fields): (Cursor, &Fields), turn: &Turn) -> bool {
    let Some(all) = &code.program.surroundings else { return true };
    let is_read = |(test, paths): &(Test, AccessPaths)| {
        let is_direct = |way: &Fields| !matches!(test, Test::NonZero(_)) && way.difference(fields).next().is_none();
        paths.get(&cursor.source()).is_some_and(|way| !fields.contains(&all.unseen) || is_direct(way))
    };
    turn.exits().iter().filter_map(|pc| turn.flow.tested.get(pc)).any(is_read)
}
