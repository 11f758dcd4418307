//! Finds the walks of a program, asks the provers and the trials about each, and decides its verdict.
//!
//! `discover` finds them, `provers` lists who is asked, `runs` adds what executing them shows, and `decide` turns the
//! answers into a verdict. It sees lowered IR only, so all languages share it, and it does no I/O.

mod analysis;
mod assumption;
mod basis;
mod blame;
mod candidate;
mod case;
mod closed;
mod decide;
mod descent;
mod discover;
mod open;
mod provers;
mod rings;
mod runs;
mod structures;
mod trials;
mod walk;

pub use crate::basis::{Basis, Scope};
pub use cyclens_facts::flow::Cursor;
pub use cyclens_facts::origins::{Hop, Origin, Source};

pub use crate::analysis::{Analysis, Cancelled, Memos, Recomputed};
pub use crate::assumption::Assumption;
pub use crate::case::Answer;
pub use crate::decide::Walk;
pub use crate::walk::{Cause, Chain, Closing, Condition, Guard, Proof, Stall, Verdict, WalkKind, Writer};
