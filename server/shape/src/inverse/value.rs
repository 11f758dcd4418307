//! What a variable holds on one path.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Null,
    Node(usize),
    /// A reference from elsewhere. It may be any node that is not private, or none.
    Unknown {
        id: usize,
        is_present: bool,
    },
    /// `None` unless it is a constant, such as the result of `isLeftChild()`.
    Number(Option<i64>),
}
