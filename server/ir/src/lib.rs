//! The program form that front ends produce and that the analysis and the interpreter consume.
//!
//! It knows no language. A [`Program`] holds no positions either: those stand beside it in a
//! [`SourceMap`], so that moving code changes nothing that the analysis can see.

mod body;
mod collection;
mod id;
mod instr;
mod limits;
mod primitive;
mod print;
mod program;
mod source;
mod surroundings;
mod unseen;

pub use body::{Body, Handler, Local, Loop, Pc, Place, Point, Var};
pub use collection::{Check, Trait, Traits};
pub use id::{ClassId, FieldId, Fingerprint, MethodId, Selector, digest};
pub use instr::{Access, Call, Instr, Row, Test};
pub use limits::{MAX_ANCESTORS, MAX_BYTES, MAX_LOOPS};
pub use primitive::{Number, Operator, Primitive};
pub use program::{Class, Field, FieldKind, Method, Parameter, Program, Role, SourceSet, Type};
pub use source::{Mention, MethodSource, Problem, ProblemKind, SourceMap, Span, Suppression, Symbol, Value};
pub use surroundings::{AcyclicGetters, PlatformCycle, Serialisation, Surroundings};
pub use unseen::{Behaviour, Unseen, asks_for_more, generates_ids, reads_input};

/// A map that keeps the order of declaration.
pub type Table<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
