//! What is known of how one field is set. [`crate::origins`] finds it out.

use cyclens_ir::{FieldId, Place};

#[derive(Debug, Default, Hash)]
pub struct Link {
    /// The fields that lead back. Each has the place that sets both sides, unless a declaration pairs them.
    pub inverses: Vec<(FieldId, Option<Place>)>,
    /// Where it is set to an object that is found by its name or id.
    pub resolved_at: Option<Place>,
    /// Where it is set, if it is the target of a stand-in for an object that is still being built.
    pub filled_at: Option<Place>,
    /// For a map: where a caller's key is given a caller's value, with no test of where that leads.
    pub keyed_at: Option<Place>,
}
