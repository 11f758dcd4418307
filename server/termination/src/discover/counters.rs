//! The counter that ends a loop whatever else its turns do.
//!
//! ```java
//! for (int i = 0; i < key.length(); i++) node = node.children[key.charAt(i)];
//! ```
//!
//! Each turn compares it with a bound that the loop is not seen to move, and takes it a constant step towards that. The
//! place of the library's iterator is such a counter too. This makes a guard, never a proof.

use std::collections::BTreeSet;

use cyclens_facts::flow::{AccessPaths, Source, variables};
use cyclens_ir::{FieldId, FieldKind, Instr, Operator, Pc, Primitive, Program, Test, Var};
use itertools::Itertools;

use super::turn::Turn;
use crate::walk::Guard;

/// A variable, or a field of the object in it.
type Slot = (Var, Option<FieldId>);

/// A chain of copies is followed this far.
const COPIES: usize = 8;

pub(super) fn counter(program: &Program, turn: &Turn) -> Option<Guard> {
    let counters = Counters { program, turn };
    turn.exits().into_iter().find_map(|exit| counters.at(exit))
}

struct Counters<'a> {
    program: &'a Program,
    turn: &'a Turn<'a>,
}

impl Counters<'_> {
    fn at(&self, exit: Pc) -> Option<Guard> {
        let (body, flow) = (self.turn.body, self.turn.flow);
        let Instr::Branch { test: Test::NonZero(test), then, otherwise } = body.instrs[exit] else { return None };
        let Instr::Compute { operator, left, right, .. } = *self.definition(self.original(test))? else { return None };
        let goes_on = self.turn.leading_to([self.turn.goal]);
        let is_less = match operator {
            _ if goes_on[then] == goes_on[otherwise] || !self.turn.always_passes(&[exit].into()) => return None,
            Operator::Less | Operator::AtMost => goes_on[then],
            Operator::Greater | Operator::AtLeast => goes_on[otherwise],
            _ => return None,
        };
        [(left, is_less), (right, !is_less)].into_iter().find_map(|(var, rises)| {
            let slot = self.slot(var).filter(|&slot| self.only_steps(slot, rises))?;
            self.is_fixed(&flow.tested.get(&exit)?.1, slot)
                .then(|| slot.1.map_or(Guard::Counter(slot.0), Guard::CounterField))
        })
    }

    fn setters(&self, var: Var) -> impl Iterator<Item = Pc> {
        let Turn { body, flow, code, .. } = self.turn;
        code.clone().filter(move |pc| body.instrs[*pc].target() == Some(var) && !flow.guessed.contains(pc))
    }

    /// The one instruction of the loop that sets a temporary.
    fn definition(&self, var: Var) -> Option<&Instr> {
        let is_temporary = self.turn.body.local(var).name.is_none() && !self.turn.next.contains_key(&var);
        Some(&self.turn.body.instrs[self.setters(var).exactly_one().ok().filter(|_| is_temporary)?])
    }

    fn original(&self, var: Var) -> Var {
        (0..COPIES)
            .fold(var, |var, _| if let Some(Instr::Copy { from, .. }) = self.definition(var) { *from } else { var })
    }

    /// Where the value of `var` was read from. A field of the program's own may be set by any call.
    fn slot(&self, var: Var) -> Option<Slot> {
        match self.definition(self.original(var)) {
            Some(&Instr::Load { base, field, .. }) if self.program.fields[&field].kind == FieldKind::Library => {
                Some((self.original(base), Some(field))).filter(|slot| self.setters(slot.0).next().is_none())
            }
            Some(_) => None,
            None => Some((self.original(var), None)),
        }
    }

    /// Whether each turn sets `slot`, and only ever to a constant more, or less, than it was.
    fn only_steps(&self, slot: Slot, rises: bool) -> bool {
        let Turn { body, flow, code, .. } = self.turn;
        let is_step = |instr: &Instr| {
            let Instr::Apply { primitive: Primitive::Binary(operator, _), args, .. } = instr else { return false };
            *operator == if rises { Operator::Add } else { Operator::Subtract }
                && self.slot(args[0]) == Some(slot)
                && matches!(self.definition(self.original(args[1])), Some(Instr::Const { value: 1.., .. }))
        };
        let gives_step = |value| self.definition(self.original(value)).is_some_and(is_step);
        let sets = code.clone().filter_map(|pc| match body.instrs[pc] {
            Instr::Store { base, field, value } if slot == (self.original(base), Some(field)) => {
                Some((pc, gives_step(value)))
            }
            Instr::Copy { to, from } if slot == (to, None) => Some((pc, gives_step(from))),
            ref instr => instr.target().filter(|&to| slot == (to, None)).map(|_| (pc, is_step(instr))),
        });
        let (mut steps, are_steps): (BTreeSet<Pc>, Vec<bool>) = sets.unzip();
        // Another class's `next` stands for the step that the model takes in the other branch.
        let stands_in =
            |pc: &&Pc| matches!(&body.instrs[**pc], Instr::Call(call) if self.original(call.args[0]) == slot.0);
        steps.extend(flow.guessed.iter().filter(stands_in));
        !are_steps.is_empty() && !are_steps.contains(&false) && self.turn.always_passes(&steps)
    }

    /// Whether a turn changes nothing but `slot` of what is `tested`.
    fn is_fixed(&self, tested: &AccessPaths, slot: Slot) -> bool {
        let flow = self.turn.flow;
        let is_tested = |row: &AccessPaths| {
            variables(row).any(|(holder, to_row)| {
                self.turn.body.is_reference(holder)
                    && tested.get(&Source::Variable(holder)).is_some_and(|way| to_row.difference(way).next().is_none())
            })
        };
        tested.keys().all(|source| match *source {
            Source::Variable(var) => var == slot.0 || self.setters(var).next().is_none(),
            Source::Field(field) if self.program.fields[&field].kind == FieldKind::Items => {
                !flow.put.values().flatten().any(|(row, _)| is_tested(row))
            }
            Source::Field(field) => Some(field) == slot.1 || !flow.summary.stored.contains_key(&field),
            _ => *source != Source::Input,
        })
    }
}
