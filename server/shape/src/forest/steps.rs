//! What a step of a writer does under the invariant of a forest.

use cyclens_facts::budgets::FOREST_GETTER;
use cyclens_ir::{Access, ClassId, FieldId, Instr, Loop, MethodId, Operator, Primitive, Var};
use itertools::Itertools;

use super::calls;
use super::check::Moment;
use super::heap::{Heap, Incoming, Key, Kind, LENDER, Link, Rest};
use super::slots::Slots;
use super::summary::at_loop;
use crate::writers::{
    Broken, Contract, Heap as _, Invariant, Other, Returns, Run, Search, State, Value, is_node, require,
};

/// One slot, as an instruction names it.
#[derive(Clone, Copy)]
struct Target {
    base: Var,
    holder: Kind,
    key: Key,
    held: Kind,
}

/// The object of this `kind` in `var`, as [`Run::settle`] gives a node.
fn settle(run: &mut Run<Slots>, state: &State<Heap>, var: Var, kind: Kind) -> Result<Option<Option<usize>>, Broken> {
    let settled = run.settle_among(state, var, |unknown| state.heap.identities_of(kind, unknown))?;
    require(settled.flatten().is_none_or(|object| state.heap.objects[object].kind == kind)).map(|()| settled)
}

/// The object that has the slot. `None` if the path has been taken on otherwise.
fn holder(run: &mut Run<Slots>, state: &State<Heap>, target: Target) -> Result<Option<usize>, Broken> {
    let holder = match settle(run, state, target.base, target.holder)? {
        Some(Some(holder)) => holder,
        Some(None) => return run.throw(state).map(|()| None),
        None => return Ok(None),
    };
    if state.heap.slot(holder, target.key).is_none() {
        state.heap.aliases(holder, target.key).into_iter().for_each(|heap| run.retry(state.with(heap)));
    }
    Ok(Some(holder))
}

fn load(run: &mut Run<Slots>, state: State<Heap>, target: Target) -> Result<(), Broken> {
    let Some(holder) = holder(run, &state, target)? else { return Ok(()) };
    let value = match state.heap.slot(holder, target.key) {
        // The lender stands for this slot, if it leads to the lent tree.
        _ if run.contract.is_some() && !state.heap.objects[holder].is_local => None,
        Some(Link::Null) => Some(Value::Null),
        Some(Link::To(held)) => Some(Value::Node(held)),
        Some(Link::Dangling) => None,
        None => {
            let readings = state.heap.readings(holder, target.key, target.held);
            readings.into_iter().for_each(|heap| run.retry(state.with(heap)));
            return Ok(());
        }
    };
    run.complete(state, value)
}

fn store(run: &mut Run<Slots>, mut state: State<Heap>, target: Target, value: Var) -> Result<(), Broken> {
    let Some(stored) = settle(run, &state, value, target.held)? else { return Ok(()) };
    let Some(holder) = holder(run, &state, target)? else { return Ok(()) };
    require(
        run.contract.is_none() || stored.into_iter().chain([holder]).all(|each| state.heap.objects[each].is_local),
    )?;
    if !state.heap.objects[holder].is_private {
        Slots::escape(run, &mut state, value);
    }
    state.heap.set(holder, target.key, stored.map_or(Link::Null, Link::To));
    run.complete(state, None)
}

fn clear(run: &mut Run<Slots>, mut state: State<Heap>, base: Var, value: Var) -> Result<(), Broken> {
    let Some(table) = settle(run, &state, base, Kind::Table)? else { return Ok(()) };
    let Some(table) = table.map(|table| &mut state.heap.objects[table]) else { return Ok(()) };
    (table.slots, table.rest) = (Vec::new(), Rest::Null);
    state.heap.forget_regions();
    require(state.get(value) == Value::Null && run.contract.is_none())?;
    run.complete(state, None)
}

fn of_field(slots: &Slots, base: Var, field: FieldId) -> Option<Target> {
    let held = slots.held_by(field);
    let holder =
        if slots.links.contains(&field) { Kind::Node } else { slots.owners.contains(&field).then_some(Kind::Owner)? };
    Some(Target { base, holder, key: Key::Field(field), held })
}

fn of_index(state: &mut State<Heap>, base: Var, index: Var) -> Target {
    let symbol = if matches!(state.get(index), Value::Symbol { .. }) { state.get(index) } else { state.symbol() };
    // A boxed index stays what it is.
    if state.get(index).is_number() {
        state.set(index, symbol);
    }
    Target { base, holder: Kind::Table, key: Key::Index(symbol), held: Kind::Node }
}

impl Invariant for Slots<'_> {
    type Heap = Heap;

    fn is_node(&self, class: ClassId) -> bool {
        is_node(self.program, &self.links, class)
    }

    fn empty_heap(&self) -> Heap {
        Heap { objects: Vec::new(), links: self.links.len(), has_tables: !self.tables.is_empty() }
    }

    fn allocate(heap: &mut Heap) -> usize {
        heap.allocate(Kind::Node)
    }

    fn lend(mut state: State<Heap>, contract: Contract) -> Vec<State<Heap>> {
        let lender = state.heap.add(Kind::Lender, Incoming::None, false);
        state.heap.set(lender, Key::Lent, Link::Null);
        let Some(param) = contract.lent else { return vec![state] };
        let mut empty = state.clone();
        empty.set(param, Value::Null);
        let root = state.heap.add(Kind::Node, Incoming::Stale, false);
        state.heap.objects[root].is_local = true;
        state.heap.set(lender, Key::Lent, Link::To(root));
        state.set(param, Value::Node(root));
        vec![empty, state]
    }

    fn escape(run: &Run<Self>, state: &mut State<Heap>, var: Var) {
        let Value::Node(object) = state.get(var) else { return };
        let frames = state.frames.iter().map(|frame| (&run.program.methods[&frame.method].body.locals, &frame.locals));
        let nodes =
            frames.flat_map(|(declared, values)| declared.iter().zip(values)).filter(|each| run.is_node(each.0.ty));
        let strangers =
            nodes.map(|each| *each.1).filter(|value| matches!(value, Value::Unknown { .. })).unique().collect_vec();
        state.heap.escape(object, &strangers);
    }

    fn access(run: &mut Run<Self>, mut state: State<Heap>, instr: &Instr) -> Result<Option<State<Heap>>, Broken> {
        let (slots, method) = (&mut run.search.invariant, state.top().method);
        let taken = match *instr {
            Instr::Load { base, field, .. } => match of_field(slots, base, field) {
                Some(target) => load(run, state, target),
                None => {
                    slots.meet(instr);
                    return Ok(Some(state));
                }
            },
            Instr::Store { base, field, value } => match of_field(slots, base, field) {
                Some(target) => store(run, state, target, value),
                None => return Ok(Some(state)),
            },
            Instr::Items { base, access, .. } if slots.tables.contains(&(method, base)) => match access {
                Access::Get { index, .. } => {
                    let target = of_index(&mut state, base, index);
                    load(run, state, target)
                }
                Access::Set { index, value } => {
                    let target = of_index(&mut state, base, index);
                    store(run, state, target, value)
                }
                Access::Fill { value, .. } => clear(run, state, base, value),
                Access::Count { .. } => run.complete(state, None),
                Access::Insert { .. } | Access::Remove { .. } | Access::Find { .. } => Err(Broken),
            },
            Instr::New { to, class } if slots.tables.contains(&(method, to)) || slots.is_owner(class) => {
                let new = state.heap.allocate(if slots.is_owner(class) { Kind::Owner } else { Kind::Table });
                run.complete(state, Some(Value::Node(new)))
            }
            _ => match calls::copied(run, &state) {
                Some((original, fields)) => calls::clone(run, state, original, &fields),
                None => return Ok(Some(state)),
            },
        };
        taken.map(|()| None)
    }

    /// No bounds are computed, so a resize is taken to stay within them.
    fn is_taken_to_pass(run: &mut Run<Self>, state: &State<Heap>) -> bool {
        let (place, body, instr) = (Run::<Self>::place(state), run.body(state), run.instr(state));
        let is_index = match *instr {
            Instr::Items { base, access: Access::Get { index, .. } | Access::Set { index, .. }, .. } => {
                run.search.invariant.tables.contains(&(place.method, base)) && !body.is_reference(index)
            }
            Instr::Items { base, access: Access::Count { .. }, .. } => matches!(state.get(base), Value::Node(_)),
            Instr::Apply { primitive: Primitive::Binary(Operator::Remainder, _), ref args, .. } => {
                args.iter().all(|&arg| !body.is_reference(arg))
            }
            _ => false,
        };
        is_index
            && state.heap.objects.iter().filter(|each| each.kind == Kind::Table).count() > 1
            && !body.hidden_checks.contains(&place.pc)
            && !state.heap.is_whole()
            && state.heap.repaired(Moment::Turn).is_some()
    }

    /// Only its code tells where a node or a table that it gives lies.
    fn wants(search: &Search<Self>, callee: MethodId) -> bool {
        let (slots, declared) = (&search.invariant, &search.facts.code.program.methods[&callee]);
        let gives_table =
            |instr: &Instr| matches!(*instr, Instr::Return(Some(var)) if slots.tables.contains(&(callee, var)));
        slots.borrowers.contains(&callee)
            || (declared.body.instrs.len() <= FOREST_GETTER
                && (declared.result.and_then(|ty| ty.class()).is_some_and(|class| slots.is_node(class))
                    || declared.body.instrs.iter().any(gives_table)))
    }

    fn widen(run: &Run<Self>, state: &mut State<Heap>, each: Loop) -> Result<(), Broken> {
        let cursors = run.body(state).instrs[each.head..each.end].iter().filter_map(Instr::target).collect_vec();
        at_loop(state, &cursors)
    }

    fn run_other(run: &mut Run<Self>, state: State<Heap>, other: Other) -> Result<Returns<Heap>, Broken> {
        calls::run_other(run, state, other)
    }

    fn may_leave(mut heap: Heap, result: Option<Value>, contract: Option<Contract>) -> bool {
        match (result, contract) {
            (Some(Value::Node(given)), None) => heap.escape(given, &[]),
            (_, None) => {}
            (Some(Value::Null), Some(_)) => heap.set(LENDER, Key::Lent, Link::Null),
            (Some(Value::Node(root)), Some(_))
                if heap.objects[root].is_local && heap.objects[root].kind == Kind::Node =>
            {
                heap.set(LENDER, Key::Lent, Link::To(root))
            }
            (_, Some(_)) => return false,
        }
        heap.is_whole()
    }

    fn excuses(search: &mut Search<Self>, method: MethodId) -> bool {
        calls::is_for_insiders(search, method)
    }

    fn contract(search: &mut Search<Self>, method: MethodId) -> Option<Contract> {
        calls::contract(search, method)
    }
}
