//! What every later step asks of a program: its calls, the flow of its values, what escapes, and who writes what.
//!
//! It sees lowered IR only, so all languages share it. All bounds on work are in [`budgets`], and all answers that
//! outlive an edit are in a [`Memo`].

pub mod budgets;
mod calls;
mod code;
pub mod dataflow;
mod effects;
mod entries;
pub mod escape;
mod facts;
pub mod flow;
mod fresh;
mod link;
mod memo;
pub mod origins;
mod panics;
mod reader;
mod reentry;
mod rings;

pub use crate::calls::{Reach, Targets};
pub use crate::code::Code;
pub use crate::effects::Writer;
pub use crate::facts::Facts;
pub use crate::link::Link;
pub use crate::memo::{Memo, Read};
pub use crate::panics::unless_it_panics;
pub use crate::reader::{Question, Reader};
pub use crate::reentry::Reentry;
