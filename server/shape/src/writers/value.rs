//! What a variable holds on one path.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Null,
    Node(usize),
    /// A reference from elsewhere. It may be any node that is not private, or none.
    Unknown {
        id: usize,
        is_present: bool,
    },
    /// `None` unless it is a constant, such as the result of `isLeftChild()`.
    Number(Option<i64>),
    /// An unknown number plus a constant, so that `table[i]` is known not to be `table[i - 1]`.
    Symbol {
        id: usize,
        offset: i64,
    },
}

impl Value {
    pub(crate) fn is_number(self) -> bool {
        matches!(self, Self::Number(_) | Self::Symbol { .. })
    }

    pub(crate) fn constant(self) -> Option<i64> {
        if let Self::Number(known) = self { known } else { None }
    }

    /// By how much it is greater than `other`, if that is known.
    pub(crate) fn minus(self, other: Self) -> Option<i64> {
        match (self, other) {
            (Self::Symbol { id, offset }, Self::Symbol { id: same, offset: less }) if id == same => Some(offset - less),
            _ => None,
        }
    }
}
