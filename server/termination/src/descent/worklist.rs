//! A loop that keeps its pending work in a collection of its own.
//!
//! ```java
//! while (!pending.isEmpty()) pending.addAll(pending.pop().children);
//! ```
//!
//! If each turn takes an item out and puts back only what descends from it, the collection gets smaller in the multiset
//! order. The items that a turn has taken count as one origin, under the name of the collection's variable.

use cyclens_facts::Facts;
use cyclens_facts::escape::OwnRows;
use cyclens_ir::{Access, Body, Instr, MethodId, Pc, Program, Test, Var};

use super::known::{Descendant, Fact, Kind, Known};

pub(super) struct Worklist {
    origin: Var,
    rows: OwnRows,
}

impl Worklist {
    pub(super) fn of(facts: &Facts, method: MethodId, var: Var) -> Option<Self> {
        Some(Self { origin: var, rows: OwnRows::of(facts, method, var)? })
    }

    fn holds(&self, var: Var) -> bool {
        self.rows.holders[var.index()]
    }

    /// The fact on what the instruction at `pc` gives. `None` if it is no access to this list.
    pub(super) fn step(&self, body: &Body, pc: Pc, known: &mut Known) -> Option<Option<Fact>> {
        let Instr::Items { base, access, .. } = body.instrs[pc] else { return None };
        self.holds(base).then(|| {
            if let Some(item) = access.stored() {
                known.may_grow |= match known.facts.get(&item) {
                    Some(Fact::Null) => !known.alive.contains(&self.origin),
                    _ => !known.progress(item).is_some_and(|item| item.strict),
                };
            }
            known.has_taken |= matches!(access, Access::Remove { .. });
            let taken = Descendant { origin: self.origin, strict: false, or_null: false, kind: Kind::Object };
            is_taken(body, pc).then_some(Fact::From(taken))
        })
    }

    /// Whether a test of the list's class can lead from `instr` to `next`.
    pub(super) fn allows(&self, program: &Program, instr: &Instr, next: Pc) -> bool {
        match *instr {
            Instr::Branch { test: Test::Is(var, class), otherwise, .. } if self.holds(var) && next != otherwise => {
                self.rows.classes.iter().any(|&own| program.is_subclass(own, class))
            }
            _ => true,
        }
    }

    pub(super) fn shrinks(&self, turn: &Known) -> bool {
        // A `poll` that gave an object has taken it.
        !turn.may_grow && (turn.has_taken || turn.alive.contains(&self.origin))
    }
}

/// Whether the instruction at `pc` reads an item that is removed at once.
fn is_taken(body: &Body, pc: Pc) -> bool {
    let Instr::Items { base, row, access: Access::Get { index, .. } } = body.instrs[pc] else { return false };
    let mut rest = body.instrs[pc..].iter().enumerate().skip_while(|&(at, instr)| {
        (at == 0 || matches!(instr, Instr::Copy { .. })) && instr.target().is_some_and(|to| to != base && to != index)
    });
    rest.next().is_some_and(|(_, next)| *next == Instr::Items { base, row, access: Access::Remove { index } })
}
