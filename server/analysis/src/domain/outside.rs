//! What code elsewhere does to a state: a library's user, a callee, or code that cannot be seen.

use cyclens_ir::{ClassId, Var};

use super::state::Object;
use super::{Cycles, Domain, Doubt, Formula, Model, Node, Origin, Relation, State};
use crate::shapes::{Kinds, Shapes};

/// What is taken for granted of the arguments that come from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Assumption {
    /// Whatever the types allow.
    Nothing(Origin),
    /// No cycle takes only these letters. If `separate`, no two arguments share an object.
    NoCycleOver { letters: Model, separate: bool },
    /// Separate trees.
    WellFormed,
}

/// What a call does to the heap, as far as variables that did not ride along must know.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Effects {
    /// It writes to an object that an argument reached when the call began.
    pub changes_arguments: bool,
    /// The fields written, on any object: one may be cut off from the arguments first.
    pub written: Model,
    /// The cycles that those writes close or lead to.
    pub cycles: Cycles,
}

impl Effects {
    pub(crate) fn anything(doubt: Doubt) -> Self {
        Self { changes_arguments: true, written: Model::FULL, cycles: Cycles::of(Origin::Doubt(doubt), Formula::TRUE) }
    }
}

impl Domain for Effects {
    fn absorb(&mut self, other: &Self) -> bool {
        self.changes_arguments.absorb(&other.changes_arguments)
            | self.written.absorb(&other.written)
            | self.cycles.absorb(&other.cycles)
    }
}

impl State {
    /// Gives each variable a value of its class, and forgets all that was known of the others.
    pub(crate) fn assume(&mut self, vars: impl Iterator<Item = (Var, ClassId)>, given: Assumption, shapes: &Shapes) {
        for (var, class) in vars {
            let node = self.add_node(Object { kinds: Kinds::under(class), ..Object::default() });
            self.bind(var, Some(node));
        }
        let (origin, cycles, separate) = match given {
            Assumption::Nothing(origin) => (origin, Formula::TRUE, false),
            Assumption::NoCycleOver { letters, separate } => (Origin::Outside, !Formula::within(letters), separate),
            Assumption::WellFormed => (Origin::Outside, Formula::FALSE, true),
        };
        for node in self.nodes() {
            let kinds = self.object(node).kinds.clone();
            for other in 0..node {
                let pairs =
                    if separate { Relation::default() } else { shapes.pairs(&kinds, &self.object(other).kinds) };
                self.set_sharing(node, other, pairs);
            }
            let own = shapes.pairs(&kinds, &kinds);
            let paths = own.paths();
            self.set_sharing(node, node, if given == Assumption::WellFormed { Relation::diagonal(paths) } else { own });
            self.objects[node].cycles = Cycles::of(origin, cycles & shapes.cycles(&kinds));
            self.objects[node].young = if self.watches_allocation { paths } else { Formula::FALSE };
            self.reduce(node);
        }
    }

    pub(crate) fn cast_doubt(&mut self, doubt: Doubt) {
        for object in &mut self.objects {
            object.cycles.absorb(&Cycles::of(Origin::Doubt(doubt), Formula::FALSE));
        }
    }

    /// A node for a call's result, which [`Self::adopt`] then describes.
    pub(crate) fn reserve(&mut self, result: Var) -> Node {
        let node = self.add_node(Object::default());
        self.bind(result, Some(node));
        node
    }

    /// Takes from a callee's `exit` all that it says of pairs with a `changed` node.
    /// `nodes` gives, for each slot of `exit`, the node that it stands for here.
    pub(crate) fn adopt(&mut self, exit: &Self, nodes: &[Option<Node>], changed: impl Fn(Node) -> bool) {
        let slots = nodes.iter().enumerate().filter_map(|(slot, node)| Some(((*node)?, exit.node(Var::at(slot)))));
        for (at, (node, theirs)) in slots.clone().enumerate() {
            if let Some(theirs) = theirs.filter(|_| changed(node)) {
                self.objects[node] = exit.object(theirs).clone();
            }
            for (other, their_other) in slots.clone().take(at + 1).filter(|&(other, _)| changed(node) || changed(other))
            {
                let pairs = theirs.zip(their_other).map(|(left, right)| exit.sharing(left, right));
                self.set_sharing(node, other, pairs.unwrap_or_default());
            }
        }
    }

    /// A node that shares nothing with itself is null.
    pub(crate) fn drop_null_nodes(&mut self) {
        for node in self.nodes().rev() {
            if !self.shares(node, node) {
                self.drop_node(node);
            }
        }
    }

    /// The coarse rule for a call, for `bystanders` that share with its `arguments` but could not ride along.
    /// `before` is the state at the call; the arguments and the `result` already have their exit state.
    pub(crate) fn disturb(
        &mut self,
        before: &Self,
        (arguments, result): (&[Node], Option<Node>),
        bystanders: &[Node],
        effects: &Effects,
        shapes: &Shapes,
    ) {
        // A new path can end at an old variable's own object only if the callee could get hold of it.
        let ends = |node: Node| {
            let held = Some(node) == result || arguments.iter().any(|&from| !before.reach(from, node).is_false());
            if held { Formula::TRUE } else { !Formula::EPSILON }
        };
        let unwritten = !Formula::touching(effects.written);
        for &node in bystanders {
            for other in arguments.iter().chain(bystanders).copied().chain(result) {
                let pairs = shapes.pairs(&self.object(node).kinds, &self.object(other).kinds);
                let pairs = pairs.intersected(&Relation::product(ends(node), ends(other)));
                // Between old variables, a new pair takes a new edge.
                let pairs = if Some(other) == result { pairs } else { pairs.without(unwritten, unwritten) };
                self.add_sharing(node, other, &pairs);
            }
            let paths = self.paths(node);
            if self.watches_allocation {
                self.objects[node].young.absorb(&(paths & !unwritten));
            }
            self.objects[node].cycles.absorb(&effects.cycles);
            self.reduce(node);
        }
        for node in bystanders.iter().chain(arguments).copied().chain(result) {
            self.objects[node].cycles.absorb(&Cycles::of(Origin::Doubt(Doubt::Bound), Formula::FALSE));
        }
    }
}
