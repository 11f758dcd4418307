//! Unknown references, numbers and flags, and the tests that settle them.

use cyclens_ir::{Instr, Operator, Primitive, Selector, Test, Type, Var};

use super::rings::FAR;
use crate::choice::{Choice, Question};
use crate::heap::Value;
use crate::machine::{Fault, Machine};
use crate::unknowns::{Asked, Outcome, Pick, Unknowns};

/// The numbers to try for an unknown that goes into arithmetic. The last is for a ring trial, whose bounds are far off.
const NUMBERS: [i64; 5] = [1, 2, 0, 40, 100 * FAR];
/// After this many picks at one place, the other option comes first, so that a loop over unknown data ends.
const REPEATS_BEFORE_WALK: usize = 2;
const REPEATS_IN_WALK: usize = 6;

impl<'p> Machine<'p> {
    pub(crate) fn unknowns(&mut self) -> &mut Unknowns<'p> {
        self.unknowns.as_mut().expect("only a trial gets here")
    }

    /// One of `options` ways to go on.
    pub(super) fn pick(&mut self, options: usize) -> usize {
        self.pick_from(None, options)
    }

    /// The same, where the `likeliest` way may be known.
    pub(super) fn pick_from(&mut self, likeliest: Option<usize>, options: usize) -> usize {
        let (place, caller) = (self.place(), self.now().caller);
        let all = self.unknowns();
        // The first turn has no caller, and the others are to go as it did.
        let caller = caller.filter(|&caller| caller != all.setting.walk);
        if options < 2 {
            return 0;
        }
        let preferred = all.setting.preferred.get(&place).copied().unwrap_or(0);
        let first = match &all.tying {
            // On a ring each turn goes as the one before did.
            Some(tying) => {
                let is_here = |pick: &&Pick| (pick.place, pick.caller) == (place, caller);
                let repeats = all.picks[tying.last_turn.end..].iter().filter(is_here).count();
                let before = all.picks[tying.last_turn.clone()].iter().filter(is_here).nth(repeats);
                let is_first = |pick: &&Pick| pick.place == place && pick.caller.is_none();
                let last = || {
                    all.picks
                        .iter()
                        .rfind(is_here)
                        .or(all.picks.iter().find(is_first))
                        .map_or(preferred, |pick| pick.taken)
                };
                before.map_or_else(|| last() + usize::from(repeats == REPEATS_BEFORE_WALK), |pick| pick.taken)
            }
            None => {
                let repeats = all.picks.iter().filter(|pick| pick.place == place).count();
                preferred + usize::from(repeats >= if all.turns == 0 { REPEATS_BEFORE_WALK } else { REPEATS_IN_WALK })
            }
        };
        let taken = (likeliest.unwrap_or(first) + all.script.get(all.picks.len()).copied().unwrap_or(0)) % options;
        all.picks.push(Pick { place, caller, since: all.own_step, options, taken });
        taken
    }

    /// Notes, for the witness, what was taken of the unknown `free`.
    pub(super) fn note(&mut self, free: Option<usize>, question: Question, answer: i64) {
        let (place, variable) = free.map_or((self.place(), None), |at| (self.free[at].origin, self.free[at].variable));
        self.choices.push(Choice { place, variable, question, answer });
    }

    pub(crate) fn unknown(&mut self, ty: Type, is_present: bool) -> Value {
        let value = self.free(self.place(), is_present || ty == Type::Int);
        self.free.last_mut().into_iter().for_each(|free| free.class = ty.class());
        if ty == Type::Null { Value::Null } else { value }
    }

    /// What was answered before, or else `answer`.
    pub(super) fn answer(
        &mut self,
        asked: Asked<'p>,
        args: &[Value],
        answer: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let is_same =
            |known: &[Value]| known.iter().map(|&arg| self.settled(arg)).eq(args.iter().map(|&arg| self.settled(arg)));
        let mut known = self.unknowns.iter().flat_map(|all| &all.answers);
        known.find(|known| known.0 == asked && is_same(&known.1)).map(|known| known.2).unwrap_or_else(|| {
            let value = answer(self);
            self.unknowns().answers.push((asked, args.to_vec(), value));
            value
        })
    }

    /// A question that has the same answer each time. No comes first.
    pub(super) fn ask(&mut self, asked: Asked<'p>, args: &[Value]) -> bool {
        let choose = |this: &mut Self| {
            let likeliest = if let Asked::Instance(name) = asked {
                this.leads_round(args[0], |class| Selector::of(&class) == name)
            } else {
                None
            };
            let answer = this.pick_from(likeliest.map(usize::from), 2) as i64;
            this.note(None, Question::Truth, answer);
            Value::Int(answer)
        };
        self.answer(asked, args, choose) == Value::Int(1)
    }

    pub(super) fn settle_number(&mut self, value: Value, options: &[i64], question: Question) {
        if let Value::Free(at) = self.settled(value) {
            let number = options[self.pick(options.len())];
            self.free[at].chosen = Some(Value::Int(number));
            self.note(Some(at), question, number);
        }
    }

    fn is_null(&mut self, value: Value) -> bool {
        if let Value::Free(at) = value
            && !self.free[at].is_present
        {
            let is_present = self.pick(2) == 0;
            (self.free[at].is_present, self.free[at].chosen) = (true, (!is_present).then_some(Value::Null));
            self.note(Some(at), Question::Presence, is_present.into());
        }
        self.settled(value) == Value::Null
    }

    /// An unknown may equal null, a text or a number, but is never an object that is known already.
    pub(super) fn are_equal(&mut self, left: Value, right: Value) -> bool {
        match (self.settled(left).normal(), self.settled(right).normal()) {
            (left, right) if left == right => true,
            (free @ Value::Free(_), Value::Null) | (Value::Null, free @ Value::Free(_)) => self.is_null(free),
            (Value::Free(at), plain @ (Value::Text(_) | Value::Int(_)))
            | (plain @ (Value::Text(_) | Value::Int(_)), Value::Free(at)) => {
                let is_equal = self.ask(Asked::Equality, &[Value::Free(at), plain]);
                self.free[at].chosen = is_equal.then_some(plain);
                is_equal
            }
            _ => false,
        }
    }

    fn test(&mut self, test: Test) -> Result<bool, Fault> {
        Ok(match test {
            Test::Null(var) => self.is_null(self.value(var)),
            Test::Same(left, right) => {
                [left, right].into_iter().for_each(|var| self.settle_constant(var));
                self.are_equal(self.value(left), self.value(right))
                    || self.comes_round([self.value(left), self.value(right)])
            }
            Test::NonZero(var) => {
                self.settle_number(self.value(var), &[1, 0], Question::Truth);
                self.int(self.value(var))? != 0
            }
            Test::Is(var, class) => self.is_of_class(var, class)?,
            Test::IsUnseen(var, name) => self.may_be_unseen(var) && self.ask(Asked::Instance(name), &[self.value(var)]),
            Test::Answers(var, method) => self.answers(var, method)?,
            Test::Any => {
                let answer = self.pick(2);
                self.note(None, Question::Truth, answer as i64);
                answer == 1
            }
        })
    }

    /// Gives an unknown operand one value for each outcome of the comparison.
    fn settle_comparison(&mut self, operator: Operator, left: Var, right: Var) -> Result<(), Fault> {
        if let (Value::Free(_), Value::Free(_)) = (self.value(left), self.value(right)) {
            self.settle_number(self.value(left), &NUMBERS[..1], Question::Number);
        }
        for (free, other, is_left) in [(left, right, true), (right, left, false)] {
            if let Value::Free(at) = self.value(free) {
                let bound = self.int(self.value(other))?;
                let outcome = |value| if is_left { operator.apply(value, bound) } else { operator.apply(bound, value) };
                // A ring needs several turns, so a bound must not be met at once.
                let is_flag = matches!(operator, Operator::Equal | Operator::Unequal) && self.free[at].trail.is_none();
                let distance = if self.is_tying() && !is_flag { FAR + at as i64 } else { 1 };
                let (above, below) = (bound.wrapping_add(distance), bound.wrapping_sub(distance));
                let others = if distance == 1 { [bound, below] } else { [below, bound] };
                let other = others.into_iter().find(|&value| outcome(value) != outcome(above)).unwrap_or(below);
                // An index may have to be near its bound for the walk to start at all.
                let options = [above, other, bound];
                self.settle_number(
                    self.value(free),
                    &options[..if distance == 1 || other == bound { 2 } else { 3 }],
                    Question::Number,
                );
            }
        }
        Ok(())
    }

    /// Settles what the next instruction needs, or does its work.
    pub(crate) fn on_unknowns(&mut self) -> Result<Outcome, Fault> {
        let Some(setting) = self.unknowns.as_ref().map(|all| all.setting) else { return Ok(Outcome::Concrete) };
        if let Some(next) = setting.skips(self.place()) {
            return Ok(Outcome::Goes(next));
        }
        match *self.instr() {
            Instr::Branch { test, then, otherwise } => {
                return Ok(Outcome::Goes(if self.test(test)? { then } else { otherwise }));
            }
            Instr::Copy { to, from } => self.cast(from, to)?,
            Instr::Load { base, field, .. } | Instr::Store { base, field, .. } => self.settle_field(base, field)?,
            Instr::Compute { operator, left, right, .. } => self.settle_comparison(operator, left, right)?,
            Instr::Apply { primitive: Primitive::Binary(..), ref args, .. } => {
                let numbers = &NUMBERS[..NUMBERS.len() - usize::from(!self.is_tying())];
                args.iter().for_each(|&arg| self.settle_number(self.value(arg), numbers, Question::Number))
            }
            Instr::Apply { primitive: Primitive::Join, ref args, .. } => return Ok(self.function("+", args)),
            Instr::Apply { primitive: Primitive::Named(ref name), ref args, .. } => {
                return Ok(self.function(name, args));
            }
            Instr::Items { base, row, access } => return self.settle_row(base, row, access),
            Instr::Foreign { ref callee, ref args, .. } => {
                return self.unseen_call((&callee.name, callee.behaviour, callee.has_receiver), args, None);
            }
            Instr::Call(ref call) => return self.lazy_call(call),
            _ => {}
        }
        Ok(Outcome::Concrete)
    }
}
