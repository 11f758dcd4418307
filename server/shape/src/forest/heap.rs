//! The few objects that a method has touched, with their slots as they were and as they are.
//!
//! *As they were* means at the last point where the invariant was known to hold.

use cyclens_ir::FieldId;
use itertools::Itertools;

use crate::writers::Value;

pub(super) const LENDER: usize = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Node,
    /// An array of nodes.
    Table,
    /// An object with a field that owns a node or a table.
    Owner,
    /// Stands for the caller of a method with a contract. It is the first object.
    Lender,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Field(FieldId),
    Index(Value),
    /// The caller's slot, which holds a lent tree.
    Lent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Link {
    Null,
    To(usize),
    /// What it holds has been moved, and may be anywhere.
    Dangling,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Slot {
    pub key: Key,
    /// `None` if it was overwritten unread.
    pub was: Option<Link>,
    pub is: Link,
}

/// What the slots hold that are not listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Rest {
    Null,
    Unread,
    /// Those on one `side` of an index may dangle, as in the old table of a resize.
    SpentBeyond {
        index: Value,
        side: i64,
    },
    Spent,
}

/// Which of the slots that are not listed may lead to an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Incoming {
    None,
    Stale,
    Any,
}

/// Where an object lay whose owner is not listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Region {
    Unknown,
    /// Below an owner, and so in no chain or tree that a writer has cut off.
    Owned,
    /// Below this slot of a listed object.
    Behind(usize, FieldId),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Object {
    pub kind: Kind,
    pub slots: Vec<Slot>,
    pub rest: Rest,
    pub incoming: Incoming,
    pub region: Region,
    pub is_stale: bool,
    /// Only variables and private objects hold it.
    pub is_private: bool,
    /// It is new, or was part of the lent tree.
    pub is_local: bool,
    /// Unknowns that are older than its escape, and so are not it.
    pub strangers: Vec<Value>,
}

impl Object {
    pub(super) fn targets(&self) -> impl Iterator<Item = usize> {
        self.slots.iter().filter_map(|slot| if let Link::To(target) = slot.is { Some(target) } else { None })
    }

    pub(super) fn values(&mut self) -> impl Iterator<Item = &mut Value> {
        let keys = self
            .slots
            .iter_mut()
            .filter_map(|slot| if let Key::Index(index) = &mut slot.key { Some(index) } else { None });
        let edge = if let Rest::SpentBeyond { index, .. } = &mut self.rest { Some(index) } else { None };
        keys.chain(edge).chain(&mut self.strangers)
    }

    pub(super) fn is_spent(&self) -> bool {
        matches!(self.rest, Rest::Spent | Rest::SpentBeyond { .. })
            || self.slots.iter().any(|slot| slot.is == Link::Dangling)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Heap {
    pub objects: Vec<Object>,
    /// How many slots a node has.
    pub links: usize,
    pub has_tables: bool,
}

impl Heap {
    pub(super) fn add(&mut self, kind: Kind, incoming: Incoming, is_stale: bool) -> usize {
        let (slots, strangers) = (Vec::new(), Vec::new());
        let (rest, region, is_private, is_local) = (Rest::Unread, Region::Unknown, false, false);
        self.objects.push(Object { kind, slots, rest, incoming, region, is_stale, is_private, is_local, strangers });
        self.objects.len() - 1
    }

    pub(super) fn allocate(&mut self, kind: Kind) -> usize {
        let new = self.add(kind, Incoming::None, false);
        self.objects[new] = Object { rest: Rest::Null, is_private: true, is_local: true, ..self.objects[new].clone() };
        new
    }

    /// `object`, and all that its listed slots lead to.
    pub(super) fn below(&self, object: usize) -> Vec<usize> {
        let (mut found, mut next) = (vec![object], 0);
        while let Some(&at) = found.get(next) {
            found.extend(self.objects[at].targets().filter(|target| !found.contains(target)).unique().collect_vec());
            next += 1;
        }
        found
    }

    /// `object`, and all that is known to have led to it.
    pub(super) fn was_above(&self, object: usize) -> Vec<usize> {
        let (mut found, mut next) = (vec![object], 0);
        while let Some(&at) = found.get(next) {
            let holders =
                self.objects.iter().positions(|each| each.slots.iter().any(|slot| slot.was == Some(Link::To(at))));
            let region = if let Region::Behind(above, _) = self.objects[at].region { Some(above) } else { None };
            found.extend(holders.chain(region).filter(|holder| !found.contains(holder)).collect_vec());
            next += 1;
        }
        found
    }

    /// The slots that own `object`, each as its holder and its place there.
    pub(super) fn owners(&self, object: usize) -> Vec<(usize, usize)> {
        let live = self.objects.iter().enumerate().filter(|each| !each.1.is_stale);
        live.flat_map(|(at, each)| {
            each.slots.iter().positions(move |slot| slot.is == Link::To(object)).map(move |nth| (at, nth))
        })
        .collect()
    }

    pub(super) fn escape(&mut self, object: usize, strangers: &[Value]) {
        for each in self.below(object) {
            if std::mem::take(&mut self.objects[each].is_private) {
                self.objects[each].strangers = strangers.to_vec();
            }
        }
    }

    /// A heap for each object of this `kind` that is not listed yet.
    fn others(&self, kind: Kind) -> impl Iterator<Item = (Self, usize)> {
        let live = (if kind == Kind::Owner { Incoming::None } else { Incoming::Any }, false);
        [live].into_iter().chain((kind != Kind::Owner).then_some((Incoming::Stale, true))).map(
            move |(incoming, is_stale)| {
                let mut grown = self.clone();
                let other = grown.add(kind, incoming, is_stale);
                (grown, other)
            },
        )
    }

    /// Each object of this `kind` that `unknown` may be, with the heap in which it is.
    pub(super) fn identities_of(&self, kind: Kind, unknown: Value) -> Vec<(Self, usize)> {
        let is_same = |other: &Value| matches!((*other, unknown), (Value::Unknown { id, .. }, Value::Unknown { id: own, .. }) if id == own);
        let known = self
            .objects
            .iter()
            .positions(|each| each.kind == kind && !each.is_private && !each.strangers.iter().any(is_same));
        known.map(|object| (self.clone(), object)).chain(self.others(kind)).collect()
    }

    pub(super) fn slot(&self, object: usize, key: Key) -> Option<Link> {
        self.objects[object].slots.iter().find(|slot| slot.key == key).map(|slot| slot.is)
    }

    /// Before the slot is set, the [aliases](Self::aliases) of its index must have been tried.
    pub(super) fn set(&mut self, object: usize, key: Key, is: Link) {
        let slots = &mut self.objects[object].slots;
        match slots.iter_mut().find(|slot| slot.key == key) {
            Some(slot) => slot.is = is,
            None => slots.push(Slot { key, was: None, is }),
        }
    }

    /// A heap for each listed slot that may have the new index in `key`.
    pub(super) fn aliases(&self, table: usize, key: Key) -> Vec<Self> {
        let may_be_same =
            |slot: &Slot| matches!((slot.key, key), (Key::Index(old), Key::Index(new)) if old.minus(new).is_none());
        let renamed = |nth: usize| {
            let mut heap = self.clone();
            heap.objects[table].slots[nth].key = key;
            heap
        };
        self.objects[table].slots.iter().positions(may_be_same).map(renamed).collect()
    }

    /// Whether a slot of `holder` that is not listed may lead to `object`, unless that was above it.
    pub(super) fn may_hold(&self, holder: usize, object: usize) -> bool {
        let Object { kind, slots, rest, is_stale, .. } = &self.objects[holder];
        let has_more = *rest != Rest::Null && (*kind != Kind::Node || slots.len() < self.links);
        has_more
            && match self.objects[object].incoming {
                Incoming::None => false,
                Incoming::Stale => *is_stale,
                Incoming::Any => *is_stale || self.may_be_in_region(holder, object),
            }
    }

    /// A heap for each value that the invariant allows in a slot that is not listed, and that holds objects of `kind`.
    pub(super) fn readings(&self, holder: usize, key: Key, kind: Kind) -> Vec<Self> {
        let (Object { rest, is_stale, is_local, .. }, above) = (self.objects[holder].clone(), self.was_above(holder));
        let may_dangle = match (rest, key) {
            (Rest::SpentBeyond { index, side }, Key::Index(own)) => {
                own.minus(index).is_none_or(|gap| gap.signum() == side)
            }
            _ => rest == Rest::Spent,
        };
        let known = (0..self.objects.len())
            .filter(|&each| self.objects[each].kind == kind && self.may_hold(holder, each) && !above.contains(&each))
.filter(|&each| !matches!(self.objects[each].region, Region::Behind(own, field) if own == holder && key != Key::Field(field) && !is_stale));
        let others = self.others(kind).filter(|(heap, other)| heap.may_hold(holder, *other));
        let objects = known.map(|each| (self.clone(), each)).chain(others).map(|(mut heap, held)| {
            if !is_stale {
                // This is its one owner.
                (heap.objects[held].incoming, heap.objects[held].region) = (Incoming::Stale, Region::Unknown);
                heap.objects[held].is_local |= is_local;
            }
            (heap, Link::To(held))
        });
        let plain =
            [Link::Null].into_iter().chain(may_dangle.then_some(Link::Dangling)).map(|link| (self.clone(), link));
        let read = |(mut heap, link): (Self, Link)| {
            heap.objects[holder].slots.push(Slot { key, was: Some(link), is: link });
            heap
        };
        plain.chain(objects).map(read).collect()
    }
}
