//! A walk that writes the links which it follows still ends, if what lies ahead of its cursor only shrinks.
//!
//! ```java
//! while (e != null) { Node next = e.next; e.next = done; done = e; e = next; }
//! ```
//!
//! *Ahead* are the nodes below the cursor's when a turn starts. Its own is none of them, if the links have no cycle
//! then. The turn must move to one of them, and link none of them to any other node.

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;

use cyclens_facts::Code;
use cyclens_facts::dataflow::{Domain, solve};
use cyclens_facts::flow::Cursor;
use cyclens_ir::{Call, FieldId, Instr, Place, Var};

use crate::candidate::Candidate;
use crate::walk::WalkKind;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fact {
    Null,
    New,
    /// The cursor's node.
    Start,
    /// Null or a node ahead, with the link of the start that it lies behind, if that is known.
    Ahead(Option<FieldId>),
}

#[derive(Clone, Default, PartialEq)]
struct Known {
    facts: BTreeMap<Var, Fact>,
    /// The links of the start that may lead elsewhere now.
    spoilt: BTreeSet<FieldId>,
}

impl Domain for Known {
    fn absorb(&mut self, other: &Self) -> bool {
        let join = |(var, &own): (&Var, &Fact)| match (own, *other.facts.get(var)?) {
            (own, other) if own == other => Some((*var, own)),
            (Fact::Ahead(_), Fact::Ahead(_)) => Some((*var, Fact::Ahead(None))),
            _ => None,
        };
        let joined = Self { facts: self.facts.iter().filter_map(join).collect(), spoilt: &self.spoilt | &other.spoilt };
        std::mem::replace(self, joined) != *self
    }
}

impl Known {
    fn is_ahead(&self, var: Var) -> bool {
        matches!(self.facts.get(&var), Some(Fact::Ahead(_)))
    }

    /// What lies behind these links of the start may lead anywhere.
    fn spoil(&mut self, links: &[FieldId]) {
        self.facts
            .retain(|_, fact| !matches!(*fact, Fact::Ahead(link) if link.is_none_or(|link| links.contains(&link))));
        self.spoilt.extend(links);
    }
}

pub(super) struct Turn<'a> {
    pub code: &'a Code,
    pub walk: &'a Candidate,
    pub links: &'a [FieldId],
    /// Whether a call may write one of the links of an older node.
    pub may_write: &'a dyn Fn(Place) -> bool,
    /// The parameter of the walk's method below which it does all its writing, in a tree that it has to itself.
    pub lent: Option<Var>,
}

impl Turn<'_> {
    pub(super) fn shrinks(&self, cursor: Cursor) -> bool {
        let (method, body) = (self.walk.method, self.code.body(self.walk.method));
        let (part, var) = match (self.walk.kind, cursor) {
            (WalkKind::Loop(index), Cursor::Variable(var)) => (body.loops[index].head..body.loops[index].end, var),
            (WalkKind::Recursion(_), Cursor::Argument { position, .. }) if *self.walk.group == [method] => {
                (0..body.instrs.len(), Var::at(position))
            }
            _ => return false,
        };
        let (is_loop, mut holds) = (matches!(self.walk.kind, WalkKind::Loop(_)), !body.has_unseen_code());
        let start = Known { facts: BTreeMap::from([(var, Fact::Start)]), ..Known::default() };
        let Ok(()) = solve(self.code.plan(method), (part.start, start), |pc, mut known, edges| {
            let recursive = self.recursive_call(&body.instrs[pc]).filter(|_| !is_loop);
            holds &= recursive.is_none_or(|call| known.is_ahead(call.args[var.index()]));
            let fact = self.step(Place { method, pc }, recursive, var, &mut known);
            // An instruction that throws may have had its effect, but has given no result.
            let thrown = body.handler(pc).map(|handler| (handler.target, Some(handler.caught), None));
            for (next, to, fact) in body.successors(pc).map(|next| (next, body.instrs[pc].target(), fact)).chain(thrown)
            {
                let mut known = known.clone();
                to.into_iter().for_each(|to| _ = known.facts.remove(&to));
                known.facts.extend(to.zip(fact));
                if is_loop && next == part.start {
                    holds &= known.is_ahead(var);
                } else if part.contains(&next) {
                    edges.push((next, known));
                }
            }
            Ok::<(), Infallible>(())
        });
        holds
    }

    fn recursive_call<'i>(&self, instr: &'i Instr) -> Option<&'i Call> {
        let Instr::Call(call) = instr else { return None };
        self.code.dispatch.of_call(self.walk.method, call).methods.contains(&self.walk.method).then_some(call)
    }

    /// The fact on what the instruction gives.
    fn step(&self, place: Place, recursive: Option<&Call>, cursor: Var, known: &mut Known) -> Option<Fact> {
        let fact = |var: Var| known.facts.get(&var).copied();
        match self.code.body(place.method).instrs[place.pc] {
            Instr::Null { .. } => return Some(Fact::Null),
            Instr::New { .. } => return Some(Fact::New),
            Instr::Copy { from, .. } => return fact(from),
            Instr::Load { base, field, .. } if self.links.contains(&field) => {
                return match fact(base)? {
                    Fact::Start => (!known.spoilt.contains(&field)).then_some(Fact::Ahead(Some(field))),
                    Fact::Ahead(link) => Some(Fact::Ahead(link)),
                    Fact::Null | Fact::New => None,
                };
            }
            Instr::Store { base, field, value } if self.links.contains(&field) => match (fact(base), fact(value)) {
                (_, Some(Fact::Null)) => {}
                // That would blur which subtree is lent.
                (_, Some(Fact::Ahead(_))) if self.lent.is_some() => known.spoil(self.links),
                (Some(Fact::Start), _) => _ = known.spoilt.insert(field),
                (Some(Fact::New), _) | (_, Some(Fact::Ahead(_))) => {}
                _ => known.spoil(self.links),
            },
            Instr::Call(_) | Instr::Foreign { .. } if (self.may_write)(place) => {
                let is_alone = |call: &&Call| {
                    self.code.known_targets(place.method, place.pc, call).is_some_and(|all| all.len() == 1)
                };
                match recursive
                    .filter(is_alone)
                    .filter(|_| self.lent == Some(cursor))
                    .and_then(|call| fact(call.args[cursor.index()]))
                {
                    Some(Fact::Ahead(Some(link))) => known.spoil(&[link]),
                    _ => known.spoil(self.links),
                }
            }
            _ => {}
        }
        None
    }
}
