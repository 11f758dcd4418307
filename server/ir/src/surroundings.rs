//! What a program says of itself when it runs among code that cannot be seen.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::{ClassId, FieldId, MethodId, Place, Selector};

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
    /// Fields that a framework fills, each with the annotation or the call that asks for it, if one is seen.
    pub managed: BTreeMap<FieldId, Arc<str>>,
    /// Other parts of its project are not in it. They may use all that is public, even if it has a `main`.
    pub has_neighbours: bool,
    pub has_native_code: bool,
    pub cycles: &'static [PlatformCycle],
    pub acyclic: Vec<AcyclicGetters>,
    /// The fields that are declared to be the two sides of a relation, in both orders.
    pub relations: BTreeSet<[FieldId; 2]>,
    pub serialisations: Vec<Serialisation>,
    /// It is checked for its tests. The rest of it gets its verdicts from a program without them.
    pub is_of_tests: bool,
}

impl Surroundings {
    /// Whether something other than a store may write `field`.
    pub fn is_written_unseen(&self, field: FieldId) -> bool {
        self.reflected.contains(&field) || self.managed.contains_key(&field)
    }
}

/// A cycle that the platform allows, as a formula over the names of its getters.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct PlatformCycle {
    /// It takes one name of each.
    pub needs: Vec<Vec<&'static str>>,
    /// The needed getters that a walk gets to by a test of class, each with that class.
    pub behind: Vec<(&'static str, &'static str)>,
    pub may_take: Vec<&'static str>,
    /// The classes whose objects cannot form it among themselves.
    pub not_among: Vec<&'static str>,
    pub reason: &'static str,
}

/// Getters of the platform that together have no cycle, each as the row of its model.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct AcyclicGetters {
    /// Each leads further on. If it gives an array, that is new, and its items are further on.
    pub steps: Vec<MethodId>,
    /// Each leads no way back, but may stay where it is.
    pub views: Vec<MethodId>,
    /// A call can change what they give.
    pub is_live: bool,
    /// These lead further on only from an object of one of the unseen classes `behind`.
    pub links: Vec<FieldId>,
    pub behind: Vec<Selector>,
}

/// Objects go to a serialiser, which follows both of these fields. Each leads to the other's class.
#[derive(Clone, Debug, PartialEq)]
pub struct Serialisation {
    pub place: Place,
    pub library: &'static str,
    /// The one that leads back comes last.
    pub fields: [FieldId; 2],
}
