//! Finds the walks of a program, with their cursors and their guards.

use std::collections::BTreeSet;

use cyclens_ir::{FieldId, FieldKind, Instr, Loop, MethodId, Pc, Test, Var};
use itertools::Itertools;
use rayon::prelude::*;

use super::candidate::{Candidate, Hints, links};
use super::circuits::{Circuits, Fields};
use super::find_recursions::{of_recursion, recursions};
use super::flow::{Flow, Tracer};
use super::guards::Turn;
use super::summaries::{DEPTH, Summaries};
use super::suspects::Suspects;
use super::trails::{Source, Trails, variables};
use super::{Cursor, Guard, WalkKind};
use crate::code::Code;

/// More cursors than this are not followed.
const CURSORS: usize = 8;

pub(crate) fn candidates(code: &Code) -> Vec<Candidate> {
    let (summaries, suspects) = (Summaries::new(code), &Suspects::new(code));
    let tracer = |method| Tracer { code, summaries: &summaries, method, depth: DEPTH };
    let loops = code.methods.par_iter().flat_map_iter(|&method| {
        code.body(method).loops.iter().enumerate().filter_map(move |(index, &each)| {
            let tracer = Tracer { depth: suspects.depth(method, each)?, ..tracer(method) };
            of_loop(code, (method, index), each, &tracer.turn(each.head, each.end))
        })
    });
    let recursions = recursions(code).into_par_iter().flat_map_iter(|group| {
        of_recursion(code, &group.into_iter().map(|method| (method, tracer(method).whole())).collect())
    });
    let mut found: Vec<_> = loops.chain(recursions).collect();
    found.sort_by_key(|walk| (walk.method, walk.kind));
    found
}

/// Whether one of `fields` is a step through code that is not followed.
pub(super) fn leaves_the_heap(code: &Code, fields: &Fields) -> bool {
    fields.iter().any(|field| code.program.fields[field].kind == FieldKind::Step)
}

pub(super) fn declared(code: &Code, fields: &Fields) -> Vec<FieldId> {
    fields.iter().copied().sorted_by_key(|field| code.program.fields.get_index_of(field)).collect()
}

/// The variables that the references tested at `exits` come from.
pub(super) fn awaited(flow: &Flow, exits: &[Pc]) -> Vec<Var> {
    let tests = exits.iter().filter_map(|pc| flow.tested.get(pc)).filter(|(test, _)| !matches!(test, Test::NonZero(_)));
    tests.flat_map(|(_, trails)| variables(trails)).map(|(var, _)| var).unique().collect()
}

/// The guards of `turn`, if no turn gets round them.
pub(super) fn guards(turn: &Turn, cursors: &[(Cursor, Vec<FieldId>)]) -> Vec<Guard> {
    let walked = links(cursors);
    let moving =
        cursors.iter().filter(|(_, fields)| !fields.is_empty()).map(|(cursor, _)| cursor.source()).collect_vec();
    let (tests, guards): (BTreeSet<Pc>, Vec<Guard>) = turn
        .guards(turn.exits(), &walked, |trails| moving.iter().any(|source| trails.contains_key(source)))
        .into_iter()
        .unzip();
    guards.into_iter().filter(|_| turn.always_passes(&tests)).sorted().dedup().collect()
}

/// Pending work runs out if any test keeps what is done from being put back, and not only an exit.
fn guards_of_pending(code: &Code, turn: &Turn, (holder, followed): &(Var, Fields)) -> Vec<Guard> {
    let walked = followed.iter().copied().chain(turn.surroundings.map(|all| all.items)).collect_vec();
    let guards = |tests| {
        turn.guards(tests, &walked, |trails| trails.contains_key(&Source::Variable(*holder)))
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

fn of_loop(code: &Code, (method, index): (MethodId, usize), each: Loop, flow: &Flow) -> Option<Candidate> {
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
    let circuits = Circuits::new(
        next.iter().flat_map(|&(&to, trails)| variables(trails).map(move |(from, fields)| (from, to, fields))),
    );
    let moving = next.iter().filter_map(|&(&var, _)| Some((Cursor::Variable(var), circuits.fields(var, var)?.clone())));
    let mut cursors = moving.filter(|(_, fields)| !fields.is_empty()).collect_vec();

    // A field that the exits read is a cursor if the loop moves it, as a link of each variable that has it.
    let exits = turn.exits();
    let exit_reads: BTreeSet<Source> = turn.sources(&exits).collect();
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
            .and_then(|stored| stored.get(&source))
            .filter(|fields| !fields.is_empty() && !leaves_the_heap(code, fields));
        let Some(fields) = moved else { continue };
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
            .map(|base| (Cursor::Link(base, field), fields | circuits.fields(base, base).unwrap_or(fields)))
            .collect_vec();
        cursors.extend(if links.is_empty() { vec![(Cursor::Field(field), fields.clone())] } else { links });
    }
    // With nothing that moves, it is still a walk if it waits on a reference.
    let pending = pending_work(code, flow, &exit_reads);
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
    let restarts = |&var: &Var| variables(&flow.next_turn[&var]).any(|(from, _)| circuits.fields(from, var).is_none());
    let restarted = vars.iter().copied().filter(|var| flow.next_turn.contains_key(var) && restarts(var));
    let restarted = restarted.map(Cursor::Variable).collect_vec();
    let sources = watched.iter().map(|cursor| cursor.source()).collect_vec();
    let holds = |pc: Pc, next| matches!(body.instrs[pc], Instr::Branch { then, .. } if then == next);
    // Among unseen code, what it waits for is mostly another thread or the world.
    if waits && program.surroundings.is_some() {
        let comes_from_outside = |source: &Source| match source {
            Source::Field(field) => flow.summary.calls_out || program.fields[field].is_volatile,
            _ => *source == Source::Unseen,
        };
        // A cursor that starts over from the same place, as in `n = head.next`, gets nowhere.
        let is_stuck = |cursor: &Cursor| {
            restarted.contains(cursor) && matches!(*cursor, Cursor::Variable(var) if body.is_reference(var))
        };
        let advancing = watched.iter().filter(|cursor| !is_stuck(cursor)).map(|cursor| cursor.source());
        if exit_reads.iter().any(comes_from_outside)
            || turn.always_passes(&stirring.keys().copied().chain(turn.moves(&advancing.collect_vec())).collect())
        {
            return None;
        }
    }
    let hints = Hints {
        guards: pending
            .as_ref()
            .map_or_else(|| guards(&turn, &cursors), |pending| guards_of_pending(code, &turn, pending)),
        awaited: among(&exit_reads),
        change: stirring.values().filter_map(|&source| turn.guard_on(source, &walked)).min(),
        // A turn that finds no work pending is the last.
        stirring: stirring.into_keys().chain(pending.as_ref().map(|_| each.head)).collect(),
        bypasses: turn.bypasses(&sources).into_iter().map(|(pc, next)| (pc, holds(pc, next))).collect(),
        always_moves: turn.always_passes(&turn.moves(&sources)),
        tested: declared(
            code,
            &exits
                .iter()
                .filter_map(|pc| flow.tested.get(pc))
                .flat_map(|(_, trails)| trails.values().flatten().copied())
                .collect(),
        ),
        watched,
        worklist: pending.map(|(_, fields)| declared(code, &fields)).or_else(|| worklist(code, flow, &walked)),
        restarted,
        stores_references: turn.stores_references(),
        compares: flow.summary.compares,
    };
    Some(Candidate {
        method,
        kind: WalkKind::Loop(index),
        cursors,
        calls: 0..0,
        group: vec![method],
        descending: None,
        hints,
    })
}

/// A value that unseen code makes of the last one is a cursor only if the loop waits for it.
fn is_awaited(code: &Code, (cursor, fields): (Cursor, &Fields), turn: &Turn) -> bool {
    let Some(all) = &code.program.surroundings else { return true };
    let is_read = |(test, trails): &(Test, Trails)| {
        let is_direct = |way: &Fields| {
            !matches!(test, Test::NonZero(_)) && (!way.contains(&all.lookup) && way.difference(fields).next().is_none())
        };
        trails.get(&cursor.source()).is_some_and(|way| !fields.contains(&all.unseen) || is_direct(way))
    };
    turn.exits().iter().filter_map(|pc| turn.flow.tested.get(pc)).any(is_read)
}

/// It takes an item from a collection, and puts back what that leads to. Gives the variable that leads to the
/// collection, and the fields that it follows from an item.
fn pending_work(code: &Code, flow: &Flow, exit_reads: &BTreeSet<Source>) -> Option<(Var, Fields)> {
    let items = code.program.surroundings.as_ref()?.items;
    let puts = flow.put.values().filter(|(row, _)| flow.taken.values().any(|taken| taken == row));
    let steps = puts.flat_map(|(row, item)| {
        variables(row).filter_map(move |(holder, to_row)| {
            let mut fields = item.get(&Source::Variable(holder)).filter(|fields| fields.contains(&items))? - to_row;
            let is_row = |field: &FieldId| {
                *field != items
                    && code.program.fields[field].ty.class().is_some_and(|class| code.program.has_rows(class))
            };
            if !fields.iter().any(is_row) {
                fields.remove(&items);
            }
            Some((holder, fields))
        })
    });
    let mut steps =
        steps.filter(|(holder, fields)| !fields.is_empty() && exit_reads.contains(&Source::Variable(*holder)));
    let (holder, first) = steps.next()?;
    Some((holder, steps.fold(first, |all, (_, fields)| &all | &fields)))
}

/// An item is taken from a field that holds pending work, and what it leads to is put back in such a field.
fn worklist(code: &Code, flow: &Flow, walked: &[FieldId]) -> Option<Vec<FieldId>> {
    let stored = flow.summary.stored.iter().map(|(&field, trails)| (Source::Field(field), trails));
    let values =
        stored.chain(flow.next_turn.iter().map(|(&var, trails)| (Source::Variable(var), trails))).collect_vec();
    // An item's trail from the list that held it says nothing of what the item leads to.
    let items = flow.summary.stored.keys().filter(|&field| {
        code.program.fields[field].ty.class().is_some() && code.program.fields[field].kind != FieldKind::Items
    });
    items.copied().filter(|item| !walked.contains(item)).find_map(|item| {
        let steps =
            values.iter().flat_map(|&(to, trails)| trails.iter().map(move |(&from, fields)| (from, to, fields)));
        let circuits = Circuits::new(steps.filter(|(_, _, fields)| !fields.contains(&item)));
        let fields = circuits
            .fields(Source::Field(item), Source::Field(item))
            .filter(|fields| !fields.is_empty() && !leaves_the_heap(code, fields))?;
        let cell = code.program.fields[&item].owner;
        fields.iter().all(|field| code.program.fields[field].owner != cell).then(|| declared(code, fields))
    })
}
