//! What a call that is not stepped into does to a forest.

use cyclens_facts::Reentry;
use cyclens_ir::{Call, FieldId, MethodId, Role, Var};
use itertools::Itertools;

use super::check::Moment;
use super::clones::{is_copied, original};
use super::heap::{Heap, Incoming, Key, Kind, Link};
use super::slots::Slots;
use super::summary::{after_lending, after_writers, commit};
use crate::writers::{Broken, Contract, Invariant, Other, Returns, Run, Search, State, Value, require};

/// The contract of a method such as `Node insert(Node below, int key)`, if it keeps one.
pub(super) fn contract(search: &mut Search<Slots>, method: MethodId) -> Option<Contract> {
    let (program, declared) = (search.invariant.program, &search.invariant.program.methods[&method]);
    let (result, body) = (declared.result?.class()?, &declared.body);
    let is_node = |var: &Var| body.local(*var).ty.class().is_some_and(|class| search.invariant.is_node(class));
    let lent = body.vars().take(body.params).filter(is_node).map(Some).collect_vec();
    let gives_node = search.invariant.is_node(result)
        || search.invariant.links.iter().any(|link| program.is_subclass(program.fields[link].owner, result));
    let mut contracts = [None].into_iter().chain(lent).map(|lent| Contract { lent });
    contracts
        .find(|&contract| gives_node && search.invariant.reentry.calls_writer(method) && search.keeps(method, contract))
}

/// Whether users could only break the invariant by what they hand to `method`, which the program itself uses well.
pub(super) fn is_for_insiders(search: &mut Search<Slots>, method: MethodId) -> bool {
    let (slots, calls) = (&search.invariant, &search.facts.code.calls);
    let (declared, body) = (&slots.program.methods[&method], search.facts.code.body(method));
    let is_part = |var: Var| {
        slots.tables.contains(&(method, var)) || body.local(var).ty.class().is_some_and(|class| slots.is_node(class))
    };
    let is_excused = body.vars().take(body.params).any(is_part)
        && declared.role != Role::Root
        && !calls.is_widely_called(method)
        && (calls.callers(method).any(|caller| caller != method) || contract(search, method).is_some());
    search.invariant.excused.extend(is_excused.then_some(method));
    is_excused
}

fn may_write(run: &Run<Slots>, state: &State<Heap>, other: Other, reentry: &Reentry) -> bool {
    let (place, follows_all) = (Run::<Slots>::place(state), run.search.invariant.follows_callbacks);
    match other {
        Other::Initialisers(all) => follows_all && all.iter().any(|&each| reentry.may_reach(each)),
        Other::Foreign => follows_all && reentry.may_write(place, |_| false),
        Other::Callees(call, callees) => {
            let is_wide = run.search.facts.code.dispatch.of_call(place.method, call).is_wide;
            callees
                .iter()
                .flatten()
                .any(|&callee| if is_wide { reentry.is_writer(callee) } else { reentry.calls_writer(callee) })
                || (follows_all && reentry.may_write(place, |callee| !callees.contains(&Some(callee))))
        }
    }
}

/// `None` if the argument is not known to be the root of a tree that can be lent.
fn lend(
    run: &mut Run<Slots>,
    mut state: State<Heap>,
    call: &Call,
    contract: Contract,
) -> Result<Option<Returns<Heap>>, Broken> {
    let lent = contract.lent.map(|param| call.args[param.index()]);
    if lent.is_some_and(|var| matches!(state.get(var), Value::Unknown { .. })) {
        return Ok(None);
    }
    let mut owner = None;
    if let Some(Value::Node(root)) = lent.map(|var| state.get(var)) {
        commit(&mut state, Moment::Call)?;
        let object = &state.heap.objects[root];
        if object.kind != Kind::Node
            || object.is_stale
            || object.incoming == Incoming::Any
            || (run.contract.is_some() && !object.is_local)
        {
            return Ok(None);
        }
        owner = after_lending(&mut state, root);
    }
    run.throw(&state)?;
    owner.into_iter().for_each(|(holder, key)| state.heap.set(holder, key, Link::Dangling));
    let mut grown = state.clone();
    let root = grown.heap.add(Kind::Node, Incoming::Stale, false);
    grown.heap.objects[root].is_local = true;
    Ok(Some(vec![(state, Some(Value::Null)), (grown, Some(Value::Node(root)))]))
}

pub(super) fn run_other(run: &mut Run<Slots>, mut state: State<Heap>, other: Other) -> Result<Returns<Heap>, Broken> {
    if !matches!(other, Other::Initialisers(_)) {
        run.instr(&state).operands().into_iter().for_each(|var| Slots::escape(run, &mut state, var));
    }
    state.forget_fields(|_| true);
    if let Other::Callees(call, callees) = other {
        // It may be the getter of a table.
        let gives_array = |callee: &&MethodId| {
            run.program.methods[*callee]
                .result
                .and_then(|ty| ty.class())
                .is_some_and(|class| run.program.has_rows(class))
        };
        let getters = callees.iter().flatten().filter(gives_array).map(|callee| &run.program.methods[callee].body);
        getters.flat_map(|body| &body.instrs).for_each(|instr| run.search.invariant.meet(instr));
        if let [Some(only)] = *callees
            && let Some(contract) = contract(run.search, only)
            && let Some(returns) = lend(run, state.clone(), call, contract)?
        {
            return Ok(returns);
        }
        let is_needed = |callee| run.search.needy.contains(callee) || run.search.invariant.borrowers.contains(callee);
        require(!callees.iter().flatten().any(is_needed))?;
    }
    let slots = &run.search.invariant;
    if may_write(run, &state, other, &slots.reentry) {
        require(run.contract.is_none())?;
        commit(&mut state, Moment::Call)?;
        let intact = slots.owners.iter().zip(&slots.reentries).filter(|each| !may_write(run, &state, other, each.1));
        let intact = intact.map(|each| *each.0).collect_vec();
        after_writers(&mut state, |field| intact.contains(&field));
    }
    run.throw(&state)?;
    Ok(vec![(state, None)])
}

/// The owner that the present instruction clones, with the owning fields that may be set in it.
pub(super) fn copied(run: &Run<Slots>, state: &State<Heap>) -> Option<(Var, Vec<FieldId>)> {
    let (var, class) = original(run.program, state.top().method, run.instr(state))?;
    // A caller may know more of its class.
    let frames = state.frames.iter().map(|frame| (&run.program.methods[&frame.method].body.locals, &frame.locals));
    let same =
        frames.flat_map(|(declared, values)| declared.iter().zip(values)).filter(|each| *each.1 == state.get(var));
    let narrower = |best, each| if run.program.is_subclass(each, best) { each } else { best };
    let class = same.filter_map(|each| each.0.ty.class()).fold(class, narrower);
    let fields = run.search.invariant.owners.iter().copied().filter(|&field| is_copied(run.search.facts, field, class));
    Some((var, fields.collect_vec())).filter(|copied| !copied.1.is_empty())
}

/// A shallow copy of an owner holds what its original does.
pub(super) fn clone(
    run: &mut Run<Slots>,
    mut state: State<Heap>,
    original: Var,
    fields: &[FieldId],
) -> Result<(), Broken> {
    run.throw(&state)?;
    require(run.contract.is_none())?;
    let Some(Some(object)) =
        run.settle_among(&state, original, |unknown| state.heap.identities_of(Kind::Owner, unknown))?
    else {
        return Ok(());
    };
    require(state.heap.objects[object].kind == Kind::Owner)?;
    let slots = &run.search.invariant;

    if let Some(&field) = fields.iter().find(|&&field| state.heap.slot(object, Key::Field(field)).is_none()) {
        let readings = state.heap.readings(object, Key::Field(field), slots.held_by(field));
        readings.into_iter().for_each(|heap| run.retry(state.with(heap)));
        return Ok(());
    }
    let copy = state.heap.allocate(Kind::Owner);
    for key in fields.iter().copied().map(Key::Field) {
        state.heap.slot(object, key).into_iter().for_each(|link| state.heap.set(copy, key, link));
    }
    run.complete(state, Some(Value::Node(copy)))
}
