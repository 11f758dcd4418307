//! What other code can get hold of: a new object before its constructor is done, or a collection in a field.
//!
//! Each question errs towards "it escapes".

mod ages;
mod collections;
mod constructors;
mod frozen;
mod local;
mod owned;

pub use collections::are_rows_confined;
pub use constructors::{is_set_during_construction, is_set_only_at_first};
pub use frozen::is_frozen;
pub use local::{OwnRows, aliases, is_kept};
pub use owned::fills_of;
