//! What rows may use beside plain Java. `docs/library.md` describes each entry.

use cyclens_ir::{Check, Row, Trait};

/// `None` for a row stands for the keys of a map, and for the items of anything else.
#[derive(Clone, Copy)]
pub(crate) enum Intrinsic {
    Get(Option<Row>),
    Set,
    Insert(Row),
    Remove(Row),
    Count,
    Find(Option<Row>),
    FindOwn,
    Maybe,
    Declares,
    Holds,
    Check(Check),
}

/// Each with the number of its arguments.
pub(crate) const INTRINSICS: &[(&str, usize, Intrinsic)] = &[
    ("$get", 1, Intrinsic::Get(Some(Row::Values))),
    ("$key", 1, Intrinsic::Get(Some(Row::Keys))),
    ("$member", 1, Intrinsic::Get(None)),
    ("$set", 2, Intrinsic::Set),
    ("$insert", 2, Intrinsic::Insert(Row::Values)),
    ("$insertKey", 2, Intrinsic::Insert(Row::Keys)),
    ("$remove", 1, Intrinsic::Remove(Row::Values)),
    ("$removeKey", 1, Intrinsic::Remove(Row::Keys)),
    ("$count", 0, Intrinsic::Count),
    ("$find", 1, Intrinsic::Find(Some(Row::Values))),
    ("$findKey", 1, Intrinsic::Find(Some(Row::Keys))),
    ("$findMember", 1, Intrinsic::Find(None)),
    ("$findOwn", 1, Intrinsic::FindOwn),
    ("$maybe", 0, Intrinsic::Maybe),
    ("$declares", 1, Intrinsic::Declares),
    ("$holds", 1, Intrinsic::Holds),
    ("$stop", 0, Intrinsic::Check(Check::Stop)),
    ("$change", 0, Intrinsic::Check(Check::Change)),
    ("$change", 1, Intrinsic::Check(Check::Change)),
    ("$replace", 0, Intrinsic::Check(Check::Replace)),
    ("$replace", 1, Intrinsic::Check(Check::Replace)),
    ("$ask", 1, Intrinsic::Check(Check::Ask)),
    ("$some", 0, Intrinsic::Check(Check::Some)),
    ("$top", 0, Intrinsic::Check(Check::Top)),
    ("$present", 1, Intrinsic::Check(Check::Present)),
    ("$refuse", 1, Intrinsic::Check(Check::Refuse)),
    ("$repeated", 1, Intrinsic::Check(Check::Repeated)),
    ("$byValue", 0, Intrinsic::Check(Check::ByValue)),
    ("$uneven", 1, Intrinsic::Check(Check::Uneven)),
    ("$shuffle", 0, Intrinsic::Check(Check::Shuffle)),
    ("$room", 1, Intrinsic::Check(Check::Room)),
    ("$ordered", 0, Intrinsic::Check(Check::Ordered)),
    ("$show", 0, Intrinsic::Check(Check::Show)),
    ("$mirror", 1, Intrinsic::Check(Check::Mirror)),
    ("$mirrorKeys", 1, Intrinsic::Check(Check::MirrorKeys)),
    ("$mirrorEntries", 1, Intrinsic::Check(Check::MirrorEntries)),
    ("$hashes", 1, Intrinsic::Check(Check::Hashes)),
    ("$probe", 2, Intrinsic::Check(Check::Probe)),
    ("$searches", 0, Intrinsic::Check(Check::Searches)),
    ("$meets", 2, Intrinsic::Check(Check::Meets)),
    ("$distinct", 0, Intrinsic::Check(Check::Distinct)),
    ("$watch", 1, Intrinsic::Check(Check::Watch)),
    ("$intact", 1, Intrinsic::Check(Check::Intact)),
    ("$computing", 1, Intrinsic::Check(Check::Computing)),
    ("$computed", 1, Intrinsic::Check(Check::Computed)),
    ("$follow", 0, Intrinsic::Check(Check::Follow)),
    ("$follow", 1, Intrinsic::Check(Check::Follow)),
    ("$more", 0, Intrinsic::Check(Check::More)),
    ("$next", 0, Intrinsic::Check(Check::Next)),
    ("$unlink", 0, Intrinsic::Check(Check::Unlink)),
];

/// What a mark stands on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marked {
    Class,
    /// A class, whose objects get this trait.
    Collection(Trait),
    Method,
    Field,
}

pub(crate) const MARKS: &[(&str, Marked)] = &[
    ("Plain", Marked::Class),
    ("Opaque", Marked::Class),
    ("Hashed", Marked::Collection(Trait::Hashed)),
    ("Buckets", Marked::Collection(Trait::Buckets)),
    ("Identity", Marked::Collection(Trait::Identity)),
    ("Sorted", Marked::Collection(Trait::Sorted)),
    ("Heap", Marked::Collection(Trait::Heap)),
    ("Frozen", Marked::Collection(Trait::Frozen)),
    ("Fixed", Marked::Collection(Trait::Fixed)),
    ("Sized", Marked::Collection(Trait::Sized)),
    ("NoNulls", Marked::Collection(Trait::NoNulls)),
    ("FailFast", Marked::Collection(Trait::FailFast)),
    ("Indexed", Marked::Collection(Trait::Indexed)),
    ("Concurrent", Marked::Collection(Trait::Concurrent)),
    ("Lazy", Marked::Collection(Trait::Lazy)),
    ("Stable", Marked::Method),
    ("Inspects", Marked::Method),
    ("View", Marked::Method),
    ("Via", Marked::Method),
    ("Walks", Marked::Method),
    ("Functional", Marked::Method),
    ("Hidden", Marked::Field),
];

pub(crate) fn intrinsic(name: &str, arity: usize) -> Option<Intrinsic> {
    INTRINSICS.iter().find(|each| (each.0, each.1) == (name, arity)).map(|each| each.2)
}

pub(crate) fn mark(name: &str) -> Option<Marked> {
    MARKS.iter().find(|each| each.0 == name).map(|each| each.1)
}
