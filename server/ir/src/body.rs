//! A method's control-flow graph, as a list of instructions over variables.

use crate::{ClassId, FieldId, MethodId, Type};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Operator {
    pub fn is_arithmetic(self) -> bool {
        matches!(self, Self::Add | Self::Subtract | Self::Multiply | Self::Divide | Self::Remainder)
    }

    /// Integers have 64 bits and wrap. Division rounds towards zero, and by zero gives `None`.
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        Some(match self {
            Self::Divide | Self::Remainder if right == 0 => return None,
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide => left.wrapping_div(right),
            Self::Remainder => left.wrapping_rem(right),
            Self::Equal => (left == right).into(),
            Self::Unequal => (left != right).into(),
            Self::Less => (left < right).into(),
            Self::AtMost => (left <= right).into(),
            Self::Greater => (left > right).into(),
            Self::AtLeast => (left >= right).into(),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Null(Var),
    /// Two references are the same.
    Same(Var, Var),
    NonZero(Var),
}

impl Test {
    pub fn operands(self) -> Vec<Var> {
        match self {
            Self::Null(var) | Self::NonZero(var) => vec![var],
            Self::Same(left, right) => vec![left, right],
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub result: Option<Var>,
    pub callee: MethodId,
    /// The class of the first argument chooses between `callee` and its overrides.
    pub dispatched: bool,
    pub args: Vec<Var>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Instr {
    Const {
        to: Var,
        value: i64,
    },
    Null {
        to: Var,
    },
    Copy {
        to: Var,
        from: Var,
    },
    New {
        to: Var,
        class: ClassId,
    },
    Load {
        to: Var,
        base: Var,
        field: FieldId,
    },
    Store {
        base: Var,
        field: FieldId,
        value: Var,
    },
    Compute {
        to: Var,
        operator: Operator,
        left: Var,
        right: Var,
    },
    /// An integer from outside.
    Input {
        to: Var,
    },
    Call(Call),
    /// Code that the front end could not read. It may set any variable, change whatever they reach, and return.
    Unseen,
    Jump(Pc),
    Branch {
        test: Test,
        then: Pc,
        otherwise: Pc,
    },
    Return(Option<Var>),
}

impl Instr {
    /// The variable that is always overwritten.
    pub fn target(&self) -> Option<Var> {
        match *self {
            Self::Const { to, .. }
            | Self::Null { to }
            | Self::Copy { to, .. }
            | Self::New { to, .. }
            | Self::Load { to, .. }
            | Self::Compute { to, .. }
            | Self::Input { to } => Some(to),
            Self::Call(ref call) => call.result,
            Self::Store { .. } | Self::Unseen | Self::Jump(_) | Self::Branch { .. } | Self::Return(_) => None,
        }
    }

    /// The integer that it gives its target, if the `known` ones tell. Arithmetic is not followed, so there
    /// are only as many constants as the program has.
    pub fn constant(&self, known: impl Fn(Var) -> Option<i64>) -> Option<i64> {
        match *self {
            Self::Const { value, .. } => Some(value),
            Self::Copy { from, .. } => known(from),
            Self::Compute { operator, left, right, .. } if !operator.is_arithmetic() => {
                operator.apply(known(left)?, known(right)?)
            }
            _ => None,
        }
    }

    pub fn operands(&self) -> Vec<Var> {
        match *self {
            Self::Copy { from: var, .. } | Self::Load { base: var, .. } | Self::Return(Some(var)) => vec![var],
            Self::Store { base: left, value: right, .. } | Self::Compute { left, right, .. } => vec![left, right],
            Self::Call(ref call) => call.args.clone(),
            Self::Branch { test, .. } => test.operands(),
            Self::Const { .. }
            | Self::Null { .. }
            | Self::New { .. }
            | Self::Input { .. }
            | Self::Unseen
            | Self::Jump(_)
            | Self::Return(None) => Vec::new(),
        }
    }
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

    pub fn successors(&self, pc: Pc) -> impl Iterator<Item = Pc> + use<> {
        let targets = match self.instrs[pc] {
            Instr::Jump(target) => [Some(target), None],
            Instr::Branch { then, otherwise, .. } => [Some(then), Some(otherwise)],
            Instr::Return(_) => [None, None],
            _ => [Some(pc + 1), None],
        };
        targets.into_iter().flatten()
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
