//! What is taken for granted about code that is not in the program.

use std::sync::Arc;

use crate::MethodId;

/// What a call does, as far as can be told without its code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Behaviour {
    /// A model says so: it gives the same answer until something changes its object, and changes nothing.
    Stable,
    /// No model says so, but it looks like a plain getter or a predicate.
    AssumedStable,
    /// It looks like a logger's: it may change its receiver, and only reads its arguments.
    Logs,
    /// It may change its receiver and its arguments, and answer differently each time.
    #[default]
    Changing,
    /// It sleeps, blocks or asks about another thread.
    Waits,
}

/// What an [`Instr::Foreign`](crate::Instr::Foreign) calls: a method, or a field, a constant or `new`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Unseen {
    /// Empty if the text has no name for it.
    pub name: Arc<str>,
    /// The first argument is the object that it is called on.
    pub has_receiver: bool,
    pub behaviour: Behaviour,
    /// The row of a model that it is known to implement.
    pub row: Option<MethodId>,
}

/// Whether a method of this name asks an iterator or a reader for more, as `hasNext` does.
pub fn asks_for_more(name: &str) -> bool {
    ["hasNext", "hasMore", "hasPrevious", "hasRemaining"].iter().any(|start| name.starts_with(start))
}

/// Whether a method of this name gives a value that it never gave before, as `randomUUID` does.
pub fn generates_ids(name: &str) -> bool {
    let is_new = ["next", "new", "create", "random", "unique"].iter().any(|start| name.starts_with(start));
    let is_id = ["Id", "ID", "Uuid", "Key", "Val", "Sequence", "Number"].iter().any(|end| name.ends_with(end));
    (is_new && is_id)
        || name.starts_with("generate")
        || name.starts_with("unique")
        || name.starts_with("increment")
        || name.ends_with("AndIncrement")
}

/// Whether a static method of this name may give more than its arguments decide, as `getenv` does.
pub fn reads_input(name: &str) -> bool {
    ["getenv", "getProperty", "getInteger", "getBoolean", "read", "next", "random", "load", "fetch", "ask"]
        .iter()
        .any(|start| name.starts_with(start))
}
