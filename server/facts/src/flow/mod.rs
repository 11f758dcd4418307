//! The flow of values: which variable a value was loaded from, and over which fields.
//!
//! It decides what counts as a walk and how it is described. No proof rests on it. Where it cannot follow a call, the
//! result may come from any argument, so no walk is lost.

mod paths;
mod receivers;
mod summary;
mod trace;

pub use paths::{AccessPaths, Cursor, Fields, Source, carried, variables};
pub use summary::Flow;
pub use trace::Flows;
