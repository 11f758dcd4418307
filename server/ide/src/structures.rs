//! The formula of a Java class with links, for its lens and for the hovers on it and on its fields.

use std::sync::Arc;

use cyclens_ir::{ClassId, FieldId, Place, Span, Symbol};
use cyclens_shape::{Paths, Study};
use itertools::Itertools;

use crate::checked::Checked;
use crate::words::{Words, code, list, plain};

pub(crate) struct LinkedClass {
    pub study: Arc<Study>,
    /// Those that take only its links.
    pub cycles: Paths,
    pub words: Words,
}

impl LinkedClass {
    /// The writes that may close one of its cycles that `takes` a field. Those of the fewest fields come first, since
    /// more walks go round them.
    pub(crate) fn closing_writes(&self, takes: Option<FieldId>) -> Vec<Place> {
        let wanted = takes.map_or_else(|| self.cycles.non_empty(), |field| self.cycles.taking(field));
        let size = |cycles: Paths| cycles.and(&wanted).models().iter().map(|models| models.must.len()).min();
        let writes = self.study.closing_writes().into_iter();
        writes.filter_map(|(write, cycles)| Some((size(cycles)?, write))).sorted().map(|each| each.1).collect()
    }

    /// `cycles need next ∧ prev`
    pub(crate) fn title(&self) -> String {
        let links = |conjunction| {
            plain(&list(self.study.links().iter().map(|&link| code(self.words.field(link))), conjunction))
        };
        if self.cycles.non_empty().is_false() {
            format!("no cycle over {}", links("and"))
        } else if self.cycles.escapes().is_empty() {
            format!("a cycle over {} is not ruled out", links("or"))
        } else {
            format!("cycles need {}", self.words.requirement(&self.cycles))
        }
    }
}

impl Checked {
    /// The structure that objects of `class` are part of, or hold.
    pub(crate) fn linked_class(&self, class: ClassId) -> Option<LinkedClass> {
        let study = self.program.analysis.structure(class)?;
        let (cycles, words) = (study.guarantee(class)?, self.parsed.words.among(study.links()));
        Some(LinkedClass { study, cycles, words })
    }

    /// The structure that `field` is a link of, or leads to.
    pub(crate) fn linked_by(&self, field: FieldId) -> Option<LinkedClass> {
        let declared = &self.parsed.program().fields[&field];
        let is_link = self.program.analysis.links(declared.owner).contains(&field);
        self.linked_class(if is_link { declared.owner } else { declared.ty.class()? })
    }

    /// Whether `class` declares links. The one field of a wrapper, which has the type of an interface, is none.
    pub(crate) fn has_links(&self, class: ClassId) -> bool {
        let (program, links) = (self.parsed.program(), self.program.analysis.links(class));
        let is_interface =
            |link: &FieldId| program.fields[link].ty.class().is_some_and(|ty| program.classes[&ty].is_interface);
        let is_wrapper = matches!(&links[..], [only] if is_interface(only));
        !is_wrapper && links.iter().any(|link| program.fields[link].owner == class)
    }

    /// The classes of this file that have links, each with its name.
    pub(crate) fn classes_with_links(&self) -> impl Iterator<Item = (Span, ClassId)> {
        self.parsed.source().mentions.iter().filter_map(|mention| match mention.symbol {
            Symbol::Class(class) if self.has_links(class) => Some((mention.span, class)),
            _ => None,
        })
    }
}
