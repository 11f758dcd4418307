//! How the collections of a library differ from a plain row of items.
//!
//! A proof takes each [`Check`] to pass or to throw, and so covers every collection. It only asks which collections
//! cannot change, and which are views.

/// What holds for the objects of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trait {
    /// A look-up calls `hashCode`, and `equals` only on members with the same hash.
    Hashed,
    /// Its members stand in the order of a `HashMap`'s buckets.
    Buckets,
    /// A look-up calls nothing.
    Identity,
    /// Its members stand in ascending order.
    Sorted,
    /// Its items form a heap, which only its own rows keep up.
    Heap,
    /// Each attempt to change it throws.
    Frozen,
    /// It does not change, and whether an attempt throws depends on the method.
    Fixed,
    /// Its items can be replaced, but not added or removed.
    Sized,
    NoNulls,
    /// Its iterator throws once something else has added or removed an item.
    FailFast,
    /// Its iterator goes by the present size.
    Indexed,
    /// It is locked while it computes a value, and its iterator may work on a copy.
    Concurrent,
    /// It reads its source only when it is used up, where its model copies that at once.
    Lazy,
    /// It is a class of the program that keeps its items where no row does.
    Own,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Traits(u16);

impl Traits {
    pub fn has(self, wanted: Trait) -> bool {
        self.0 & (1 << wanted as u16) != 0
    }
}

impl FromIterator<Trait> for Traits {
    fn from_iter<I: IntoIterator<Item = Trait>>(traits: I) -> Self {
        Self(traits.into_iter().fold(0, |all, each| all | (1 << each as u16)))
    }
}

/// A step that may throw, end a run as unknown, or take a note for a later one. It changes no field and no item.
/// Its first argument is the collection or the iterator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Check {
    /// Items are about to be added or removed. A second argument is the new item.
    Change,
    /// An item is about to be replaced.
    Replace,
    /// The second argument is about to be looked for.
    Ask,
    /// It has an item, or else `NoSuchElementException` is thrown.
    Some,
    /// The same, with `EmptyStackException`.
    Top,
    /// The second argument is not null.
    Present,
    /// Throws `IllegalArgumentException` if the second argument is true.
    Refuse,
    /// The same, with `IllegalStateException`.
    Repeated,
    /// The model does not know what happens here.
    Stop,
    /// It is about to be hashed or compared by its items.
    ByValue,
    /// It differs in length from the list in the second argument, and may have been compared with that in part.
    Uneven,
    /// The order of its items is not known.
    Shuffle,
    /// Its table has at least this many buckets, if it is still to be made.
    Room,
    /// It sorts by a comparator.
    Ordered,
    /// This variable holds an unmodifiable view of it.
    Show,
    /// It is a copy of the second argument's values, of its keys or of its entries, where the library has a view.
    Mirror,
    MirrorKeys,
    MirrorEntries,
    /// Gives whether a look-up calls `hashCode`. The second argument is 0 if that only asks, and 3 for an iterator's `remove`.
    Hashes,
    /// The key in the second argument has the hash or the place in the third.
    Probe,
    /// The next search is for one of its own members.
    Member,
    /// Gives whether a look-up goes through its members. A ring trial makes up the one that is asked for instead.
    Searches,
    /// Gives whether a look-up of the second argument calls `equals` on the third.
    Meets,
    /// Gives whether the stream comes straight from a set.
    Distinct,
    /// Its items are about to be gone through. The second argument's variable stands for this pass.
    Watch,
    /// No item was added or removed since the `Watch`.
    Intact,
    /// `Change` and `Watch`, before a callback that computes a value.
    Computing,
    Computed,
    /// A for-each is about to test the index in the second argument.
    Turn,
    /// The same in a model, where the library need not use an iterator.
    Pass,
    /// The iterator starts on the second argument or, without one, has removed an item.
    Follow,
    /// The iterator's `hasNext`, `next` and `remove`.
    More,
    Next,
    Unlink,
}

impl Check {
    pub fn gives_truth(self) -> bool {
        matches!(self, Self::Hashes | Self::Searches | Self::Meets | Self::Distinct)
    }
}
