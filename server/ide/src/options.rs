//! What the user, a preview or a test may change about an analysis.

use cyclens_facts::budgets::Limits;
use cyclens_ir::{FieldId, Program};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// The fields to keep exact in formulas, as `f` or `Class.f`. Names that the program lacks are ignored.
    pub track: Vec<String>,
    /// A part of a large program is checked by itself, and in a hurry.
    pub is_preview: bool,
    /// Only formulas are wanted, and no verdicts.
    pub skips_walks: bool,
    /// For tests: the analysis of the method with this name panics.
    pub sabotage: Option<String>,
}

impl Options {
    pub(crate) fn for_analysis(&self, program: &Program) -> cyclens_shape::Options {
        let sabotaged = program.methods.iter().find(|(_, method)| Some(&method.name) == self.sabotage.as_ref());
        cyclens_shape::Options {
            track: self.track.iter().flat_map(|name| links_named(program, name)).collect(),
            skips_walks: self.skips_walks,
            sabotage: sabotaged.map(|(&id, _)| id),
            limits: if self.is_preview {
                Limits { whole_slice: 0, busy: 50, ..Limits::default() }
            } else {
                Limits::default()
            },
        }
    }
}

/// The reference fields that `f` or `Class.f` names.
pub(crate) fn links_named(program: &Program, name: &str) -> Vec<FieldId> {
    let (class, name) = name.split_once('.').map_or((None, name), |(class, name)| (Some(class), name));
    let fields = program.fields.iter().filter(|(_, field)| field.name == name && field.ty.class().is_some());
    let owned = fields.filter(|(_, field)| class.is_none_or(|class| program.classes[&field.owner].name == class));
    owned.map(|(&id, _)| id).collect()
}
