//! The program form that front ends produce and that the analysis and the interpreter consume.
//!
//! It knows no language. A [`Program`] holds no positions either: those stand beside it in a
//! [`SourceMap`], so that moving code changes nothing that the analysis can see.

mod body;
mod id;
mod program;
mod source;

pub use body::{Body, Call, Instr, Local, Loop, Operator, Pc, Place, Point, Test, Var};
pub use id::{ClassId, FieldId, Fingerprint, MethodId};
pub use program::{Class, Field, Method, Program, Role, Type};
pub use source::{Mention, MethodSource, Problem, ProblemKind, SourceMap, Span, Symbol, Value};

/// A map that keeps the order of declaration.
pub type Table<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
