//! What code elsewhere does to a state: a library's user, a callee, or code that cannot be seen.

use cyclens_facts::dataflow::Domain;
use cyclens_ir::{ClassId, Var};

use super::state::{Link, Object};
use super::{Cycles, Doubt, Node, Origin, State};
use crate::formula::{Formula, Model, Relation};
use crate::viability::{Kinds, Viability};

/// What is taken for granted of the arguments that come from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Assumption {
    /// Whatever the types allow.
    Nothing(Origin),
    /// Those in `acyclic` reach no cycle that takes only these letters, and no two in `separate` share an
    /// object. Both have a bit for each parameter.
    NoCycleOver { letters: Model, acyclic: u64, separate: u64 },
    /// Separate trees.
    WellFormed,
}

/// What a call does to the heap, as far as variables that did not ride along must know.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Effects {
    /// It writes to an object that an argument reached when the call began.
    pub changes_arguments: bool,
    /// The fields written, on any object: one may be cut off from the arguments first.
    pub written: Model,
    /// The cycles that those writes close or lead to.
    pub cycles: Cycles,
}

impl Effects {
    pub fn anything(doubt: Doubt) -> Self {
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
    pub fn assume(&mut self, vars: impl Iterator<Item = (Var, ClassId)>, given: Assumption, viability: &Viability) {
        for (var, class) in vars {
            let node = self.add_node(Object { kinds: Kinds::under(class), ..Object::default() });
            self.bind(var, Some(node));
        }
        self.links.clear();
        self.spines.clear();
        self.forget_constants();
        self.disordered = true;
        let (origin, letters, acyclic, separate) = match given {
            Assumption::Nothing(origin) => (origin, Model::EMPTY, 0, 0),
            Assumption::NoCycleOver { letters, acyclic, separate } => (Origin::Outside, letters, acyclic, separate),
            Assumption::WellFormed => (Origin::Outside, Model::FULL, u64::MAX, u64::MAX),
        };
        let names: Vec<(Var, Node)> = self.vars().collect();
        let among = |set: u64, node| {
            set == u64::MAX || names.iter().any(|&(var, own)| own == node && var.0 < 64 && set >> var.0 & 1 == 1)
        };
        for node in self.nodes() {
            let kinds = self.object(node).kinds.clone();
            for other in 0..node {
                let apart = among(separate, node) && among(separate, other);
                let pairs =
                    if apart { Relation::default() } else { viability.pairs(&kinds, &self.object(other).kinds) };
                self.set_sharing(node, other, pairs);
            }
            let cycles = if among(acyclic, node) { !Formula::within(letters) } else { Formula::TRUE };
            self.objects[node].rings.clear();
            let own = viability.pairs(&kinds, &kinds);
            let paths = own.paths();
            self.set_sharing(node, node, if given == Assumption::WellFormed { Relation::diagonal(paths) } else { own });
            self.objects[node].cycles = Cycles::of(origin, cycles & viability.cycles(&kinds));
            self.objects[node].young = if self.watches_allocation { paths } else { Formula::FALSE };
            self.reduce(node, viability);
        }
    }

    /// Takes in that the heap has no cycles but the `possible` ones. All its nodes must be of one family.
    pub fn limit_cycles(&mut self, possible: Formula, viability: &Viability) {
        for node in self.nodes() {
            self.objects[node].cycles = self.object(node).cycles.clone().restricted(possible);
            self.reduce(node, viability);
        }
    }

    pub fn cast_doubt(&mut self, doubt: Doubt) {
        for object in &mut self.objects {
            object.cycles.absorb(&Cycles::of(Origin::Doubt(doubt), Formula::FALSE));
        }
    }

    /// What a callee is told. Facts that it can seldom use are left out, since each one multiplies its contexts.
    pub fn entry(&self, args: &[Option<Node>], riders: &[Option<Node>], recursive: bool) -> Self {
        let mut entry = self.slots(args.iter().chain(riders).copied());
        let passed =
            entry.vars().filter(|(slot, _)| slot.index() < args.len()).map(|(_, node)| node + 1).max().unwrap_or(0);
        entry.links.retain(|link| link.from < passed && !recursive);
        for (node, object) in entry.objects.iter_mut().enumerate() {
            object.not_null &= node < passed;
            // A ring's members speak of all its write's cycles, and the callee sees only some.
            object.rings.clear();
        }
        entry
    }

    /// A node for a call's result, which [`Self::adopt`] then describes.
    pub fn reserve(&mut self, result: Var) -> Node {
        let node = self.add_node(Object::default());
        self.bind(result, Some(node));
        node
    }

    /// Takes from a callee's `exit` all that it says of pairs with a `changed` node.
    /// `nodes` gives, for each slot of `exit`, the node that it stands for here.
    pub fn adopt(&mut self, exit: &Self, nodes: &[Option<Node>], changed: impl Fn(Node) -> bool) {
        let slots = nodes.iter().enumerate().filter_map(|(slot, node)| Some(((*node)?, exit.node(Var::at(slot)))));
        let ours = |theirs: Node| slots.clone().find(|slot| slot.1 == Some(theirs)).map(|slot| slot.0);
        self.links
            .extend(exit.links().filter_map(|link| Some(Link { from: ours(link.from)?, to: ours(link.to)?, ..link })));
        for (at, (node, theirs)) in slots.clone().enumerate() {
            if let Some(theirs) = theirs.filter(|_| changed(node)) {
                let not_null = self.objects[node].not_null || exit.object(theirs).not_null;
                self.objects[node] = Object { not_null, ..exit.object(theirs).clone() };
            }
            for (other, their_other) in slots.clone().take(at + 1).filter(|&(other, _)| changed(node) || changed(other))
            {
                let pairs = theirs.zip(their_other).map(|(left, right)| exit.sharing(left, right));
                self.set_sharing(node, other, pairs.unwrap_or_default());
            }
        }
    }

    /// After a call, a write may have cycles that the caller or the callee did not see when it named a ring's members.
    pub fn review_rings(&mut self, before: &Self, result: Option<Node>, changes_arguments: bool) {
        let returned = result.map(|result| self.object(result).cycles.clone()).unwrap_or_default();
        for (node, object) in self.objects.iter_mut().enumerate() {
            let unseen =
                |write| if Some(node) == result { before.has_cycles_of(write) } else { returned.is_closed_by(write) };
            object.rings.retain(|&(write, _)| !changes_arguments && !unseen(write));
        }
    }

    /// A node that shares nothing with itself is null.
    pub fn drop_null_nodes(&mut self) {
        for node in self.nodes().rev() {
            if !self.shares(node, node) {
                self.drop_node(node);
            }
        }
    }

    /// The coarse rule for a call, for `bystanders` that share with its `arguments` but could not ride along.
    /// `before` is the state at the call; the arguments and the `result` already have their exit state.
    pub fn disturb(
        &mut self,
        before: &Self,
        (arguments, result): (&[Node], Option<Node>),
        bystanders: &[Node],
        effects: &Effects,
        viability: &Viability,
    ) {
        // A new path can end at an old variable's own object only if the callee could get hold of it.
        let ends = |node: Node| {
            let held = Some(node) == result || arguments.iter().any(|&from| !before.reach(from, node).is_false());
            if held { Formula::TRUE } else { !Formula::EPSILON }
        };
        let unwritten = !Formula::touching(effects.written);
        for &node in bystanders {
            for other in arguments.iter().chain(bystanders).copied().chain(result) {
                let pairs = viability.pairs(&self.object(node).kinds, &self.object(other).kinds);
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
            self.reduce(node, viability);
        }
        for node in bystanders.iter().chain(arguments).copied().chain(result) {
            self.objects[node].cycles.absorb(&Cycles::of(Origin::Doubt(Doubt::Bound), Formula::FALSE));
        }
    }
}
