//! Loops that keep a list of pending work, and the fields that they follow from its items.

use cyclens_facts::flow::{AccessPaths, Cursor, Fields, Flow, Source, variables};
use cyclens_facts::{Code, Facts};
use cyclens_ir::{FieldId, FieldKind, Instr, MethodId, Pc, Test, Var};
use itertools::Itertools;

use super::cycles::FlowCycles;
use super::hints::{declared, leaves_the_heap};
use super::turn::Turn;
use crate::blame::fills;

/// A collection, as the variable that leads to it and the fields on the way.
type Row<'a> = (Var, &'a Fields);

/// The loop waits for a collection to run out, and adds what an item of that leads to. Gives the variable that leads
/// to the collection, and the fields that it follows from an item.
pub(super) fn pending_work(facts: &Facts, method: MethodId, turn: &Turn, is_counted: bool) -> Option<(Var, Fields)> {
    let (program, all, flow) = (&facts.code.program, facts.surroundings(), turn.flow);
    let (items, goes_on) = (all.items, turn.leading_to([turn.goal]));
    let exits = turn.exits();
    let is_awaited = |&(holder, to_row): &Row| {
        let leads_there = |paths: &AccessPaths| paths.get(&Source::Variable(holder)).is_some_and(|way| way == to_row);
        let is_taken = flow.taken.values().flatten().any(leads_there);
        let waits = |(test, paths): &(Test, AccessPaths)| {
            let reads = paths.get(&Source::Variable(holder)).is_some_and(|way| to_row.difference(way).next().is_none());
            // Whether it holds some key says nothing of how much is left in it.
            let has_key = variables(paths)
                .any(|(var, way)| way.contains(&all.lookup) || (var != holder && turn.body.is_reference(var)));
            let counts = matches!(test, Test::NonZero(_)) && !has_key;
            (reads && is_taken) || (counts && leads_there(paths))
        };
        turn.body.is_reference(holder) && exits.iter().filter_map(|pc| flow.tested.get(pc)).any(waits)
    };
    // What a callee does to its caches is no part of a loop that counts its turns.
    let is_own = |pc: Pc| !is_counted || matches!(turn.body.instrs[pc], Instr::Items { .. });
    let put = flow.put.iter().filter(|&(&pc, _)| goes_on[pc] && is_own(pc)).flat_map(|(_, put)| put);
    let steps = put.flat_map(|(row, item)| {
        variables(row).filter(is_awaited).filter_map(move |(holder, to_row)| {
            let is_from_row = |fields: &&Fields| fields.contains(&items) && to_row.difference(fields).next().is_none();
            let mut fields = item.get(&Source::Variable(holder)).filter(is_from_row)? - to_row;
            let is_row = |field: &FieldId| {
                *field != items && program.fields[field].ty.class().is_some_and(|class| program.has_rows(class))
            };
            if !fields.iter().any(is_row) {
                fields.remove(&items);
            }
            Some((holder, fields))
        })
    });
    let seen = steps.filter(|(_, fields)| !fields.is_empty()).reduce(|all, (_, more)| (all.0, &all.1 | &more));
    seen.or_else(|| {
        let mut drained = flow.taken.values().flatten().flat_map(variables).filter(is_awaited);
        let (holder, _) = drained.find(|&row| !is_counted && is_refilled_afar(facts, method, turn, row))?;
        Some((holder, Fields::from_iter([all.unseen])))
    })
}

/// Whether the loop hands an item and the owner of its row to a call that the flow has not followed to its end, and
/// that leads to a method which adds to the row.
fn is_refilled_afar(facts: &Facts, method: MethodId, turn: &Turn, (holder, to_row): Row) -> bool {
    let (code, Ok(&field)) = (&facts.code, to_row.iter().exactly_one()) else { return false };
    let is_handed = |pc: &Pc| {
        let ways = || turn.flow.arguments[pc].iter().filter_map(|paths| paths.get(&Source::Variable(holder)));
        ways().any(|way| way.is_empty())
            && ways().any(|way| way.contains(&field) && way.contains(&facts.surroundings().items))
    };
    let is_partial = |pc: &Pc| turn.flow.writes.get(pc).is_some_and(|written| written.contains(&Source::Anything));
    let goes_on = turn.leading_to([turn.goal]);
    let calls = turn
        .body
        .calls()
        .filter(|(pc, _)| goes_on[*pc] && is_partial(pc) && !turn.flow.guessed.contains(pc) && is_handed(pc));
    let callees = calls.flat_map(|(_, call)| code.targets(method, call)).collect_vec();
    !callees.is_empty() && {
        let fillers = facts.effects.users(field).iter().filter(|&&user| fills(code, user, field).next().is_some());
        let reach = code.calls.reaching(fillers.copied());
        callees.into_iter().any(|callee| code.calls.is_in(&reach, Some(callee)))
    }
}

/// A search by levels: the cursor is a collection, and each turn makes the next from its items.
pub(super) fn next_level(code: &Code, flow: &Flow, cursors: &[(Cursor, Vec<FieldId>)]) -> Option<Vec<FieldId>> {
    let items = code.program.surroundings.as_ref()?.items;
    let is_level = |var: &Var| flow.next_turn.get(var).is_some_and(|paths| paths.contains_key(&Source::Made));
    let level = cursors.iter().find(|(cursor, fields)| {
        matches!(cursor, Cursor::Variable(var) if is_level(var)) && fields.contains(&items) && fields.len() > 1
    });
    Some(level?.1.clone())
}

/// An item is taken from a field that holds pending work, and what it leads to is put back in such a field.
pub(super) fn worklist(code: &Code, flow: &Flow, walked: &[FieldId]) -> Option<Vec<FieldId>> {
    let stored = flow.summary.stored.iter().map(|(&field, paths)| (Source::Field(field), paths));
    let values = stored.chain(flow.next_turn.iter().map(|(&var, paths)| (Source::Variable(var), paths))).collect_vec();
    // An item's trail from the list that held it says nothing of what the item leads to.
    let items = flow.summary.stored.keys().filter(|&field| {
        code.program.fields[field].ty.class().is_some() && code.program.fields[field].kind != FieldKind::Items
    });
    // In Java a turn's calls move much else, so the item must be in an object that the cursor goes through.
    let program = &code.program;
    let is_in_cell = |item: &FieldId| {
        let holds = |link: &FieldId| program.is_subclass(program.fields[link].owner, program.fields[item].owner);
        program.surroundings.is_none() || walked.iter().any(holds)
    };
    items.copied().filter(|item| !walked.contains(item) && is_in_cell(item)).find_map(|item| {
        let steps = values.iter().flat_map(|&(to, paths)| paths.iter().map(move |(&from, fields)| (from, to, fields)));
        let cycles = FlowCycles::new(steps.filter(|(_, _, fields)| !fields.contains(&item)));
        let fields = cycles
            .fields(Source::Field(item), Source::Field(item))
            .filter(|fields| !fields.is_empty() && !leaves_the_heap(code, fields))?;
        let cell = code.program.fields[&item].owner;
        fields.iter().all(|field| code.program.fields[field].owner != cell).then(|| declared(code, fields))
    })
}
