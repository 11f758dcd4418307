//! What a program says of itself when it runs among code that cannot be seen.

use std::collections::BTreeSet;

use crate::{ClassId, FieldId};

#[derive(Clone, Debug, PartialEq)]
pub struct Surroundings {
    /// Every class is below it.
    pub root: ClassId,
    /// Stands for each class that is not in the program.
    pub foreign: ClassId,
    /// Its one object has the static fields, and is the last argument of every method.
    pub globals: ClassId,
    /// Stands for all the items of an array, a collection or a map.
    pub items: FieldId,
    /// The step from a key to its value in a map.
    pub lookup: FieldId,
    /// The step from an argument of unseen code to its result.
    pub unseen: FieldId,
    /// Unseen code may hold a row with items of these classes.
    pub filled: BTreeSet<ClassId>,
    /// Fields that may be written without a store: by reflection, or by code that could not be read.
    pub reflected: BTreeSet<FieldId>,
}
