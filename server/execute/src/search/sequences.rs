//! Tries short sequences of the public methods of one class, the shortest first.
//!
//! A call that leaves the heap as some shorter sequence did is not followed further.

use std::collections::VecDeque;
use std::hash::{BuildHasher, Hash, Hasher};

use cyclens_ir::{ClassId, Instr, MethodId, Place, Program, Role};
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::arguments::{self, Argument, CALL};
use super::hunt::{Hunt, Outcome, Witnesses};
use crate::heap::Value;
use crate::machine::{Fault, Machine};
use crate::witness::{Invocation, Start};

/// The most calls in a sequence, and the most objects that a user holds on to.
const LENGTH: usize = 7;
const HELD: usize = 3;

/// Which sequences are followed further.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pass {
    Every,
    /// Those whose last call got somewhere new. They are few, and so get longer.
    Novel,
    /// The user also keeps the objects that it passes or is given, and passes them again.
    Tangled,
}

#[derive(Clone)]
struct State<'p> {
    machine: Machine<'p>,
    /// The user's variables. The first holds the object under test, unless the class has only static methods.
    held: Vec<Value>,
    calls: Vec<Invocation>,
}

/// What a user can call on an object of `class`, or on the class.
fn methods(program: &Program, class: ClassId, has_object: bool) -> Vec<MethodId> {
    let all = program.ancestors(class).flat_map(|each| &program.classes[&each].methods).copied().filter(|&id| {
        let method = &program.methods[&id];
        !method.is_constructor
            && if method.has_receiver {
                has_object && program.dispatch(class, id) == id
            } else {
                method.owner == Some(class)
            }
    });
    let (public, rest): (Vec<_>, Vec<_>) = all.partition(|method| program.methods[method].role == Role::Public);
    // A class that other packages cannot use, or that has no public method of its own, is used from inside its package.
    let is_packaged = !program.classes[&class].is_exposed
        || public
            .iter()
            .all(|method| program.methods[method].body.params <= 2 && program.methods[method].name == "toString");
    public
        .into_iter()
        .chain(rest.into_iter().filter(|method| is_packaged && program.methods[method].role == Role::Internal))
        .collect()
}

/// What a container or a test runner calls on a new object of `class`, before anything else.
fn starters(program: &Program, class: ClassId) -> Vec<MethodId> {
    let is_starter = |id: &MethodId| {
        let method = &program.methods[id];
        let mut names = method.annotations.iter().map(|name| &**name).chain([&*method.name]);
        method.has_receiver
            && method.role != Role::Abstract
            && names.any(|name| {
                matches!(
                    name,
                    "PostConstruct" | "afterPropertiesSet" | "BeforeEach" | "Before" | "BeforeMethod" | "setUp"
                )
            })
    };
    program
        .ancestors(class)
        .rev()
        .flat_map(|each| &program.classes[&each].methods)
        .copied()
        .filter(is_starter)
        .collect()
}

/// The same for heaps that differ only in the numbers of their objects.
fn shape(state: &State) -> u64 {
    let (machine, mut hasher, mut numbers) = (&state.machine, FxBuildHasher.build_hasher(), FxHashMap::default());
    let mut pending: VecDeque<Value> = state.held.iter().copied().chain([Value::Object(0)]).collect();
    while let Some(value) = pending.pop_front() {
        match value {
            Value::Object(id) => {
                let (next, object) = (numbers.len(), &machine.objects()[id]);
                let number = *numbers.entry(id).or_insert(next);
                (number, object.class, object.contents().count()).hash(&mut hasher);
                pending.extend(object.contents().filter(|_| number == next));
            }
            Value::Text(_) => machine.text(value).hash(&mut hasher),
            Value::Free(_) => {}
            _ => value.hash(&mut hasher),
        }
    }
    hasher.finish()
}

pub(super) fn search(mut hunt: Hunt, class: ClassId) -> Witnesses {
    let (budget, targets) = (hunt.steps + hunt.reserve, hunt.targets);
    let own = || targets.values().filter(|target| target.subjects.contains(&class));
    let all = own().map(|target| target.place).collect_vec();
    explore(&mut hunt, class, Pass::Every, &all);
    let has_gone_round = std::mem::take(&mut hunt.reserve) == 0;
    let examples = own().filter(|target| target.wants_example).map(|target| target.place).collect_vec();
    for (pass, share, wanted) in [(Pass::Novel, 12, &all), (Pass::Tangled, 4, &examples)] {
        hunt.steps = if has_gone_round { budget / share } else { 0 };
        explore(&mut hunt, class, pass, wanted);
    }
    hunt.found
}

fn explore(hunt: &mut Hunt, class: ClassId, pass: Pass, wanted: &[Place]) {
    let (program, tangles, mut covered) = (hunt.program, pass == Pass::Tangled, FxHashSet::default());
    let Some(&home) =
        program.classes[&class].methods.iter().find(|method| program.methods[*method].role != Role::Abstract)
    else {
        return;
    };
    let (start, constructors) = (
        State { machine: Machine::idle(program, home, &[]), held: Vec::new(), calls: Vec::new() },
        arguments::constructors(program, class),
    );
    let starters = starters(program, class);
    let (mut pending, mut seen, mut known) = (VecDeque::from([start]), FxHashSet::default(), FxHashMap::default());
    while let Some(state) = pending.pop_front().filter(|state| state.calls.len() < LENGTH) {
        let classes =
            state.held.iter().filter_map(|held| Some(state.machine.objects()[held.object()?].class)).collect_vec();
        let is_first = state.calls.is_empty() && !constructors.is_empty();
        let receivers = (0..classes.len().max(1)).map(|number| (number, classes.get(number).copied()));
        let callable = receivers.flat_map(|(number, held)| {
            methods(program, held.unwrap_or(class), held.is_some()).into_iter().map(move |method| (number, method))
        });
        let callable = match starters.get(state.calls.len().wrapping_sub(1)) {
            _ if is_first => constructors.iter().map(|&maker| (0, maker)).collect_vec(),
            Some(&starter) if !constructors.is_empty() => vec![(0, starter)],
            _ => callable.collect(),
        };
        for (receiver, method) in callable {
            let passed = if tangles { classes.clone() } else { Vec::new() };
            for args in
                known.entry((method, passed)).or_insert_with_key(|key| arguments::calls(program, method, &key.1)).iter()
            {
                if hunt.is_spent() || wanted.iter().all(|target| hunt.found.contains_key(target)) {
                    return;
                }
                let mut is_wanted = pass != Pass::Novel;
                let next = call(hunt, &state, (receiver, method), args, tangles, &mut |place| {
                    is_wanted |= pass == Pass::Novel && covered.insert(place)
                });
                pending.extend(
                    next.filter(|_| is_wanted)
                        .filter(|next| seen.insert((shape(next), next.calls.len().min(starters.len() + 1)))),
                );
            }
        }
    }
}

/// The state after one more call, if that returns or throws.
fn call<'p>(
    hunt: &mut Hunt,
    before: &State<'p>,
    (receiver, id): (usize, MethodId),
    given: &[Argument],
    tangles: bool,
    visit: &mut dyn FnMut(Place),
) -> Option<State<'p>> {
    let (program, mut state) = (hunt.program, before.clone());
    let (method, values) = (&program.methods[&id], arguments::made(hunt, &mut state.machine, given, &state.held, id)?);
    let mut args = given.to_vec();
    let keep = |state: &mut State, value: Value| {
        let is_own = |object: usize| !program.is_modelled(state.machine.objects()[object].class);
        let is_kept = state.held.len() < HELD && !state.held.contains(&value) && value.object().is_some_and(is_own);
        is_kept.then(|| state.held.push(value)).map(|()| state.held.len() - 1)
    };
    for (arg, &value) in args.iter_mut().zip(&values).filter(|_| tangles && !method.is_constructor) {
        if let (&Argument::New(maker, _), Some(number)) = (&*arg, keep(&mut state, value)) {
            let text = format!(
                "{} = {}",
                arguments::variable(number),
                arguments::written(program, &[std::mem::replace(arg, Argument::Held(number))])
            );
            state.calls.push(Invocation { method: maker, text });
        }
    }
    let mut text = format!("{}({})", method.name, arguments::written(program, &args));
    if method.is_constructor {
        state.held.push(arguments::begin_construction(&mut state.machine, id, &values)?);
        text = if tangles { format!("a = new {text}") } else { format!("new {text}") };
    } else {
        let receiver = method.has_receiver.then(|| (receiver, state.held[receiver]));
        state.machine.begin(id, &receiver.iter().map(|each| each.1).chain(values).collect_vec());
        text = receiver
            .filter(|each| tangles || each.0 > 0)
            .map_or(text.clone(), |(number, _)| format!("{}.{text}", arguments::variable(number)));
    }
    match hunt.run(&mut state.machine, CALL, &mut *visit) {
        Outcome::Hung(hang) => {
            state.calls.push(Invocation { method: id, text });
            hunt.note(&state.machine, &hang, || Start::Calls(state.calls.clone()), tangles);
            return None;
        }
        Outcome::Returned => {
            let result = if let Instr::Return(Some(var)) = *state.machine.instr() {
                state.machine.value(var)
            } else {
                Value::Null
            };
            // A copy of the object under test, as from `copy()` or `with…`, is under test too.
            let class_of = |value: Value| value.object().map(|object| state.machine.objects()[object].class);
            let is_copy = state.held.first().is_some_and(|&own| class_of(own) == class_of(result))
                && result.object() >= Some(before.machine.objects().len());
            if let Some(number) = (tangles || is_copy).then(|| keep(&mut state, result)).flatten() {
                text = format!("{} = {text}", arguments::variable(number));
            }
        }
        // A user may go on after an exception that the class throws on purpose.
        Outcome::Failed(Fault::Thrown) if !method.is_constructor => text = format!("try {{ {text} }}"),
        Outcome::OutOfSteps if hunt.widen() => return call(hunt, before, (receiver, id), given, tangles, visit),
        Outcome::Failed(_) | Outcome::OutOfSteps => return None,
    }
    state.calls.push(Invocation { method: id, text });
    Some(state)
}
