//! Walks and their verdicts, as plain data.

use std::sync::Arc;

use cyclens_ir::{FieldId, MethodId, Pc, Place, Var};
use cyclens_shape::{Doubt, Kept, Paths};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum WalkKind {
    /// An index into the body's loops.
    Loop(usize),
    /// The recursive call.
    Recursion(Pc),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    /// The turns move a cursor, never back to an object that it left, nor onto one made since the walk began.
    Safe(Proof),
    /// Safe if the data from outside meets a condition.
    Conditional(Condition),
    /// Not proved, but it has another way out.
    Guarded(Guard),
    /// The code itself may close a cycle that the walk follows.
    MayCycle {
        closings: Vec<Closing>,
        /// The calls that bring the cycle to the walk, outermost first.
        route: Vec<Place>,
    },
    MayStall(Stall),
    /// The cursor may keep moving onto objects that are made at these places.
    MayGrow(Vec<Place>),
    Unknown(Cause),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Proof {
    /// The cycles that the cursor may reach. `None` if it is never other than null, or the walk is not reached.
    Formulas(Option<Paths>),
    /// Only constructors set its links, and to older objects.
    Constructors,
    /// The same, or other methods do while nothing leads to the new object.
    NewObjects,
    /// The same, but for these links, whose classes allow no cycle.
    Classes(Vec<FieldId>),
    /// It takes the causes of exceptions that the platform has wrapped around them.
    Wrappers,
    /// Its links lead to older objects, or are getters of the platform that have no cycle. If those are live, it changes none.
    Platform { is_live: bool },
    /// No method closes a cycle over its links.
    Invariant,
    /// Every writer keeps an invariant that leaves no cycle over its links.
    Writers(Arc<Kept>),
    /// They keep a tree with parent links, whose nodes it takes in order.
    InOrder,
    /// Each addition to a collection of children has a new node at one end.
    Grafts,
}

/// The strongest come first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Guard {
    Counter(Var),
    CounterField(FieldId),
    Input,
    /// A field that it both tests and sets.
    Mark(FieldId),
    /// It looks a cursor up in a collection, and adds to one.
    Visited,
    /// This branch compares a cursor with an object that it may reach, or with a second cursor.
    Sentinel(Pc),
    /// It keeps a list of pending work, whose items follow these fields and reach no cycle over them.
    Worklist(Vec<FieldId>),
    /// Each cycle that it can follow takes several fields, and it compares references to choose its way.
    Retracing,
    /// Another method of the same recursion has one.
    In(MethodId),
    /// In a trial, this test stopped it on each ring.
    Test(Place),
    /// In a trial, this test stopped it on a ring through its start, which its cursor may reach.
    Start(Place),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stall {
    /// A turn may change nothing that matters. Each branch that can lead there comes with how its test then goes.
    Stays(Vec<(Place, bool)>),
    /// The cursor may be set back, with nothing else changed.
    StartsOver,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// Of the parameters of the walk's method, the `acyclic` ones reach no cycle over the walked fields, and
    /// the `separate` ones share no object.
    NoCycle { acyclic: Vec<Var>, separate: Vec<Var> },
    /// These parameters are separate trees.
    Trees { params: Vec<Var> },
    /// The arguments of these entries are separate trees.
    TreesAtEntries(Vec<MethodId>),
    /// Code elsewhere hands in no cycle over the walked fields, and no objects that are already linked.
    Untangled,
    /// The cursor starts at an object that reaches no cycle over the walked fields.
    Acyclic,
    /// The same, and the calls that it makes add none of those links.
    AcyclicAndLeftAlone,
    /// Its links have no cycle, and the calls that it makes add none of them.
    LeftAlone,
    /// The program's writers leave no cycle, if users do not get in their way. With `by_calls`, the walk's own calls
    /// must leave its links alone too.
    Undisturbed { kept: Arc<Kept>, by_calls: bool },
    /// It is proved but for its calls, which must not start the recursion afresh.
    NotReentered,
    /// No caller links the objects that it hands in to each other.
    Unlinked,
    /// The data that a framework puts in this link has no cycle.
    Managed(FieldId),
    /// The chain of these getters, which are not followed, has an end.
    ChainEnds(Vec<FieldId>),
    /// The chain that each turn of a loop moves along has an end.
    StepsEnd(Chain),
}

/// The calls, loads and look-ups by which a loop gets from one value of its cursor to the next.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Chain {
    pub steps: Vec<Pc>,
    /// The rest of a turn may make it longer.
    pub may_grow: bool,
}

/// Who may close a cycle over a link, where a condition says that there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Writer {
    /// Outside code can store in the field.
    Anyone(FieldId),
    /// A framework fills it.
    Framework(FieldId),
    /// It can hand an object to this method, which links that.
    Setter(FieldId, MethodId),
    /// It can do neither, but this write is not shown to be harmless.
    Write(FieldId, Place),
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
    /// There is neither a proof nor a sign of a fault.
    Unproved,
    /// The cursor is a [`Cursor::Field`].
    FieldCursor,
    /// This field may be written by reflection, or by code that could not be read.
    Reflected(FieldId),
    /// The cursor takes this step, which is no link.
    Step(FieldId),
    /// So does the way from an item of its pending work to those that it adds.
    PendingStep(FieldId),
    /// The recursion goes through this many methods, which are too many to prove together.
    Knot(usize),
}
