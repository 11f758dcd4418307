//! What a verdict takes for granted. `docs/assumptions.md` has a row for each.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Assumption {
    Threads,
    Reflection,
    Serialisation,
    GeneratedCode,
    NativeCode,
    Subclasses,
    Library,
    /// The proof rests on what the program's own calls pass in.
    CallersSeen,
    /// The unseen code that the walk calls leaves its links alone, and does not start it afresh.
    Callbacks,
    /// No `Error` is thrown in the middle of a writer.
    Errors,
    /// A writer that moves the chains of a table stays within its bounds.
    Indices,
    /// An unseen getter or predicate gives the same answer when it is asked again.
    StableGetters,
}

impl Assumption {
    /// As in the JSON and the docs.
    pub fn name(self) -> &'static str {
        match self {
            Self::Threads => "threads",
            Self::Reflection => "reflection",
            Self::Serialisation => "serialisation",
            Self::GeneratedCode => "generated-code",
            Self::NativeCode => "native-code",
            Self::Subclasses => "subclasses",
            Self::Library => "library",
            Self::CallersSeen => "callers-seen",
            Self::Callbacks => "callbacks",
            Self::Errors => "errors",
            Self::Indices => "indices",
            Self::StableGetters => "stable-getters",
        }
    }
}
