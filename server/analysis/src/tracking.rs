//! Which letter stands for which field.
//!
//! Classes that fields or inheritance connect form a family. No path leaves its family, so each has an
//! alphabet of its own, and a program with thousands of fields still has formulas of one word.

use std::sync::Arc;

use cyclens_ir::{ClassId, FieldId, FieldKind};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::code::Code;
use crate::domain::{Letter, Model};
use crate::order::{Direction, Orders};

/// What one letter stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Field(FieldId),
    /// Fields that were asked for, but are too many to tell apart.
    Group(Vec<FieldId>),
    /// The paper's `any`: all the fields that are not tracked.
    Rest(Vec<FieldId>),
}

impl Atom {
    pub fn fields(&self) -> &[FieldId] {
        match self {
            Self::Field(field) => std::slice::from_ref(field),
            Self::Group(fields) | Self::Rest(fields) => fields,
        }
    }
}

pub(crate) type Alphabet = Arc<[Atom]>;

#[derive(Default)]
pub(crate) struct Tracking {
    alphabets: FxHashMap<ClassId, Alphabet>,
    letters: FxHashMap<FieldId, (Letter, bool)>,
    directions: FxHashMap<ClassId, (Model, Model)>,
}

impl Tracking {
    /// Uses up to `letters` letters for each family. Given a `focus`, only its fields are kept apart.
    pub(crate) fn new(code: &Code, orders: &Orders, letters: usize, focus: &[FieldId]) -> Self {
        let (program, graph, mut tracking) = (&code.program, code.classes(), Self::default());
        for family in &graph.families {
            let fields = family.iter().flat_map(|class| &program.classes[class].fields).copied();
            // Fields that can lie on a cycle come first: they stay exact, and keep their letters when others are added.
            let links = fields.filter(|field| program.fields[field].ty.class().is_some());
            let links = links.sorted_by_key(|&field| !graph.may_lie_on_cycle(field)).collect_vec();
            let alphabet = alphabet(links, letters, focus);
            for (letter, atom) in alphabet.iter().enumerate() {
                let exact = matches!(atom, Atom::Field(field) if program.fields[field].kind != FieldKind::Items);
                tracking.letters.extend(atom.fields().iter().map(|&field| (field, (Letter(letter), exact))));
            }
            let leading = |direction: Direction| {
                let leads =
                    |atom: &Atom| atom.fields().iter().all(|field| orders.directions.get(field) == Some(&direction));
                alphabet.iter().positions(leads).map(Letter).collect()
            };
            let directions = (leading(Direction::Up), leading(Direction::Down));
            tracking.directions.extend(family.iter().map(|&class| (class, directions)));
            tracking.alphabets.extend(family.iter().map(|&class| (class, alphabet.clone())));
        }
        tracking
    }

    pub(crate) fn letter(&self, field: FieldId) -> Letter {
        self.letters[&field].0
    }

    /// Whether it is one slot, and has a letter of its own.
    pub(crate) fn is_exact(&self, field: FieldId) -> bool {
        self.letters[&field].1
    }

    /// The letters of its family that always lead up, and those that always lead down.
    pub(crate) fn directions(&self, class: ClassId) -> (Model, Model) {
        self.directions[&class]
    }

    pub(crate) fn model(&self, fields: &[FieldId]) -> Model {
        fields.iter().map(|&field| self.letter(field)).collect()
    }

    pub(crate) fn alphabet(&self, class: ClassId) -> &Alphabet {
        &self.alphabets[&class]
    }
}

fn alphabet(fields: Vec<FieldId>, letters: usize, focus: &[FieldId]) -> Alphabet {
    let (mut kept, mut folded): (Vec<FieldId>, Vec<FieldId>) = fields.into_iter().partition(|f| focus.contains(f));
    if focus.is_empty() {
        let exact = if folded.len() <= letters { folded.len() } else { letters - 1 };
        kept = folded.drain(..exact).collect();
    }
    let rest = (!folded.is_empty()).then_some(Atom::Rest(folded));
    let fit = kept.len() + rest.iter().len() <= letters;
    let kept = if fit { kept.into_iter().map(Atom::Field).collect() } else { vec![Atom::Group(kept)] };
    kept.into_iter().chain(rest).collect()
}
