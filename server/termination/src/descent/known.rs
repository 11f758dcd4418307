//! What is known of the variables at one point of a turn.

use std::collections::{BTreeMap, BTreeSet};

use cyclens_facts::dataflow::Domain;
use cyclens_ir::Var;

/// What a variable holds for sure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fact {
    Null,
    /// Null, or a row that was made on the way and holds no object.
    Empty,
    From(Descendant),
}

/// What `origin` held at the start, after some links. At least one if `strict`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Descendant {
    pub origin: Var,
    pub strict: bool,
    /// It may also be null without a look at the origin.
    pub or_null: bool,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    /// If it has items, they may be anything.
    Object,
    /// A row whose items are at least as far on as it is.
    Row,
    /// A row that was made on the way. The fact is about its items alone.
    Made,
}

impl Fact {
    pub(super) fn join(self, other: Self) -> Option<Self> {
        Some(match (self, other) {
            (Self::Null, Self::Null) => Self::Null,
            (Self::Null | Self::Empty, Self::Null | Self::Empty) => Self::Empty,
            (Self::Null, Self::From(own)) | (Self::From(own), Self::Null) => {
                Self::From(Descendant { or_null: true, ..own })
            }
            (Self::Empty, Self::From(own)) | (Self::From(own), Self::Empty) if own.kind != Kind::Object => {
                Self::From(Descendant { or_null: true, kind: Kind::Made, ..own })
            }
            (Self::From(own), Self::From(other)) if own.origin == other.origin => Self::From(Descendant {
                origin: own.origin,
                strict: own.strict && other.strict,
                or_null: own.or_null || other.or_null,
                kind: match (own.kind.min(other.kind), own.kind.max(other.kind)) {
                    (Kind::Object, Kind::Made) => return None,
                    (Kind::Object, _) => Kind::Object,
                    (_, wider) => wider,
                },
            }),
            _ => return None,
        })
    }

    /// The fact on a new row that holds this value.
    pub(super) fn in_row(self) -> Option<Self> {
        match self {
            Self::Null => Some(Self::Empty),
            Self::From(own) if own.kind != Kind::Made => Some(Self::From(Descendant { kind: Kind::Made, ..own })),
            Self::Empty | Self::From(_) => None,
        }
    }

    /// The fact on an item of this row.
    pub(super) fn item(self) -> Option<Self> {
        match self {
            Self::Null | Self::Empty => Some(Self::Null),
            Self::From(own) if own.kind != Kind::Object => Some(Self::From(Descendant { kind: Kind::Object, ..own })),
            Self::From(_) => None,
        }
    }

    pub(super) fn is_row(self) -> bool {
        matches!(self, Self::Empty | Self::From(Descendant { kind: Kind::Row | Kind::Made, .. }))
    }
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Known {
    pub facts: BTreeMap<Var, Fact>,
    /// The origins that were not null.
    pub alive: BTreeSet<Var>,
    /// Those that have passed a test for one of the classes that the platform's links are behind.
    pub tested: BTreeSet<Var>,
    /// An item has left the list of pending work.
    pub has_taken: bool,
    /// That list may have got an item that is not further on than one which has left it.
    pub may_grow: bool,
}

impl Domain for Known {
    fn absorb(&mut self, other: &Self) -> bool {
        let facts = self.facts.iter().filter_map(|(var, fact)| Some((*var, fact.join(*other.facts.get(var)?)?)));
        let joined = Self {
            facts: facts.collect(),
            alive: &self.alive & &other.alive,
            tested: &self.tested & &other.tested,
            has_taken: self.has_taken && other.has_taken,
            may_grow: self.may_grow || other.may_grow,
        };
        std::mem::replace(self, joined) != *self
    }
}

impl Known {
    pub(super) fn dereference(&mut self, var: Var) {
        if let Some(Fact::From(own)) = self.facts.get_mut(&var)
            && own.kind != Kind::Made
        {
            self.alive.insert(own.origin);
            own.or_null = false;
        }
    }

    /// The fact on `var`, which is only strict if it has moved on from an object in its origin.
    pub(super) fn progress(&self, var: Var) -> Option<Descendant> {
        let Fact::From(own) = *self.facts.get(&var)? else { return None };
        let strict = own.strict && (!own.or_null || self.alive.contains(&own.origin));
        (own.kind != Kind::Made).then_some(Descendant { strict, ..own })
    }

    /// The fact on what one link leads to from `base`.
    pub(super) fn step(&mut self, base: Var, kind: Kind) -> Option<Fact> {
        self.dereference(base);
        Some(Fact::From(Descendant { origin: self.progress(base)?.origin, strict: true, or_null: false, kind }))
    }
}
