//! Whether a heap keeps the invariant, and which objects must count as stale for that.

use itertools::Itertools;

use super::heap::{Heap, Incoming, Kind, Link, Object};
use crate::writers::{self, Value};

/// Where the invariant is asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Moment {
    /// Other code may look. The path itself goes on with the heap as it is.
    Glance,
    /// Other code may write.
    Call,
    /// Only the writer goes on, so a table may still be half moved.
    Turn,
}

impl writers::Heap for Heap {
    fn size(&self) -> usize {
        self.objects.len()
    }

    fn values(&mut self) -> impl Iterator<Item = &mut Value> {
        self.objects.iter_mut().flat_map(Object::values)
    }

    fn identities(&self, unknown: Value) -> Vec<(Self, usize)> {
        self.identities_of(Kind::Node, unknown)
    }

    fn is_whole(&self) -> bool {
        self.repaired(Moment::Glance).is_some()
    }

    fn has_indices(&self) -> bool {
        self.has_tables
    }
}

impl Heap {
    /// The same heap with enough objects marked as stale, if it then keeps the invariant.
    pub(super) fn repaired(&self, moment: Moment) -> Option<Self> {
        if self.may_have_cycle() { None } else { self.clone().with_one_owner_each(moment) }
    }

    /// Any cycle takes a new link. From the end of one, old links lead to the start of the next.
    fn may_have_cycle(&self) -> bool {
        let nodes = self.objects.iter().enumerate().filter(|each| each.1.kind == Kind::Node);
        let changed = nodes.flat_map(|(from, node)| {
            node.slots.iter().filter(|slot| slot.was != Some(slot.is)).filter_map(move |slot| match slot.is {
                Link::To(to) => Some((from, to)),
                Link::Null | Link::Dangling => None,
            })
        });
        let mut links = changed.map(|(from, to)| (from, self.reached_as_before(to))).collect_vec();
        while let Some(last) = links.iter().position(|link| !links.iter().any(|next| link.1.contains(&next.0))) {
            links.swap_remove(last);
        }
        !links.is_empty()
    }

    /// The nodes that old links may lead to from `start`. Those had no cycle, so they do not lead above it.
    fn reached_as_before(&self, start: usize) -> Vec<usize> {
        let (above, mut found, mut next) = (self.was_above(start), vec![start], 0);
        while let Some(&at) = found.get(next) {
            let (slots, above_here) = (&self.objects[at].slots, self.was_above(at));
            let is_next = |&each: &usize| {
                let is_kept = slots.iter().any(|slot| slot.is == Link::To(each) && slot.was == Some(slot.is));
                let may_dangle = slots.iter().any(|slot| slot.is == Link::Dangling) && !self.objects[each].is_private;
                (is_kept || may_dangle || self.may_hold(at, each)) && !above_here.contains(&each)
            };
            let nodes = self.objects.iter().positions(|each| each.kind == Kind::Node).filter(is_next);
            found.extend(nodes.filter(|each| !above.contains(each) && !found.contains(each)).collect_vec());
            next += 1;
        }
        found
    }

    fn with_one_owner_each(self, moment: Moment) -> Option<Self> {
        let is_spent =
            |each: &Object| !each.is_stale && each.is_spent() && (each.kind != Kind::Table || moment != Moment::Turn);
        if let Some(spent) = self.objects.iter().position(is_spent) {
            return self.retired(spent, moment)?.with_one_owner_each(moment);
        }
        let disputed = (0..self.objects.len()).find_map(|at| {
            let (owners, Object { is_stale, incoming, .. }) = (self.owners(at), &self.objects[at]);
            (owners.len() > usize::from(!is_stale && *incoming != Incoming::Any)).then_some(owners)
        });
        let Some(mut owners) = disputed else { return Some(self) };
        // After `prev.next = e.next` it is `e` that gives up its successor.
        owners.sort_by_key(|&(holder, nth)| {
            let Object { kind, slots, .. } = &self.objects[holder];
            (*kind == Kind::Table, Some(slots[nth].is) != slots[nth].was)
        });
        owners.into_iter().find_map(|(holder, nth)| self.released(holder, nth, moment)?.with_one_owner_each(moment))
    }

    fn released(&self, holder: usize, nth: usize, moment: Moment) -> Option<Self> {
        let mut heap = self.clone();
        match (self.objects[holder].kind, self.objects[holder].slots[nth].is) {
            (Kind::Table, Link::To(held)) => {
                heap.objects[holder].slots[nth].is = Link::Dangling;
                heap.objects[held].incoming = self.objects[held].incoming.max(Incoming::Stale);
                heap.escape(held, &[]);
                Some(heap)
            }
            _ => heap.retired(holder, moment),
        }
    }

    /// An owner is never stale, but one that no other code can see may be overlooked.
    fn retired(mut self, object: usize, moment: Moment) -> Option<Self> {
        let Object { kind, incoming, is_private, is_stale, .. } = &mut self.objects[object];
        *is_stale = match kind {
            Kind::Node | Kind::Table => *incoming != Incoming::Any,
            Kind::Owner => *is_private && moment == Moment::Glance,
            Kind::Lender => false,
        };
        is_stale.then_some(self)
    }
}
