//! The rules for allocation, load and store.

use cyclens_ir::{ClassId, FieldId, Var};

use super::state::Object;
use super::{Cycles, Domain, Formula, Letter, Model, Node, Origin, Relation, Side, State};
use crate::shapes::{Kinds, Shapes};

impl State {
    /// `to := new class`
    pub(crate) fn allocate(&mut self, to: Var, class: ClassId) {
        let young = if self.watches_allocation { Formula::EPSILON } else { Formula::FALSE };
        let node = self.add_node(Object { kinds: Kinds::exactly(class), cycles: Cycles::default(), young });
        self.set_sharing(node, node, Relation::product(Formula::EPSILON, Formula::EPSILON));
        self.bind(to, Some(node));
    }

    /// `to := base.field`, where the field holds a `class`.
    pub(crate) fn load(&mut self, to: Var, base: Node, field: FieldId, class: ClassId, shapes: &Shapes) {
        let letter = shapes.tracking.letter(field);
        if !self.first_steps(base).has(letter) {
            return self.bind(to, None);
        }
        let (from, kinds) = (self.object(base), Kinds::under(class));
        let own = self.sharing(base, base).tail(Side::Left, letter).tail(Side::Right, letter);
        let own = shapes.viable_part(own, &kinds, &kinds);
        let paths = own.paths();
        let loaded =
            self.add_node(Object { kinds, cycles: from.cycles.clone(), young: from.young.tail(letter) & paths });
        self.set_sharing(loaded, loaded, own);
        self.reduce(loaded);
        for other in (0..loaded).filter(|&other| self.shares(base, other)).collect::<Vec<_>>() {
            let pairs = self.sharing(base, other).tail(Side::Left, letter).restricted(Side::Left, paths);
            let pairs = shapes.viable_part(pairs, &self.object(loaded).kinds, &self.object(other).kinds);
            self.set_sharing(loaded, other, pairs);
        }
        self.bind(to, Some(loaded));
    }

    /// `base.field := value`. Returns the cycles that it may close, which are put down to `write`.
    pub(crate) fn store(
        &mut self,
        (base, field): (Node, FieldId),
        value: Option<Node>,
        write: Origin,
        shapes: &Shapes,
    ) -> Cycles {
        let letter = shapes.tracking.letter(field);
        if shapes.tracking.is_exact(field) {
            self.cut(base, letter);
        }
        value.map(|value| self.link(base, letter, value, write, shapes)).unwrap_or_default()
    }

    /// The fields of `node` that may be other than null.
    fn first_steps(&self, node: Node) -> Model {
        let paths = self.paths(node);
        Model::FULL.letters().filter(|&letter| paths.has(letter.into())).collect()
    }

    /// The strong update: a path from `base` must now begin with another field, so it must take one.
    fn cut(&mut self, base: Node, letter: Letter) {
        let others = self.first_steps(base).letters().filter(|&other| other != letter).collect();
        let left = Formula::touching(others) | Formula::EPSILON;
        for other in self.nodes() {
            let pairs = self.sharing(base, other).restricted(Side::Left, left);
            self.set_sharing(base, other, if other == base { pairs.restricted(Side::Right, left) } else { pairs });
        }
        self.objects[base].young = self.objects[base].young & left;
        self.reduce(base);
    }

    /// Adds the paths that take the new edge, any number of times.
    fn link(&mut self, base: Node, letter: Letter, value: Node, write: Origin, shapes: &Shapes) -> Cycles {
        let laps = self.reach(value, base).with(letter).repeated();
        let onto_value = laps | Model::from(letter).into();
        let to_value: Vec<Formula> = self.nodes().map(|node| self.reach(node, base).then(onto_value)).collect();

        // What `value` shares with each node, whose own side may take the new edge or not.
        let own = self.sharing(value, value);
        let from_value = self.nodes().map(|other| {
            let mut pairs = self.sharing(value, other);
            pairs.absorb(&own.prefixed(Side::Right, to_value[other]));
            (other, pairs)
        });
        let from_value: Vec<(Node, Relation)> = from_value.filter(|(_, pairs)| !pairs.is_empty()).collect();

        // Where the data is in doubt, a cycle is no evidence against this write.
        let Object { cycles: mut gained, young, .. } = self.object(value).clone();
        let doubt = gained.doubt().or(self.object(base).cycles.doubt());
        let closed = Cycles::of(doubt.map_or(write, Origin::Doubt), laps);
        gained.absorb(&closed);

        for node in self.nodes().filter(|&node| !to_value[node].is_false()) {
            for (other, pairs) in &from_value {
                let added = pairs.prefixed(Side::Left, to_value[node]);
                let added = shapes.viable_part(added, &self.object(node).kinds, &self.object(*other).kinds);
                self.add_sharing(node, *other, &added);
            }
            self.objects[node].cycles.absorb(&gained);
            self.objects[node].young.absorb(&to_value[node].then(young));
            self.reduce(node);
        }
        closed
    }

    /// Lets sharing and cyclicity refine each other.
    pub(super) fn reduce(&mut self, node: Node) {
        // A cycle that the node reaches is part of some path from it.
        let cycles = std::mem::take(&mut self.objects[node].cycles).restricted(self.paths(node).parts());
        // A path from the node back to itself is a cycle.
        let no_cycle = !(cycles.models() | Formula::EPSILON);
        let own = self.sharing(node, node).without(no_cycle, Formula::EPSILON).without(Formula::EPSILON, no_cycle);
        self.set_sharing(node, node, own);
        self.objects[node].cycles = cycles;
    }
}
