//! Where a value comes from: which variable or field it was loaded from, and over which fields.

use std::sync::Arc;

use cyclens_ir::{FieldId, Var};

use super::circuits::Fields;
use crate::domain::Domain;
use crate::flat::FlatMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Source {
    /// Its value where the flow starts.
    Variable(Var),
    /// The same, but put into a new object. A load takes it out again.
    Held(Var),
    /// Its content, in any object.
    Field(FieldId),
    Input,
    /// Marks a result of code that is not followed.
    Unseen,
    /// What a call that is not followed may write.
    Anything,
    /// Marks an object that was made on the way, and so holds only what was put into it.
    Made,
    /// Marks a value that was computed.
    Arithmetic,
    /// Marks a result that depends on whether two references are the same.
    Comparison,
}

/// The sources of a value, each with the reference fields loaded on the way.
pub(super) type Trails = FlatMap<Source, Fields>;

pub(super) fn variables(trails: &Trails) -> impl Iterator<Item = (Var, &Fields)> + Clone {
    trails
        .iter()
        .filter_map(|(source, fields)| if let Source::Variable(var) = *source { Some((var, fields)) } else { None })
}

pub(super) fn held(trails: &Trails) -> Trails {
    variables(trails).map(|(var, fields)| (Source::Held(var), fields.clone())).collect()
}

/// What a load from an object with these trails may give.
pub(super) fn unwrapped(trails: &Trails) -> Trails {
    let mut all = Trails::new();
    for (&source, fields) in trails.iter().filter(|(source, _)| **source != Source::Made) {
        all.or_default(if let Source::Held(var) = source { Source::Variable(var) } else { source }).extend(fields);
    }
    all
}

/// A callee's `trails`, in terms of its caller.
pub(super) fn substitute(trails: &Trails, arguments: &[Arc<Trails>]) -> Trails {
    let mut all = Trails::new();
    for (&source, loaded) in trails.iter() {
        let mut from = match source {
            Source::Variable(param) => arguments.get(param.index()).map(|each| Trails::clone(each)).unwrap_or_default(),
            Source::Held(param) => arguments.get(param.index()).map(|each| held(each)).unwrap_or_default(),
            _ => Trails::one(source, Fields::new()),
        };
        if !loaded.is_empty() && matches!(source, Source::Variable(_)) {
            from = unwrapped(&from);
        }
        from.values_mut().for_each(|fields| fields.extend(loaded));
        all.absorb(&from);
    }
    all
}
