//! Which letter stands for which field.
//!
//! Classes that fields or inheritance connect form a family. No path leaves its family, so each has an
//! alphabet of its own, and a program with thousands of fields still has formulas of one word.

use std::sync::Arc;

use cyclens_ir::{ClassId, FieldId, Program};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::classes::ClassGraph;
use crate::domain::{Letter, Model};

/// For each letter, its fields. Only the last two can have several.
pub(crate) type Alphabet = Arc<[Vec<FieldId>]>;

pub(crate) struct Tracking {
    alphabets: FxHashMap<ClassId, Alphabet>,
    letters: FxHashMap<FieldId, (Letter, bool)>,
}

impl Tracking {
    /// Uses up to `letters` letters for each family. One that has fields in `focus` keeps only those apart.
    pub(crate) fn new(program: &Program, graph: &ClassGraph, letters: usize, focus: &[FieldId]) -> Self {
        let mut tracking = Self { alphabets: FxHashMap::default(), letters: FxHashMap::default() };
        for family in &graph.families {
            let fields = family.iter().flat_map(|class| &program.classes[class].fields).copied();
            // Fields that can lie on a cycle come first: they stay exact, and keep their letters when others are added.
            let links = fields.filter(|field| program.fields[field].ty.class().is_some());
            let links = links.sorted_by_key(|&field| !graph.may_lie_on_cycle(field)).collect_vec();
            let alphabet = alphabet(links, letters, focus);
            for (letter, fields) in alphabet.iter().enumerate() {
                tracking.letters.extend(fields.iter().map(|&field| (field, (Letter(letter), fields.len() == 1))));
            }
            tracking.alphabets.extend(family.iter().map(|&class| (class, alphabet.clone())));
        }
        tracking
    }

    pub(crate) fn letter(&self, field: FieldId) -> Letter {
        self.letters[&field].0
    }

    /// Whether no other field has its letter.
    pub(crate) fn is_exact(&self, field: FieldId) -> bool {
        self.letters[&field].1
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
    if kept.is_empty() {
        let exact = if folded.len() <= letters { folded.len() } else { letters - 1 };
        kept = folded.drain(..exact).collect();
    }
    // Too many to tell apart: they still get a letter that the other fields do not have.
    let size = if kept.len() + usize::from(!folded.is_empty()) <= letters { 1 } else { kept.len() };
    kept.chunks(size).map(<[_]>::to_vec).chain([folded]).filter(|fields| !fields.is_empty()).collect()
}
