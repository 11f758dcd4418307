//! What is kept of a heap at the head of a loop, and past a call.

use cyclens_ir::{FieldId, Var};
use itertools::Itertools;

use super::check::Moment;
use super::heap::{Heap, Incoming, Key, Kind, Link, Object, Region, Rest, Slot};
use crate::writers::{Broken, State, Value, require};

fn in_variables(state: &State<Heap>) -> Vec<usize> {
    state
        .held()
        .filter_map(|value| if let Value::Node(object) = value { Some(object) } else { None })
        .unique()
        .collect()
}

/// Makes the present heap the one that the invariant speaks of.
pub(super) fn commit(state: &mut State<Heap>, moment: Moment) -> Result<(), Broken> {
    let named = in_variables(state);

    // A clone that is dropped half made owns nothing.
    for at in (0..state.heap.objects.len()).filter(|at| !named.contains(at)) {
        if state.heap.objects[at].kind == Kind::Owner && state.heap.objects[at].is_private {
            state.heap.objects[at].slots.clear();
            state.heap.forget_regions();
        }
    }
    state.heap = state.heap.repaired(moment).ok_or(Broken)?;
    state.heap.forget_moved_regions();
    // Nor does a node that nothing owns and no variable names, as the old head after `head = head.next`.
    let is_lost = |heap: &Heap, at: usize| {
        let Object { kind, incoming, is_stale, .. } = heap.objects[at];
        kind == Kind::Node
            && !is_stale
            && incoming != Incoming::Any
            && !named.contains(&at)
            && heap.owners(at).is_empty()
    };
    while let Some(lost) = (0..state.heap.objects.len()).find(|&at| is_lost(&state.heap, at)) {
        state.heap.objects[lost].is_stale = true;
    }
    for each in &mut state.heap.objects {
        if each.is_stale && each.is_spent() {
            each.slots.retain(|slot| slot.is != Link::Dangling);
            each.rest = Rest::Unread;
        }
        each.slots.iter_mut().for_each(|slot| slot.was = Some(slot.is));
        each.strangers.clear();
    }
    Ok(())
}

/// Takes the slots off the list that are not `wanted`. The heap must have been committed.
fn unlist(heap: &mut Heap, wanted: impl Fn(usize, &Slot) -> bool) {
    for at in 0..heap.objects.len() {
        let (kept, lost): (Vec<Slot>, Vec<Slot>) = heap.objects[at].slots.iter().partition(|slot| wanted(at, slot));
        let incoming = if heap.objects[at].is_stale { Incoming::Stale } else { Incoming::Any };
        for slot in lost {
            heap.objects[at].rest = match (slot.is, heap.objects[at].rest) {
                (Link::Dangling, _) => Rest::Spent,
                (Link::To(_), Rest::Null) => Rest::Unread,
                (_, rest) => rest,
            };
            if let Link::To(held) = slot.is {
                heap.objects[held].incoming = heap.objects[held].incoming.max(incoming);
                heap.escape(held, &[]);
            }
        }
        heap.objects[at].slots = kept;
    }
}

/// Keeps only these objects, in this order.
fn restrict(state: &mut State<Heap>, kept: &[usize]) {
    let numbers = (0..state.heap.objects.len()).map(|at| kept.iter().position(|&each| each == at)).collect_vec();
    let renamed = |link| if let Link::To(held) = link { numbers[held].map(Link::To) } else { Some(link) };
    let regions = (0..numbers.len()).map(|at| state.heap.region_among(at, &numbers)).collect_vec();
    unlist(&mut state.heap, |at, slot| numbers[at].is_some() && renamed(slot.is).is_some());
    let copy = |&at: &usize| {
        let mut object = state.heap.objects[at].clone();
        object.region = if object.incoming == Incoming::Any { regions[at] } else { Region::Unknown };
        object
            .slots
            .iter_mut()
            .for_each(|slot| (slot.was, slot.is) = (renamed(slot.is), renamed(slot.is).unwrap_or(slot.is)));
        object.slots.sort_by_key(|slot| if let Key::Field(field) = slot.key { Some(field) } else { None });
        object
    };
    state.heap.objects = kept.iter().map(copy).collect();
    state.rename(&numbers);
}

/// The lender, the objects in variables, and the tables that those own.
fn in_sight(state: &State<Heap>) -> Vec<usize> {
    let objects = &state.heap.objects;
    let lender = objects.iter().position(|each| each.kind == Kind::Lender);
    let named = lender.into_iter().chain(in_variables(state)).collect_vec();
    let tables = named.iter().flat_map(|&at| objects[at].targets()).filter(|&held| objects[held].kind == Kind::Table);
    named.iter().copied().chain(tables).unique().collect()
}

/// Leaves each symbol one value. That of a `cursor` comes first, as in `for (int i = capacity - 1; …)`.
fn widen_indices(state: &mut State<Heap>, cursors: &[Var]) -> Vec<Value> {
    let all = cursors.iter().map(|&var| state.get(var)).chain(state.held());
    let mut kept = Vec::<Value>::new();
    for value in all.filter(|value| matches!(value, Value::Symbol { .. })).unique().collect_vec() {
        if kept.iter().all(|&known| known.minus(value).is_none()) {
            kept.push(value);
        } else {
            let other = state.symbol();
            let variables = state.frames.iter_mut().flat_map(|frame| &mut frame.locals);
            variables.filter(|each| **each == value).for_each(|each| *each = other);
        }
    }
    kept
}

/// Sums up the slots that dangle at an index which no variable has any more.
fn sum_up(table: &mut Object, indices: &[Value]) {
    let beyond = |old: Value| indices.iter().find_map(|&index| Some((index, old.minus(index)?.signum())));
    let mut sides = Vec::new();
    table.slots.retain(|slot| match slot.key {
        Key::Index(old) if slot.is == Link::Dangling && !indices.contains(&old) => {
            sides.push(beyond(old));
            false
        }
        _ => true,
    });
    match table.rest {
        Rest::SpentBeyond { index, side } => {
            sides.push(beyond(index).filter(|now| now.1 != -side).map(|now| (now.0, side)))
        }
        Rest::Spent => sides.push(None),
        Rest::Null | Rest::Unread => {}
    }
    table.rest = match sides.into_iter().all_equal_value() {
        Ok(Some((index, side))) => Rest::SpentBeyond { index, side },
        Err(None) => table.rest,
        Ok(None) | Err(Some(_)) => Rest::Spent,
    };
}

pub(super) fn at_loop(state: &mut State<Heap>, cursors: &[Var]) -> Result<(), Broken> {
    commit(state, Moment::Turn)?;
    let indices = widen_indices(state, cursors);
    state.heap.objects.iter_mut().for_each(|each| sum_up(each, &indices));
    unlist(&mut state.heap, |_, slot| !matches!(slot.key, Key::Index(index) if !indices.contains(&index)));
    let kept = in_sight(state);
    let is_done = |at: usize| state.heap.objects[at].is_stale || !state.heap.objects[at].is_spent();
    require((0..state.heap.objects.len()).all(|at| kept.contains(&at) || is_done(at) || give_up(&state.heap, at)))?;
    let lost = (0..state.heap.objects.len()).filter(|at| !kept.contains(at) && !is_done(*at)).collect_vec();
    lost.into_iter().for_each(|at| state.heap.objects[at].is_stale = true);
    restrict(state, &kept);
    Ok(())
}

/// Whether nothing owns it.
fn give_up(heap: &Heap, object: usize) -> bool {
    heap.objects[object].incoming != Incoming::Any && heap.owners(object).is_empty()
}

/// Other writers have run, but none of a field that `is_intact`. They cannot have made stale what they could not cut off.
pub(super) fn after_writers(state: &mut State<Heap>, is_intact: impl Fn(FieldId) -> bool) {
    let before = state.heap.clone();
    let stays = |at: usize, slot: &Slot| {
        let Object { kind, is_private, .. } = before.objects[at];
        is_private || (kind == Kind::Owner && matches!(slot.key, Key::Field(field) if is_intact(field)))
    };
    let is_sure = |&at: &usize| {
        let Object { kind, is_private, is_stale, incoming, .. } = before.objects[at];
        let is_kept = |&(holder, nth): &(usize, usize)| {
            let is_sure = before.objects[holder].kind == Kind::Owner || before.objects[at].is_private;
            is_sure && stays(holder, &before.objects[holder].slots[nth])
        };
        kind == Kind::Owner
            || is_private
            || (!is_stale && incoming != Incoming::Any && before.owners(at).iter().all(is_kept))
    };
    unlist(&mut state.heap, stays);
    for each in state.heap.objects.iter_mut().filter(|each| !each.is_private) {
        (each.rest, each.incoming) = (Rest::Unread, each.incoming.max(Incoming::Stale));
    }
    state.heap.forget_regions();
    let kept = in_sight(state).into_iter().filter(is_sure).collect_vec();
    restrict(state, &kept);
}

/// A callee has rearranged the tree at `root`. Gives the slot that owned it, which dangles now.
pub(super) fn after_lending(state: &mut State<Heap>, root: usize) -> Option<(usize, Key)> {
    let (heap, above) = (&state.heap, state.heap.was_above(root));
    let owner = heap.owners(root).first().map(|&(holder, nth)| (holder, heap.objects[holder].slots[nth].key));
    let may_be_inside = |&at: &usize| {
        let Object { kind, incoming, .. } = heap.objects[at];
        at == root || (kind == Kind::Node && incoming == Incoming::Any && !above.contains(&at))
    };
    let inside = (0..heap.objects.len()).filter(may_be_inside).flat_map(|at| heap.below(at)).collect_vec();
    let kept = (0..heap.objects.len()).filter(|at| !inside.contains(at)).collect_vec();
    restrict(state, &kept);
    owner.and_then(|(holder, key)| Some((kept.iter().position(|&each| each == holder)?, key)))
}
