//! Walks and their verdicts.
//!
//! A walk is a loop or a recursive call with a cursor. `flow` and `find` spot them, `probe` tests one
//! cursor in one context, and `judge` sums that up.

mod find;
mod flow;
mod judge;
mod probe;

use cyclens_ir::{FieldId, MethodId, Pc, Place, Var};

use crate::domain::Doubt;
use crate::paths::Paths;
pub(crate) use find::{Candidate, candidates};
pub(crate) use judge::Judge;
pub(crate) use probe::Finding;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum WalkKind {
    /// An index into the body's loops.
    Loop(usize),
    /// The recursive call.
    Recursion(Pc),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cursor {
    Variable(Var),
    /// The parameter `from`, whose next value is the argument at `position`.
    Argument {
        from: Var,
        position: usize,
    },
    Field(FieldId),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Walk {
    pub method: MethodId,
    pub kind: WalkKind,
    /// If the walk is proved to end, the cursor that proves it. Otherwise the one to blame comes first.
    pub cursors: Vec<Cursor>,
    /// What the first cursor follows, in the order of declaration.
    pub fields: Vec<FieldId>,
    pub verdict: Verdict,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// Each turn moves the cursor, never back to an object that it left, nor onto one made since the walk began.
    Safe {
        /// The cycles that the cursor may reach. `None` if it is never other than null, or the walk is not reached.
        cycles: Option<Paths>,
        /// The proof rests on what the program's own calls pass in.
        for_callers_seen: bool,
    },
    /// Safe if the data from outside meets a condition.
    Conditional(Condition),
    /// The code itself may close a cycle that the walk follows.
    MayCycle {
        closings: Vec<Closing>,
        /// The calls that bring the cycle to the walk, outermost first.
        route: Vec<Place>,
    },
    Unknown(Cause),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// These parameters of the walk's method reach no cycle over the walked fields.
    /// If `separate`, they also share no object.
    NoCycle { params: Vec<Var>, separate: bool },
    /// These parameters are separate trees.
    Trees { params: Vec<Var> },
    /// The arguments of these entries are separate trees.
    TreesAtEntries(Vec<MethodId>),
}

/// A write that may close a cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Closing {
    pub write: Place,
    /// If the write stores an argument, the call that passed it.
    pub call: Option<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Doubt(Doubt),
    /// A turn may leave the cursor where it is.
    Stall,
    /// The cursor may move onto new objects.
    Growth,
    /// The cursor may come back to an object without going round a cycle.
    Return,
    /// The cursor is a field, which the analysis does not follow.
    FieldCursor,
}
