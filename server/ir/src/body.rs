//! A method's control-flow graph, as a list of instructions over variables.

use crate::{Call, Instr, MethodId, Type};

/// An index into [`Body::instrs`].
pub type Pc = usize;

/// An index into [`Body::locals`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub u32);

impl Var {
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One instruction of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub method: MethodId,
    pub pc: Pc,
}

/// A place between instructions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Point {
    Before(Pc),
    After(Pc),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Local {
    /// `None` for a temporary.
    pub name: Option<String>,
    pub ty: Type,
}

/// The instructions `head..end`. Control enters only at `head`, and each jump to it from inside ends a turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Loop {
    pub head: Pc,
    pub end: Pc,
}

impl Loop {
    pub fn contains(self, pc: Pc) -> bool {
        (self.head..self.end).contains(&pc)
    }
}

/// Where an exception goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handler {
    pub target: Pc,
    pub caught: Var,
}

/// Execution starts at instruction 0 with every local but the parameters null or 0, and never runs off the end.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Body {
    /// The parameters come first, the receiver before the others.
    pub locals: Vec<Local>,
    pub params: usize,
    pub instrs: Vec<Instr>,
    /// Outer loops come before those that they hold.
    pub loops: Vec<Loop>,
    /// Each holds from its instruction up to the next one's. Without one, an exception leaves the method.
    pub handlers: Vec<(Pc, Option<Handler>)>,
    /// Before each of these the language may throw, with no instruction for it: at a cast, or on a null lock or selector.
    pub hidden_checks: Vec<Pc>,
}

impl Body {
    pub fn local(&self, var: Var) -> &Local {
        &self.locals[var.index()]
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.locals.len()).map(Var::at)
    }

    pub fn is_reference(&self, var: Var) -> bool {
        self.local(var).ty != Type::Int
    }

    /// The reference variables that the user can name.
    pub fn named_references(&self) -> impl Iterator<Item = Var> {
        self.vars().filter(|&var| self.is_reference(var) && self.local(var).name.is_some())
    }

    /// Where control goes unless there is an exception.
    pub fn successors(&self, pc: Pc) -> impl Iterator<Item = Pc> + use<> {
        let targets = match self.instrs[pc] {
            Instr::Jump(target) => [Some(target), None],
            Instr::Branch { then, otherwise, .. } => [Some(then), Some(otherwise)],
            Instr::Return(_) => [None, None],
            Instr::Throw(_) => [self.handler(pc).map(|handler| handler.target), None],
            _ => [Some(pc + 1), None],
        };
        targets.into_iter().flatten()
    }

    /// The handler that takes over if the instruction throws. `None` if it cannot throw.
    pub fn handler(&self, pc: Pc) -> Option<Handler> {
        let handler = self.handlers[..self.handlers.partition_point(|&(from, _)| from <= pc)].last()?.1?;
        match self.instrs[pc] {
            Instr::Const { .. } | Instr::Null { .. } | Instr::Jump(_) | Instr::Branch { .. } | Instr::Return(_) => None,
            Instr::Copy { to, from } if self.local(to).ty == self.local(from).ty => None,
            _ => Some(handler),
        }
    }

    /// [`Self::successors`], and the handler.
    pub fn edges(&self, pc: Pc) -> impl Iterator<Item = Pc> + use<> {
        let handler = self.handler(pc).filter(|_| !matches!(self.instrs[pc], Instr::Throw(_)));
        self.successors(pc).chain(handler.map(|handler| handler.target))
    }

    pub fn calls(&self) -> impl Iterator<Item = (Pc, &Call)> {
        self.instrs.iter().enumerate().filter_map(|(pc, instr)| match instr {
            Instr::Call(call) => Some((pc, call)),
            _ => None,
        })
    }

    pub fn has_unseen_code(&self) -> bool {
        self.instrs.contains(&Instr::Unseen)
    }
}
