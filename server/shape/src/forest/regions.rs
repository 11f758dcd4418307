//! Where a node lies whose owner is no longer listed, as the cursor of a loop does.
//!
//! ```java
//! Node last = head;
//! while (last.next != null) last = last.next;
//! last.next = detached;
//! ```
//!
//! `last` lies behind `head`, so it is no part of `detached`, and the store closes no cycle.

use super::heap::{Heap, Incoming, Key, Kind, Link, Region};

impl Heap {
    /// The slot that owned `object`, if that is listed.
    fn old_owner(&self, object: usize) -> Option<(usize, Key)> {
        let mut live = self.objects.iter().enumerate().filter(|each| !each.1.is_stale);
        live.find_map(|(at, each)| Some((at, each.slots.iter().find(|slot| slot.was == Some(Link::To(object)))?.key)))
    }

    /// The slots that were on the way to `object`, upwards.
    fn old_owners(&self, object: usize) -> impl Iterator<Item = (usize, Key)> {
        std::iter::successors(self.old_owner(object), |owner| self.old_owner(owner.0))
    }

    /// Whether the live `holder` may be the nearest listed object above `object`.
    pub(super) fn may_be_in_region(&self, holder: usize, object: usize) -> bool {
        let top = &self.objects[self.old_owners(holder).last().map_or(holder, |owner| owner.0)];
        match self.objects[object].region {
            Region::Unknown => true,
            Region::Owned => top.incoming == Incoming::Any || top.kind == Kind::Owner,
            Region::Behind(above, field) if holder == above => {
                self.objects[above].slots.iter().all(|slot| slot.key != Key::Field(field) || slot.was.is_none())
            }
            Region::Behind(above, field) => {
                let on_the_way = self.old_owners(holder).find(|owner| owner.0 == above);
                on_the_way.map_or(top.incoming == Incoming::Any, |owner| owner.1 == Key::Field(field))
            }
        }
    }

    pub(super) fn forget_regions(&mut self) {
        self.objects.iter_mut().for_each(|each| each.region = Region::Unknown);
    }

    /// Forgets the region of each object that a change may have cut off from it.
    pub(super) fn forget_moved_regions(&mut self) {
        for object in 0..self.objects.len() {
            let may_cut = |at: usize| {
                let mut slots = self.objects[at].slots.iter();
                slots.any(|slot| slot.was != Some(slot.is) && slot.was != Some(Link::Null))
                    && !self.was_above(at).contains(&object)
            };
            if (0..self.objects.len()).any(may_cut) {
                self.objects[object].region = Region::Unknown;
            }
        }
    }

    /// The region of `object` among the objects that get new `numbers`. The heap must have been committed.
    pub(super) fn region_among(&self, object: usize, numbers: &[Option<usize>]) -> Region {
        let mut at = object;
        for _ in 0..self.objects.len() {
            let (above, key) = match (self.old_owner(at), self.objects[at].region) {
                (Some(owner), _) => owner,
                (None, Region::Behind(above, field)) if self.objects[at].incoming == Incoming::Any => {
                    (above, Key::Field(field))
                }
                (None, Region::Owned) if self.objects[at].incoming == Incoming::Any => return Region::Owned,
                (None, _) => return if self.objects[at].kind == Kind::Owner { Region::Owned } else { Region::Unknown },
            };
            match (numbers[above], key) {
                (Some(_), _) if self.objects[above].is_stale => return Region::Unknown,
                (Some(above), Key::Field(field)) => return Region::Behind(above, field),
                _ => at = above,
            }
        }
        Region::Unknown
    }
}
