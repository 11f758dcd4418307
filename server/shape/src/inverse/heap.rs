//! The few nodes that a method has touched, with their links as they were and as they are.
//!
//! *As they were* means at the last point where the invariant was known to hold. Two nodes here are never the same object.

use cyclens_facts::budgets::INVERSE_PRIVATE;
use itertools::Itertools;

/// A node's first slot is its link up. The others lead down.
pub(super) const UP: usize = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Link {
    Unread,
    Null,
    To(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Node {
    was: Vec<Link>,
    is: Vec<Link>,
    /// No unread link leads to it.
    is_apart: bool,
    /// Only variables and links hold it.
    is_private: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Heap {
    slots: usize,
    nodes: Vec<Node>,
}

impl Heap {
    pub(super) fn new(slots: usize) -> Self {
        Self { slots, nodes: Vec::new() }
    }

    fn add(&mut self, up: Link, down: Link, is_own: bool) -> usize {
        let was = [up].into_iter().chain(std::iter::repeat_n(down, self.slots - 1)).collect_vec();
        self.nodes.push(Node { is: was.clone(), was, is_apart: is_own, is_private: is_own });
        self.nodes.len() - 1
    }

    pub(super) fn size(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn allocate(&mut self) -> usize {
        self.add(Link::Null, Link::Null, true)
    }

    /// The root of a tree that no other code can reach.
    pub(super) fn add_private_tree(&mut self) -> usize {
        self.add(Link::Null, Link::Unread, true)
    }

    pub(super) fn link(&self, node: usize, slot: usize) -> Link {
        self.nodes[node].is[slot]
    }

    pub(super) fn old_parent(&self, node: usize) -> Link {
        self.nodes[node].was[UP]
    }

    /// The nodes that have got another parent.
    pub(super) fn moved(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().positions(|node| node.is[UP] != node.was[UP] && node.is[UP] != Link::Null)
    }

    /// Before the link up is set, it must have been [read](Self::readings).
    pub(super) fn set(&mut self, node: usize, slot: usize, link: Link) {
        self.nodes[node].is[slot] = link;
    }

    pub(super) fn escape(&mut self, node: usize) {
        self.nodes[node].is_private = false;
    }

    /// Each node that an object from elsewhere may be, with the heap in which it is.
    pub(super) fn identities(&self) -> Vec<(Self, usize)> {
        let mut grown = self.clone();
        let other = grown.add(Link::Unread, Link::Unread, false);
        let known = self.nodes.iter().positions(|node| !node.is_private);
        known.map(|node| (self.clone(), node)).chain([(grown, other)]).collect()
    }

    /// A heap for each value that the invariant allows in an unread slot.
    pub(super) fn readings(&self, node: usize, slot: usize) -> Vec<Self> {
        let mut grown = self.clone();
        let other = grown.add(Link::Unread, Link::Unread, false);
        let known = self.nodes.iter().positions(|node| !node.is_apart).map(Link::To);
        let options = known.chain([Link::Null]).map(|link| (self.clone(), link)).chain([(grown, Link::To(other))]);
        options.filter_map(|(mut heap, link)| heap.assume(node, slot, link).then_some(heap)).collect()
    }

    /// Takes a slot to have held `link`. False if the invariant rules that out.
    fn assume(&mut self, node: usize, slot: usize, link: Link) -> bool {
        let is_allowed = match link {
            _ if self.nodes[node].was[slot] != Link::Unread => return self.nodes[node].was[slot] == link,
            Link::To(parent) if slot == UP => !self.was_below(parent, node),
            Link::To(child) => !self.nodes[node].was[1..].contains(&link) && self.assume(child, UP, Link::To(node)),
            _ => true,
        };
        (self.nodes[node].was[slot], self.nodes[node].is[slot]) = (link, link);
        is_allowed
    }

    /// Whether `node` is known to have been `top`, or below it.
    fn was_below(&self, node: usize, top: usize) -> bool {
        let parent = |&node: &usize| if let Link::To(parent) = self.nodes[node].was[UP] { Some(parent) } else { None };
        std::iter::successors(Some(node), parent).contains(&top)
    }

    /// The slots of `holder` that may lead down to `child`.
    fn holding(&self, holder: usize, child: usize) -> usize {
        let Node { was, is, .. } = &self.nodes[holder];
        let may_be_unread = self.nodes[child].was[UP] == Link::To(holder) && !was[1..].contains(&Link::To(child));
        // A child was in one slot at most, so the unread ones count as one.
        let unread = may_be_unread && is[1..].contains(&Link::Unread);
        is[1..].iter().filter(|&&link| link == Link::To(child)).count() + usize::from(unread)
    }

    /// Whether the way up from `start` may come back to it.
    fn may_come_round(&self, start: usize) -> bool {
        let (mut pending, mut seen) = (vec![start], vec![false; self.nodes.len()]);
        while let Some(node) = pending.pop() {
            let is_above = |&next: &usize| match self.link(node, UP) {
                // What is unread is unchanged up to the next node that is known, which was not below this one.
                Link::Unread => !self.nodes[next].is_apart && !self.was_below(next, node),
                link => link == Link::To(next),
            };
            pending.extend((0..seen.len()).filter(is_above).filter(|&next| !std::mem::replace(&mut seen[next], true)));
        }
        seen[start]
    }

    /// Whether the invariant holds again, whatever the unread slots hold. `misses` tells that the way up from its second node
    /// did not meet its first.
    pub(super) fn is_whole(&self, misses: impl Fn(usize, usize) -> bool) -> bool {
        let is_checked = |child| matches!(self.link(child, UP), Link::To(parent) if self.moved().eq([child]) && misses(child, parent));
        let is_right = |(child, node): (usize, &Node)| {
            let allowed = |holder| usize::from(node.is[UP] == Link::To(holder));
            (0..self.nodes.len()).all(|holder| self.holding(holder, child) <= allowed(holder))
                && (node.is[UP] == node.was[UP] || is_checked(child) || !self.may_come_round(child))
        };
        self.nodes.iter().enumerate().all(is_right)
    }

    /// For each node, whether all that is linked with it, in either direction, is private.
    fn unreachable(&self) -> Vec<bool> {
        let mut private = self.nodes.iter().map(|node| node.is_private).collect_vec();
        let are_linked =
            |a: usize, b: usize| self.nodes[a].is.contains(&Link::To(b)) || self.nodes[b].is.contains(&Link::To(a));
        let pairs = || (0..self.nodes.len()).cartesian_product(0..self.nodes.len());
        while let Some((node, _)) = pairs().find(|&(a, b)| private[a] && !private[b] && are_linked(a, b)) {
            private[node] = false;
        }
        private
    }

    pub(super) fn is_private_tree(&self, root: usize) -> bool {
        self.link(root, UP) == Link::Null && self.unreachable()[root]
    }

    /// Keeps only the nodes that other code cannot get at. Gives the new number of each. The heap must be whole.
    pub(super) fn forget(&mut self) -> Vec<Option<usize>> {
        // A loop that builds a list would otherwise never come to the same state.
        let (mut count, staying) = (0.., self.unreachable());
        let are_few = staying.iter().filter(|&&stays| stays).count() <= INVERSE_PRIVATE;
        let numbers = staying.into_iter().map(|stays| (stays && are_few).then(|| count.next()).flatten()).collect_vec();
        let renumbered = |link: &Link| match *link {
            Link::To(node) => Link::To(numbers[node].expect("what is linked with a node that stays, stays")),
            other => other,
        };
        let kept = self.nodes.iter().zip(&numbers).filter(|each| each.1.is_some()).map(|(node, _)| {
            let is = node.is.iter().map(renumbered).collect_vec();
            Node { was: is.clone(), is, is_apart: true, is_private: true }
        });
        self.nodes = kept.collect();
        numbers
    }
}
