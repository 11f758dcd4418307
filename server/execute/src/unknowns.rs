//! What a run does not know yet, and what it has settled so far.

use std::cell::RefCell;
use std::hash::Hash;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use cyclens_facts::Reader;
use cyclens_facts::origins::{Hop, Origin};
use cyclens_ir::{ClassId, FieldId, MethodId, Pc, Place, Selector, Type, Var};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::heap::{ObjectId, Value};

/// How much a run may choose of a value from unseen code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Nature {
    /// Anything. As a collection, it is empty.
    Input,
    /// What a static method gives without arguments: any number or flag, but not any collection.
    Default,
    /// It differs from every other.
    Id,
    /// It is the same wherever it is named.
    Constant,
    /// Nothing.
    Opaque,
}

/// A value that is chosen when it is first looked at.
#[derive(Clone, Debug)]
pub(crate) struct Free {
    pub origin: Place,
    pub nature: Nature,
    /// The variable that has it at the start of a trial.
    pub variable: Option<Var>,
    /// Its declared class, in a trial.
    pub class: Option<ClassId>,
    pub is_present: bool,
    pub chosen: Option<Value>,
    /// What unseen code made it of. It may be a view of those, as an iterator is.
    pub parents: Vec<Value>,
    /// How a ring trial got to it.
    pub trail: Option<Trail>,
}

#[derive(Clone, Debug)]
pub(crate) struct Trail {
    pub from: usize,
    pub hop: Hop,
    pub turn: usize,
}

/// The rings that a trial ties into its data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// None, but all else is as with one.
    Open,
    /// Of this many turns, behind a tail.
    Ring(usize),
    /// Through the object that a cursor is compared with, such as its start.
    Round,
    /// Each side of a two-way relation leads back to the other.
    TwoWay,
}

#[derive(Clone, Debug)]
pub(crate) struct Tie {
    pub hops: Vec<Hop>,
    pub origin: Option<Origin>,
    /// The unknowns on the ring.
    pub members: Vec<usize>,
}

#[derive(Clone)]
pub(crate) struct Tying {
    pub shape: Shape,
    /// Only rings with an origin are tied.
    pub needs_origin: bool,
    pub ties: Vec<Tie>,
    /// The picks of the turn before the present one.
    pub last_turn: Range<usize>,
}

/// What the code of a walk tells its trial.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Brief {
    /// A turn that executes one of these is no stall: it steps a counter, or tries something that may fail.
    pub progress: Vec<Pc>,
    /// The loop tests a variable that it never sets. It is then no wait for another thread, whatever else it reads.
    pub has_no_step: bool,
    /// It waits on a collection or an iterator that a field holds or a call gives, which other objects may share.
    pub waits_on_shared: bool,
    /// The methods of a short recursion, any of which may override what it calls.
    pub group: Arc<[MethodId]>,
    /// The part of the loop that cannot matter to its exits.
    pub skipped: Option<Range<Pc>>,
}

/// What all runs of one trial share.
pub(crate) struct Setting<'p> {
    pub reader: &'p Reader<'p>,
    /// The head of the loop, or the recursive call.
    pub walk: Place,
    pub brief: &'p Brief,
    /// The methods of the recursion.
    pub group: &'p [MethodId],
    /// Whether to step into calls whose results nothing reads.
    pub is_thorough: bool,
    /// The option to try first at each place.
    pub preferred: FxHashMap<Place, usize>,
    pub known: Known,
}

/// The classes with objects below a class, each with what it runs for a method.
type Implementations = Rc<[(ClassId, MethodId)]>;

/// What each run of a trial would otherwise work out again.
#[derive(Default)]
pub(crate) struct Known {
    /// The variables of each method whose values may matter to a branch or to a caller.
    pub needed: Cache<MethodId, Rc<FixedBitSet>>,
    pub stored: Cache<FieldId, Stored>,
    pub is_written_by_callback: Cache<FieldId, bool>,
    pub implementations: Cache<(ClassId, MethodId), Implementations>,
}

/// What the stores into a field tell of its value.
#[derive(Clone)]
pub(crate) enum Stored {
    Text(Arc<str>),
    /// A static constant of this very class.
    Object(ClassId),
    Number(i64),
    OneOf(Rc<[i64]>),
    Null,
    Unknown {
        ty: Type,
        is_present: bool,
    },
}

pub(crate) struct Cache<K, V>(RefCell<FxHashMap<K, V>>);

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Eq + Hash, V: Clone> Cache<K, V> {
    pub(crate) fn get(&self, key: K, find: impl FnOnce() -> V) -> V {
        let known = self.0.borrow().get(&key).cloned();
        known.unwrap_or_else(|| {
            let found = find();
            self.0.borrow_mut().insert(key, found.clone());
            found
        })
    }
}

impl Setting<'_> {
    /// Where to go on, if the instruction at `place` is skipped.
    pub(crate) fn skips(&self, place: Place) -> Option<Pc> {
        let skipped = self.brief.skipped.as_ref().filter(|_| place.method == self.walk.method)?;
        (skipped.start == place.pc).then_some(skipped.end)
    }
}

/// An object that a trial has made up. Its class is only a bound, which tests and calls narrow.
#[derive(Clone, Debug, Default)]
pub(crate) struct Assumed {
    /// The unknown that it was made for.
    pub free: Option<usize>,
    /// Further types that it has, and those that it has not.
    pub is: Vec<ClassId>,
    pub is_not: Vec<ClassId>,
    /// Each method that was called on it, with the one that ran.
    pub ran: Vec<(MethodId, MethodId)>,
}

/// What an answer was to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Asked<'p> {
    Call(&'p str),
    Instance(Selector),
    Equality,
    /// Whether a row has an item or a key.
    Member,
}

/// One place where a run had several ways to go.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pick {
    pub place: Place,
    pub caller: Option<Place>,
    /// The step at which the run last was in a method of the walk.
    pub since: u64,
    pub options: usize,
    pub taken: usize,
}

#[derive(Clone)]
pub(crate) struct Unknowns<'p> {
    pub setting: &'p Setting<'p>,
    /// For each pick, how many options past the first to take. After its end, none.
    pub script: Vec<usize>,
    pub picks: Vec<Pick>,
    pub assumed: FxHashMap<ObjectId, Assumed>,
    /// The objects whose rows may have more items than have been seen.
    pub open_rows: Vec<ObjectId>,
    /// They hold until something changes one of the arguments.
    pub answers: Vec<(Asked<'p>, Vec<Value>, Value)>,
    /// The last step that was in a method of the walk.
    pub own_step: u64,
    /// The turns that the walk has begun.
    pub turns: usize,
    /// Whether a call has been skipped that a thorough run would step into.
    pub has_skipped: bool,
    /// `None` in a trial for stalls.
    pub tying: Option<Tying>,
}

/// What an instruction does when its operands may be unknown.
pub(crate) enum Outcome {
    /// They are known now, and it does the usual.
    Concrete,
    Gives(Option<Value>),
    Goes(Pc),
    Enters(MethodId),
}
