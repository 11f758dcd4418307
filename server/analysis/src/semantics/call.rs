//! The rule for calls.
//!
//! A callee can change only what its arguments reach, so only variables that share with one are affected.
//! They ride through the call as extra slots. A state speaks of two variables at a time, so many riders
//! can go in pairs with no loss. That bounds the slots, and so the contexts, even in a recursion.

use std::collections::BTreeMap;
use std::sync::Arc;

use cyclens_ir::{Call, MethodId, Pc, Place, Var};
use itertools::Itertools;

use super::{Context, Denotation, Run, SCRATCH, Stop};
use crate::domain::{Domain, Node, State};
use crate::shapes::Kinds;

/// Riders, and the callee's denotation with them.
type Ride = (Vec<Node>, Arc<Denotation>);

impl Run<'_> {
    pub(super) fn call(&mut self, pc: Pc, call: &Call, mut state: State) -> Result<Option<State>, Stop> {
        state.keep_vars(|var| call.args.contains(&var) || (Some(var) != call.result && self.is_needed(pc + 1, var)));
        let mut after = None;
        self.calls.insert(pc, Vec::new());
        for (callee, state) in self.dispatch(call, state) {
            after.absorb(&self.invoke(pc, call, callee, state)?);
        }
        Ok(after)
    }

    /// Each method that may run, with the receiver narrowed to the classes that run it.
    fn dispatch(&self, call: &Call, state: State) -> Vec<(MethodId, State)> {
        if !call.dispatched {
            return vec![(call.callee, state)];
        }
        let Some(receiver) = state.node(call.args[0]) else { return Vec::new() };
        let program = &self.world.code.program;
        let mut classes = BTreeMap::<_, Vec<_>>::new();
        // Doubt can leave a node with classes that its variable's type rules out.
        let declared = self.body.local(call.args[0]).ty.class();
        for class in state.object(receiver).kinds.classes(program) {
            if declared.is_some_and(|declared| program.is_subclass(class, declared)) {
                classes.entry(program.dispatch(class, call.callee)).or_default().push(class);
            }
        }
        let alone = classes.len() == 1;
        let narrow = |(callee, classes): (MethodId, Vec<_>)| {
            let mut state = state.clone();
            if !alone {
                state.objects_mut()[receiver].kinds = Kinds::one_of(classes.into_iter());
            }
            (callee, state)
        };
        classes.into_iter().map(narrow).collect()
    }

    fn invoke(&mut self, pc: Pc, call: &Call, callee: MethodId, before: State) -> Result<Option<State>, Stop> {
        self.spend(before.weight())?;
        let args = call.args.iter().map(|&arg| before.node(arg)).collect_vec();
        let context = |riders: &[Option<Node>]| {
            Context::new(callee, before.slots(args.iter().chain(riders).copied()), riders.len())
        };
        let bare = context(&[]);
        let inherited = (self.body.params..self.slots).map(|slot| before.node(self.slot(slot))).collect_vec();
        self.calls.entry(pc).or_default().push(if inherited.is_empty() { bare.clone() } else { context(&inherited) });

        let denotation = self.oracle.denotation(&bare)?.expect("a context without riders has an answer");
        let Some(exit) = &denotation.exit else { return Ok(None) };
        let (effects, passed) = (&denotation.effects, args.iter().flatten().copied().unique().collect_vec());
        let site = self.world.code.site(Place { method: self.method, pc });
        if effects.changes_arguments {
            let shared = self.arguments(&before).any(|own| passed.iter().any(|&arg| before.shares(own, arg)));
            let mut effects = effects.clone();
            effects.changes_arguments = shared;
            effects.cycles.returned(callee, site);
            self.effects.absorb(&effects);
        }

        // The result is null, one of the arguments, or a node of its own.
        let mut after = before.clone();
        let returned = exit.node(Var::at(args.len())).filter(|_| call.result.is_some());
        let same = (0..args.len()).find(|&slot| returned.is_some() && exit.node(Var::at(slot)) == returned);
        let result = returned.filter(|_| same.is_none()).map(|_| after.reserve(SCRATCH));
        if let Some(slot) = same {
            after.bind(SCRATCH, args[slot]);
        }
        let changed = |node| effects.changes_arguments || Some(node) == result;
        let slots = |riders: &[Node]| {
            args.iter().copied().chain(riders.iter().copied().map(Some)).chain([result]).collect_vec()
        };
        after.adopt(exit, &slots(&[]), changed);

        let leads_back =
            |returned| exit.vars().any(|(slot, node)| slot.index() < args.len() && exit.shares(node, returned));
        if effects.changes_arguments || (result.is_some() && returned.is_some_and(leads_back)) {
            let affected = |node: &Node| !passed.contains(node) && passed.iter().any(|&arg| before.shares(arg, *node));
            let riders = before.nodes().filter(affected).collect_vec();
            match self.rides(callee, &riders, effects.changes_arguments, context)? {
                Some(rides) => {
                    for (riders, ride) in rides {
                        let Some(exit) = &ride.exit else { return Ok(None) };
                        after.adopt(exit, &slots(&riders), changed);
                    }
                }
                None => after.disturb(&before, (&passed, result), &riders, effects, &self.world.shapes),
            }
        }

        after.objects_mut().iter_mut().for_each(|object| object.cycles.returned(callee, site));
        after.drop_null_nodes();
        if let Some(to) = call.result {
            after.bind(to, after.node(SCRATCH));
        }
        after.bind(SCRATCH, None);
        Ok(Some(after))
    }

    /// Takes all `riders` through the call, in as many rides as it needs. `None` if that is over budget.
    fn rides(
        &mut self,
        callee: MethodId,
        riders: &[Node],
        changes_arguments: bool,
        context: impl Fn(&[Option<Node>]) -> Arc<Context>,
    ) -> Result<Option<Vec<Ride>>, Stop> {
        let limits = &self.world.options.limits;
        if riders.len() > limits.riders {
            return Ok(None);
        }
        let size = if !changes_arguments {
            // Only their relation to the result is new.
            1
        } else if riders.len() > limits.riders_together || self.world.code.is_recursive(self.method, callee) {
            2
        } else {
            riders.len()
        };
        let mut rides = Vec::new();
        for group in riders.iter().copied().combinations(size.min(riders.len()).max(1)) {
            let context = context(&group.iter().copied().map(Some).collect_vec());
            self.spend(context.entry.weight())?;
            let Some(denotation) = self.oracle.denotation(&context)? else { return Ok(None) };
            rides.push((group, denotation));
        }
        Ok(Some(rides))
    }
}
