//! What a run cannot know by itself: its input, and the results of unseen code.

use cyclens_ir::{Instr, Place, Type, Var};

use crate::heap::Value;
use crate::machine::{Fault, Machine};

/// The texts that a choice may give.
const TEXTS: [&str; 4] = ["a", "b", "1", ""];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Number,
    Truth,
    /// Whether a reference is other than null.
    Presence,
    Text,
}

/// One answer that a run took from its script. Past the end of the script, each is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    /// Where the value comes from.
    pub place: Place,
    pub question: Question,
    pub answer: i64,
}

impl Choice {
    pub fn text(self) -> &'static str {
        TEXTS[self.answer.unsigned_abs() as usize % TEXTS.len()]
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Free {
    origin: Place,
    is_present: bool,
    chosen: Option<Value>,
}

impl Machine<'_> {
    pub(crate) fn choose(&mut self, place: Place, question: Question) -> Choice {
        let answer = self.script.get(self.choices.len()).copied().unwrap_or(0);
        self.choices.push(Choice { place, question, answer });
        Choice { place, question, answer }
    }

    /// A value that is still to be chosen. One that `is_present` is not null.
    pub fn free(&mut self, origin: Place, is_present: bool) -> Value {
        self.free.push(Free { origin, is_present, chosen: None });
        Value::Free(self.free.len() - 1)
    }

    /// `value`, or what it has been chosen to be.
    pub(crate) fn settled(&self, value: Value) -> Value {
        if let Value::Free(index) = value { self.free[index].chosen.unwrap_or(value) } else { value }
    }

    /// `value`, chosen now if it is still free.
    pub(crate) fn decided(&mut self, value: Value, question: Question) -> Value {
        let Value::Free(index) = self.settled(value) else { return self.settled(value) };
        if question == Question::Presence && self.free[index].is_present {
            return value;
        }
        let choice = self.choose(self.free[index].origin, question);
        self.free[index].is_present = true;
        self.free[index].chosen = match question {
            Question::Number => Some(Value::Int(choice.answer)),
            Question::Truth => Some(Value::Int((choice.answer != 0).into())),
            Question::Presence => (choice.answer == 0).then_some(Value::Null),
            Question::Text => Some(self.intern(choice.text())),
        };
        self.settled(value)
    }

    /// The value of `var`. A collection that unseen code made starts empty.
    pub(crate) fn reference(&mut self, var: Var) -> Value {
        let (value, program) = (self.value(var), self.program);
        if let (Value::Free(index), Type::Object(class)) = (value, self.frame().body.local(var).ty)
            && program.has_rows(class)
        {
            self.free[index].chosen = Some(self.allocate(class));
        }
        self.settled(value)
    }

    /// Unseen code that is handed null or `false` first of all is most likely a check that throws.
    pub(crate) fn call_unseen(&mut self, args: &[Var]) -> Result<Value, Fault> {
        let is_literal = |first: Var| {
            self.frame()
                .body
                .instrs
                .iter()
                .filter(|instr| instr.target() == Some(first))
                .map(|instr| matches!(instr, Instr::Const { .. }))
                .eq([true])
        };
        if args
            .first()
            .is_some_and(|&first| matches!(self.value(first), Value::Null | Value::Int(0)) && !is_literal(first))
        {
            return Err(Fault::Unseen);
        }
        Ok(self.free(self.place(), false))
    }
}
