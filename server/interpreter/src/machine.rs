//! The concrete semantics of the IR. The stack is a list, so deep recursion costs no native stack.

use cyclens_ir::{Body, Call, ClassId, FieldId, Instr, MethodId, Pc, Place, Program, Test, Type, Var};
use rustc_hash::FxHashMap;

/// Objects are numbered from 0 as they are made, and never freed.
pub type ObjectId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Int(i64),
    Null,
    Object(ObjectId),
}

impl Value {
    fn initial(ty: Type) -> Self {
        if ty == Type::Int { Self::Int(0) } else { Self::Null }
    }

    pub fn object(self) -> Option<ObjectId> {
        match self {
            Self::Object(object) => Some(object),
            Self::Int(_) | Self::Null => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Slot {
    pub field: FieldId,
    pub value: Value,
    /// The step at which it was last set, and by what.
    pub written: (u64, Place),
}

#[derive(Clone, Debug)]
pub struct Object {
    pub class: ClassId,
    pub made_at: Place,
    pub slots: Vec<Slot>,
}

#[derive(Clone, Debug)]
pub struct Frame<'p> {
    pub method: MethodId,
    pub body: &'p Body,
    /// The next instruction or, below the top of the stack, the call in progress.
    pub pc: Pc,
    pub locals: Vec<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    NullDereference,
    DivisionByZero,
    /// The front end could not read this code.
    Unseen,
}

pub struct Machine<'p> {
    program: &'p Program,
    frames: Vec<Frame<'p>>,
    objects: Vec<Object>,
    input: &'p [i64],
    steps: u64,
    /// A field has one position in its class and in all subclasses.
    positions: FxHashMap<FieldId, usize>,
}

impl<'p> Machine<'p> {
    pub fn new(program: &'p Program, start: MethodId, input: &'p [i64]) -> Self {
        let positions =
            program.classes.keys().flat_map(|&class| program.fields_of(class).into_iter().zip(0..)).collect();
        let mut machine = Self { program, frames: Vec::new(), objects: Vec::new(), input, steps: 0, positions };
        machine.enter(start, &[]);
        machine
    }

    pub fn frames(&self) -> &[Frame<'p>] {
        &self.frames
    }

    pub fn frame(&self) -> &Frame<'p> {
        self.frames.last().expect("the entry's frame is never popped")
    }

    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn input_left(&self) -> usize {
        self.input.len()
    }

    pub fn place(&self) -> Place {
        Place { method: self.frame().method, pc: self.frame().pc }
    }

    /// The next instruction.
    pub fn instr(&self) -> &'p Instr {
        &self.frame().body.instrs[self.frame().pc]
    }

    /// The entry is about to return. Its frame stays, so that its variables can be shown.
    pub fn is_finished(&self) -> bool {
        self.frames.len() == 1 && matches!(self.instr(), Instr::Return(_))
    }

    pub fn value(&self, var: Var) -> Value {
        self.frame().locals[var.index()]
    }

    pub fn slot(&self, object: ObjectId, field: FieldId) -> &Slot {
        &self.objects[object].slots[self.positions[&field]]
    }

    /// After a fault the machine is as it was before the step.
    pub fn step(&mut self) -> Result<(), Fault> {
        let (instr, now) = (self.instr(), (self.steps, self.place()));
        let value = match *instr {
            Instr::Const { value, .. } => Some(Value::Int(value)),
            Instr::Null { .. } => Some(Value::Null),
            Instr::Copy { from, .. } => Some(self.value(from)),
            Instr::New { class, .. } => Some(self.allocate(class)),
            Instr::Load { base, field, .. } => Some(self.slot(self.dereference(base)?, field).value),
            Instr::Store { base, field, value } => {
                let (object, value) = (self.dereference(base)?, self.value(value));
                self.objects[object].slots[self.positions[&field]] = Slot { field, value, written: now };
                None
            }
            Instr::Compute { operator, left, right, .. } => {
                Some(Value::Int(operator.apply(self.int(left), self.int(right)).ok_or(Fault::DivisionByZero)?))
            }
            Instr::Input { .. } => Some(Value::Int(self.input.split_off_first().copied().unwrap_or(0))),
            Instr::Call(ref call) => return self.call(call),
            Instr::Unseen
            | Instr::Apply { .. }
            | Instr::Items { .. }
            | Instr::Foreign { .. }
            | Instr::Elsewhere { .. }
            | Instr::Throw(_) => return Err(Fault::Unseen),
            Instr::Jump(target) => return self.go(target),
            Instr::Branch { test, then, otherwise } => return self.go(if self.holds(test) { then } else { otherwise }),
            Instr::Return(_) if self.is_finished() => return Ok(()),
            Instr::Return(result) => {
                let declared = self.program.methods[&self.frame().method].result;
                let value = result.map(|result| self.value(result)).or(declared.map(Value::initial));
                self.frames.pop();
                value
            }
        };
        // After a return, this completes the caller's call.
        let (target, top) = (self.instr().target(), self.frames.len() - 1);
        if let Some((target, value)) = target.zip(value) {
            self.frames[top].locals[target.index()] = value;
        }
        self.go(self.frame().pc + 1)
    }

    fn go(&mut self, pc: Pc) -> Result<(), Fault> {
        let top = self.frames.len() - 1;
        self.frames[top].pc = pc;
        self.steps += 1;
        Ok(())
    }

    fn int(&self, var: Var) -> i64 {
        let Value::Int(value) = self.value(var) else { unreachable!("the front end checks types") };
        value
    }

    fn dereference(&self, var: Var) -> Result<ObjectId, Fault> {
        self.value(var).object().ok_or(Fault::NullDereference)
    }

    fn holds(&self, test: Test) -> bool {
        match test {
            Test::Null(var) => self.value(var) == Value::Null,
            Test::Same(left, right) => self.value(left) == self.value(right),
            Test::NonZero(var) => self.int(var) != 0,
            Test::Is(..) | Test::Answers(..) | Test::Any => unreachable!("toylang has no such test"),
        }
    }

    fn allocate(&mut self, class: ClassId) -> Value {
        let written = (self.steps, self.place());
        let slot = |field| Slot { field, value: Value::initial(self.program.fields[&field].ty), written };
        let slots = self.program.fields_of(class).into_iter().map(slot).collect();
        self.objects.push(Object { class, made_at: self.place(), slots });
        Value::Object(self.objects.len() - 1)
    }

    fn call(&mut self, call: &Call) -> Result<(), Fault> {
        let callee = if call.dispatched {
            self.program.dispatch(self.objects[self.dereference(call.args[0])?].class, call.callee)
        } else {
            call.callee
        };
        self.enter(callee, &call.args);
        self.go(0)
    }

    fn enter(&mut self, method: MethodId, args: &[Var]) {
        let body = &self.program.methods[&method].body;
        let rest = body.locals[args.len()..].iter().map(|local| Value::initial(local.ty));
        let locals = args.iter().map(|&arg| self.value(arg)).chain(rest).collect();
        self.frames.push(Frame { method, body, pc: 0, locals });
    }
}
