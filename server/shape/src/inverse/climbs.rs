//! What a writer learns by climbing before it links, as in
//!
//! ```java
//! for (Node a = above; a != null; a = a.parent) if (a == this) throw new IllegalArgumentException();
//! parent = above;
//! ```

use itertools::Itertools;

use super::heap::{Heap, Link};
use crate::writers::Value;

/// Each `[missed, from, to]` says that the way up from `from` did not meet `missed` before `to` or its end. It speaks of the
/// links as they were.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Climbs(pub Vec<[Value; 3]>);

fn parent(heap: &Heap, value: Value) -> Option<Value> {
    let Value::Node(node) = value else { return None };
    match heap.old_parent(node) {
        Link::To(parent) => Some(Value::Node(parent)),
        Link::Null => Some(Value::Null),
        Link::Unread => None,
    }
}

impl Climbs {
    /// The values that the way up from `from` is known to get to without meeting `missed`.
    fn reached(&self, heap: &Heap, missed: Value, from: Value) -> Vec<Value> {
        let (mut reached, mut next) = (vec![from], 0);
        while let Some(&at) = reached.get(next) {
            let climbed = self.0.iter().filter(|climb| climb[..2] == [missed, at]).map(|climb| climb[2]);
            let stepped = parent(heap, at).filter(|_| matches!(missed, Value::Node(_)) && missed != at);
            reached.extend(climbed.chain(stepped).filter(|value| !reached.contains(value)).unique().collect_vec());
            next += 1;
        }
        reached
    }

    pub(super) fn misses(&self, heap: &Heap, missed: usize, from: usize) -> bool {
        self.reached(heap, Value::Node(missed), Value::Node(from)).contains(&Value::Null)
    }

    /// Whether no climb has met what it is known to have missed.
    pub(super) fn are_possible(&self, heap: &Heap) -> bool {
        // An end that is unknown may be any node on the way.
        let ended = self.0.iter().filter(|climb| !matches!(climb[2], Value::Unknown { .. }));
        ended.into_iter().all(|&[missed, from, to]| {
            std::iter::successors(Some(from), |&at| parent(heap, at))
                .take_while(|&at| at != to)
                .all(|at| at != missed || at == Value::Null)
        })
    }

    pub(super) fn mention(&self, value: Value) -> bool {
        value != Value::Null && self.0.iter().any(|climb| climb.contains(&value))
    }

    /// What is known of each two `values`, up to the end or to one of the `cursors`, in a form that needs no node.
    pub(super) fn among(&self, heap: &Heap, values: &[Value], cursors: &[Value]) -> Self {
        let of_pair = |pair: Vec<&Value>| {
            let (missed, from) = (*pair[0], *pair[1]);
            let reached = self.reached(heap, missed, from);
            let ends = cursors.iter().copied().filter(|to| *to != from && reached.contains(to)).collect_vec();
            let ends = if reached.contains(&Value::Null) { vec![Value::Null] } else { ends };
            ends.into_iter().map(move |to| [missed, from, to])
        };
        Self(values.iter().permutations(2).flat_map(of_pair).collect())
    }
}
