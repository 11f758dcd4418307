//! Statements and the jumps between them.

use cyclens_ir::{Instr, Loop, Operator, Pc, Point, ProblemKind, Span, Symbol, Test, Type, Var};

use super::{Checked, Faulty, Lowering};
use crate::ast::{Expr, ExprKind, Stmt, StmtKind};

/// The edges that leave a condition and still lack their target. Each is a jump instruction.
#[derive(Default)]
pub(super) struct Exits {
    pub when_true: Vec<Pc>,
    pub when_false: Vec<Pc>,
}

impl Exits {
    fn negated(self) -> Self {
        Self { when_true: self.when_false, when_false: self.when_true }
    }
}

impl Lowering<'_, '_> {
    pub(super) fn statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            if self.after_syntax_error {
                self.emit(Instr::Unseen, statement.span);
            }
            match &statement.kind {
                StmtKind::If { condition, then, otherwise } => self.branches(condition, then, otherwise),
                StmtKind::While { header, condition, body } => self.repeat(*header, condition, body),
                StmtKind::Broken => {
                    self.after_syntax_error = true;
                    self.unseen(statement.span);
                }
                StmtKind::Skip => {}
                _ => self.simple(statement),
            }
        }
    }

    fn branches(&mut self, condition: &Expr, then: &[Stmt], otherwise: &[Stmt]) {
        let exits = self.whole_condition(condition);
        self.land(&exits.when_true);
        self.statements(then);
        let over = self.emit(Instr::Jump(0), condition.span);
        self.land(&exits.when_false);
        self.statements(otherwise);
        self.land(&[over]);
    }

    fn repeat(&mut self, header: Span, condition: &Expr, body: &[Stmt]) {
        let (index, head) = (self.body.loops.len(), self.here());
        self.body.loops.push(Loop { head, end: head });
        self.source.loops.push(header);
        let exits = self.whole_condition(condition);
        self.land(&exits.when_true);
        self.statements(body);
        self.emit(Instr::Jump(head), header);
        self.body.loops[index].end = self.here();
        self.land(&exits.when_false);
    }

    /// Makes the jumps at `jumps` lead here.
    pub(super) fn land(&mut self, jumps: &[Pc]) {
        for &jump in jumps {
            self.body.instrs[jump] = Instr::Jump(self.here());
        }
    }

    /// Runs `lower`, and on a fault puts an `Unseen` in place of what it emitted.
    fn attempt<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> Checked<T>) -> Option<T> {
        let (start, mentions) = (self.here(), self.all.source.mentions.len());
        let lowered = lower(self).ok();
        if lowered.is_none() {
            self.body.instrs.truncate(start);
            self.source.instrs.truncate(start);
            self.source.inverted.retain(|&branch| branch < start);
            self.all.source.mentions[mentions..].iter_mut().for_each(|mention| mention.value = None);
            self.unseen(span);
            self.settle(|_, _| Point::Before(start));
        }
        lowered
    }

    fn simple(&mut self, statement: &Stmt) {
        let start = self.here();
        let Some(target) = self.attempt(statement.span, |this| this.effect(statement)) else { return };
        let last = self.here() - 1;
        let point = match statement.kind {
            StmtKind::Return(_) => Point::Before(start),
            StmtKind::Declare(_, None) | StmtKind::Call(_) => Point::After(last),
            _ => {
                self.source.assignments.push((statement.span, last));
                Point::After(last)
            }
        };
        // In `n := n.next`, the `n` on the right means the old value.
        let overwritten = |span, var| target.is_some_and(|(name, target)| target == var && name != span);
        self.settle(|span, var| if overwritten(span, var) { Point::Before(start) } else { point });
    }

    /// Returns the variable that it assigns.
    fn effect(&mut self, statement: &Stmt) -> Checked<Option<(Span, Var)>> {
        let span = statement.span;
        match &statement.kind {
            StmtKind::Declare(variable, value) => return self.assign(variable.name, value.as_ref(), span).map(Some),
            StmtKind::Assign(name, value) => return self.assign(*name, Some(value), span).map(Some),
            StmtKind::Store { object, field: name, value } => {
                let (target, found) = (self.field(object, *name), self.value(value));
                let ((base, field), stored) = (target?, found?);
                self.mention(*name, Symbol::Field(field), Point::After(self.here()), stored);
                self.require(value.span, self.type_of(stored), self.all.program.fields[&field].ty)?;
                self.emit(Instr::Store { base, field, value: stored }, span);
            }
            StmtKind::Call(call) => _ = self.evaluate(call)?,
            // Each answer gets its own `return`, so that a caller learns what it means.
            StmtKind::Return(Some(test)) if test.is_test() && self.returns_int() && !self.after_syntax_error => {
                let exits = self.condition(test)?;
                for (jumps, value) in [(exits.when_true, 1), (exits.when_false, 0)] {
                    self.land(&jumps);
                    let answer = self.constant(value, span);
                    self.emit(Instr::Return(Some(answer)), span);
                }
            }
            StmtKind::Return(value) => {
                let result = self.result(value.as_ref(), span)?;
                self.emit(if self.after_syntax_error { Instr::Unseen } else { Instr::Return(result) }, span);
            }
            _ => unreachable!("not a simple statement"),
        }
        Ok(None)
    }

    fn assign(&mut self, name: Span, value: Option<&Expr>, span: Span) -> Checked<(Span, Var)> {
        let (target, found) = (self.variable(name), value.map(|value| self.value(value)).transpose());
        let (found, to) = (found?, target?);
        let instr = match value.zip(found) {
            Some((value, from)) => {
                self.require(value.span, self.type_of(from), self.type_of(to))?;
                Instr::Copy { to, from }
            }
            None if self.type_of(to) == Type::Int => Instr::Const { to, value: 0 },
            None => Instr::Null { to },
        };
        self.emit(instr, span);
        Ok((name, to))
    }

    fn returns_int(&self) -> bool {
        self.result_of(self.id) == Some(Some(Type::Int))
    }

    fn result(&mut self, value: Option<&Expr>, span: Span) -> Checked<Option<Var>> {
        let Some(value) = value else { return Ok(None) };
        let found = self.value(value)?;
        let Some(wanted) = self.result_of(self.id) else {
            let name = self.all.program.method_name(self.id);
            let subject = if self.source.name.is_some() { format!("`{name}`") } else { format!("the {name}") };
            return self.fault(span, ProblemKind::Type, format!("{subject} has no result, so it returns no value"));
        };
        self.require(value.span, self.type_of(found), wanted.ok_or(Faulty)?)?;
        Ok(Some(found))
    }

    fn whole_condition(&mut self, condition: &Expr) -> Exits {
        let start = self.here();
        let exits = self.attempt(condition.span, |this| this.condition(condition));
        self.settle(|_, _| Point::Before(start));
        exits.unwrap_or_else(|| {
            let unknown = self.temporary(Type::Int);
            self.emit(Instr::Input { to: unknown }, condition.span);
            self.branch(Test::NonZero(unknown), condition.span)
        })
    }

    pub(super) fn condition(&mut self, condition: &Expr) -> Checked<Exits> {
        match &condition.kind {
            ExprKind::Not(inner) => Ok(self.condition(inner)?.negated()),
            ExprKind::And(left, right) => self.both(left, right, |exits| exits),
            ExprKind::Or(left, right) => self.both(left, right, Exits::negated).map(Exits::negated),
            ExprKind::Binary(Operator::Equal, left, right) => self.equal(left, right, condition.span),
            ExprKind::Binary(Operator::Unequal, left, right) => {
                let exits = self.equal(left, right, condition.span)?;
                self.source
                    .inverted
                    .extend(self.body.instrs.iter().rposition(|instr| matches!(instr, Instr::Branch { .. })));
                Ok(exits.negated())
            }
            // A loop on a constant has no other edge, so no test seems to let it out.
            ExprKind::Integer if !self.after_syntax_error => {
                let holds = self.integer(condition.span)? != 0;
                let exits = Exits { when_true: vec![self.emit(Instr::Jump(0), condition.span)], ..Exits::default() };
                Ok(if holds { exits } else { exits.negated() })
            }
            _ => {
                let value = self.value(condition)?;
                if self.body.is_reference(value) {
                    let message = "a reference is no condition: compare it with `null`".to_owned();
                    return self.fault(condition.span, ProblemKind::Type, message);
                }
                Ok(self.branch(Test::NonZero(value), condition.span))
            }
        }
    }

    /// `left && right`, with `sense` applied to each side.
    fn both(&mut self, left: &Expr, right: &Expr, sense: fn(Exits) -> Exits) -> Checked<Exits> {
        let left = self.condition(left).map(sense);
        if let Ok(left) = &left {
            self.land(&left.when_true);
        }
        let mut exits = self.condition(right).map(sense)?;
        exits.when_false.extend(left?.when_false);
        Ok(exits)
    }

    fn equal(&mut self, left: &Expr, right: &Expr, span: Span) -> Checked<Exits> {
        let (left, right) = (self.value(left), self.value(right));
        let (left, right) = (left?, right?);
        let test = match (self.type_of(left), self.type_of(right)) {
            (Type::Int, Type::Int) => Test::NonZero(self.compute(Operator::Equal, left, right, span)),
            (a, b) if self.common_type(a, b).is_none() => {
                let (a, b) = (self.all.program.type_name(a), self.all.program.type_name(b));
                return self.fault(span, ProblemKind::Type, format!("`{a}` cannot be compared with `{b}`"));
            }
            (_, Type::Null) => Test::Null(left),
            (Type::Null, _) => Test::Null(right),
            _ => Test::Same(left, right),
        };
        Ok(self.branch(test, span))
    }

    fn branch(&mut self, test: Test, span: Span) -> Exits {
        let (then, otherwise) = (self.here() + 1, self.here() + 2);
        self.emit(Instr::Branch { test, then, otherwise }, span);
        Exits { when_true: vec![self.emit(Instr::Jump(0), span)], when_false: vec![self.emit(Instr::Jump(0), span)] }
    }
}
