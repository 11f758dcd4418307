//! A formula as users of this crate see it: over fields, not letters.

use cyclens_ir::{ClassId, FieldId};
use itertools::Itertools;

use crate::domain::Cycles;
use crate::formula::{Expression, cover, expression};
use crate::formula::{Formula, Letter, Model, Side};
use crate::tracking::{Alphabet, Atom};
use crate::viability::Kinds;
use crate::weaker::Weaker;
use crate::world::World;

/// The sets with all of `must` and any of `may`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Models {
    pub must: Vec<Atom>,
    pub may: Vec<Atom>,
}

/// The sets of fields that some paths may take.
#[derive(Clone, Debug, PartialEq)]
pub struct Paths {
    alphabet: Alphabet,
    models: Formula,
    /// Those that the classes allow.
    viable: Formula,
}

impl Paths {
    pub fn reach(world: &World, (from, to): (ClassId, ClassId), models: Formula) -> Self {
        let viable = world.viability.pairs(&Kinds::under(from), &Kinds::under(to)).reach(Side::Left);
        Self { alphabet: world.viability.tracking.alphabet(from).clone(), models: models & viable, viable }
    }

    /// With the empty cycle, which every object has.
    pub fn cycles(world: &World, of: ClassId, cycles: &Cycles) -> Self {
        Self::cycles_over(world, of, cycles.models() | Formula::EPSILON)
    }

    pub fn cycles_over(world: &World, of: ClassId, models: Formula) -> Self {
        let viable = world.viability.cycles(&Kinds::under(of));
        Self { alphabet: world.viability.tracking.alphabet(of).clone(), models: models & viable, viable }
    }

    fn atom(&self, letter: Letter) -> Atom {
        self.alphabet[letter.0].clone()
    }

    fn atoms(&self, model: Model) -> Vec<Atom> {
        model.letters().map(|letter| self.atom(letter)).collect()
    }

    fn model(&self, fields: &[FieldId]) -> Model {
        let letters = self.alphabet.iter().positions(|atom| atom.fields().iter().any(|field| fields.contains(field)));
        letters.map(Letter).collect()
    }

    fn keeping(&self, kept: Formula) -> Self {
        Self { models: self.models & kept, ..self.clone() }
    }

    pub fn is_false(&self) -> bool {
        self.models.is_false()
    }

    /// Whether a path may take exactly `fields`.
    pub fn admits(&self, fields: &[FieldId]) -> bool {
        self.models.has(self.model(fields))
    }

    /// The paths of either. Both must be of one family of classes.
    pub fn or(self, other: Self) -> Self {
        Self { models: self.models | other.models, viable: self.viable | other.viable, ..self }
    }

    /// The paths of both. They must be of one family of classes.
    pub fn and(&self, other: &Self) -> Self {
        self.keeping(other.models)
    }

    /// Whether it has each path of `other` that it could have at all. Both must be of one family of classes.
    pub fn covers(&self, other: &Self) -> bool {
        (other.models & self.viable & !self.models).is_false()
    }

    /// Whether it allows all that the classes do, and so says nothing.
    pub fn is_trivial(&self) -> bool {
        self.models == self.viable
    }

    /// As if there were no other fields.
    pub fn only_over(&self, fields: &[FieldId]) -> Self {
        Self { viable: self.viable & Formula::within(self.model(fields)), ..self.within(fields) }
    }

    /// As `domain` would hold it.
    pub fn held_by(mut self, domain: Weaker) -> Self {
        self.models = domain.hold(self.models, (0..self.alphabet.len()).map(Letter).collect()) & self.viable;
        self
    }

    pub fn or_empty(self) -> Self {
        Self { models: self.models | Formula::EPSILON, ..self }
    }

    pub fn non_empty(&self) -> Self {
        self.keeping(!Formula::EPSILON)
    }

    /// The paths that take no other field.
    pub fn within(&self, fields: &[FieldId]) -> Self {
        self.keeping(Formula::within(self.model(fields)))
    }

    /// The paths that may take `field`.
    pub fn taking(&self, field: FieldId) -> Self {
        self.keeping(Formula::touching(self.model(&[field])))
    }

    /// A short formula. It may also hold for sets that the classes rule out.
    pub fn expression(&self) -> Expression<Atom> {
        expression(self.models, self.viable).map(&|letter| self.atom(letter))
    }

    /// What a non-empty path must take at least: a formula without negation that holds for each.
    pub fn requirement(&self) -> Expression<Atom> {
        let upward = (self.models & !Formula::EPSILON).then(Formula::TRUE);
        expression(upward, Formula::TRUE).map(&|letter| self.atom(letter))
    }

    /// Exactly its sets.
    pub fn models(&self) -> Vec<Models> {
        let empty = self.models.has(Model::EMPTY).then(|| Models { must: Vec::new(), may: Vec::new() });
        let cubes = cover(self.models & !Formula::EPSILON, !self.models).into_iter().map(|cube| {
            let free = Model(Model::FULL.0 & !(cube.must | cube.never).0);
            Models { must: self.atoms(cube.must), may: self.atoms(free) }
        });
        empty.into_iter().chain(cubes).collect()
    }

    /// The largest sets, among the atoms that occur, that no non-empty path keeps within.
    pub fn escapes(&self) -> Vec<Vec<Atom>> {
        let paths = self.models & !Formula::EPSILON;
        let occurring = paths.models().fold(Model::EMPTY, |all, model| all | model);
        let free = (Formula::within(occurring) & !paths.then(Formula::TRUE) & !Formula::EPSILON).models();
        let largest = free.clone().filter(|&model| free.clone().all(|other| other == model || !model.is_within(other)));
        largest.map(|model| self.atoms(model)).collect()
    }
}
