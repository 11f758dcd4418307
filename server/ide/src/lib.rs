//! Edits in, plain data out. The command line and the server are both thin layers over this.
//!
//! One [`Host`] takes every version of a set of [`File`]s. Each is first [`Loaded`], which is enough to navigate a
//! [`Parsed`] file, and then checked, which takes longer and can be cancelled. That gives a [`Snapshot`] with a
//! [`Checked`] for each file. All are immutable, so they can answer questions while the next version is in work.
//! Nothing here does I/O or knows a protocol.

mod assigned;
mod checked;
mod diagnostics;
mod facts;
mod file;
mod fixes;
mod host;
mod hover;
mod lenses;
mod navigation;
mod note;
mod options;
mod origin;
mod picture;
mod preview;
mod program;
mod reasons;
mod report;
mod rings;
mod run;
mod severity;
mod snapshot;
mod stalls;
mod structures;
mod studies;
mod suppressions;
mod text;
mod walks;
mod why;
mod witnesses;
mod words;

pub use cyclens_execute::Bounds;
pub use cyclens_ir::{MAX_BYTES, SourceSet, Span};
pub use cyclens_java::{LombokConfig, Rows, Setting, Unchecked, source_set};
pub use cyclens_shape::Weaker;
pub use cyclens_termination::Cancelled;
pub use cyclens_toylang::{Completion, CompletionKind, Fold};

pub use crate::checked::{Checked, Parsed};
pub use crate::diagnostics::{Diagnostic, Policy};
pub use crate::facts::{Formula, LineFacts, Models, Scope, Vocabulary};
pub use crate::file::{File, Origins, Surroundings};
pub use crate::fixes::Fix;
pub use crate::host::{Host, Loaded};
pub use crate::hover::Hover;
pub use crate::lenses::{Hint, Lens, LensAction, LensKind};
pub use crate::navigation::{NameKind, NameToken, Outline};
pub use crate::note::{Note, OtherFile};
pub use crate::options::Options;
pub use crate::origin::OriginKind;
pub use crate::picture::{Arrow, ArrowKind, Picture, Shape};
pub use crate::preview::Preview;
pub use crate::report::{VerdictKind, WalkReport, WitnessReport};
pub use crate::run::Variable;
pub use crate::severity::Severity;
pub use crate::snapshot::Snapshot;
pub use crate::text::{Position, Text, Unit};
pub use crate::why::Why;
