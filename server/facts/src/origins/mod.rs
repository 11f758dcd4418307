//! Why a ring of links can exist: the code's own writes, a two-way relation, input, or the platform.
//!
//! A ring without an origin needs a caller who ties it on purpose, and is no warning.

mod edges;
mod links;
mod refusal;

use std::sync::Arc;

use cyclens_ir::{FieldId, Place, PlatformCycle, Type};

pub use self::links::link;
pub use self::refusal::is_refused;
use crate::facts::Facts;

/// One step from a value to the next.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Hop {
    Field(FieldId),
    /// To an item of a collection, or to what a map has for a constant key, known by a hash.
    Item(Option<u64>),
    /// From a key to its value, in the map of this field if it is known.
    Lookup(Option<FieldId>),
    /// The same, from a type variable.
    Binding,
    /// A getter of unseen code.
    Getter(Arc<str>),
    /// Unseen code gives what it has under a constant name, as in `config.get("parent")`.
    Setting(Arc<str>),
    /// From a name or an id to what unseen code has for it, as in `repository.findById(id)`.
    Query(Arc<str>),
    /// To the same thing in another form, as with `toLowerCase` or `orElseThrow`.
    Same,
}

impl Hop {
    pub fn field(&self) -> Option<FieldId> {
        if let Self::Field(field) = *self { Some(field) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    Query(Arc<str>),
    Setting(Arc<str>),
    /// A framework fills this field with the key of the next object.
    Key(FieldId),
    /// Here the field is set to an object that is found by its name or id.
    Resolved(FieldId, Place),
    /// Here the field of a stand-in is set to the object that it stands for, which was still being built.
    Placeholder(FieldId, Place),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// Here a caller can give any key of this map any value.
    Write(FieldId, Place),
    /// With the place that sets both sides, unless a declaration pairs them.
    TwoWay([FieldId; 2], Option<Place>),
    Input(Source),
    Platform(&'static PlatformCycle),
}

fn is_map(facts: &Facts, ty: Type) -> bool {
    let program = &facts.code.program;
    ty.class().is_some_and(|class| program.has_ancestor(class, "Map"))
}
