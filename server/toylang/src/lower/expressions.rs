//! Expressions. Each leaves its value in a variable, from left to right.

use cyclens_ir::{Call, ClassId, FieldId, Instr, MethodId, Operator, Point, ProblemKind, Span, Symbol, Type, Var};

use super::{Checked, Faulty, Lowering};
use crate::ast::{Expr, ExprKind};

impl Lowering<'_, '_> {
    pub(super) fn value(&mut self, expr: &Expr) -> Checked<Var> {
        match self.evaluate(expr)? {
            Some(var) => Ok(var),
            None => self.fault(expr.span, ProblemKind::Type, "this call has no result".to_owned()),
        }
    }

    /// `None` for the call of a `void` method.
    pub(super) fn evaluate(&mut self, expr: &Expr) -> Checked<Option<Var>> {
        let span = expr.span;
        let var = match &expr.kind {
            ExprKind::Call { object, name, args } => return self.call(object.as_deref(), *name, args, span),
            ExprKind::Integer => {
                let value = self.integer(span)?;
                self.constant(value, span)
            }
            ExprKind::Null => self.produce(Type::Null, span, |to| Instr::Null { to }),
            ExprKind::Variable => self.variable(span)?,
            ExprKind::New(name) => {
                let class = self.all.resolve_class(*name).ok_or(Faulty)?;
                self.produce(Type::Object(class), span, |to| Instr::New { to, class })
            }
            ExprKind::Field(object, name) => {
                let (base, field) = self.field(object, *name)?;
                let to = self.produce(self.all.program.fields[&field].ty, span, |to| Instr::Load { to, base, field });
                self.mention(*name, Symbol::Field(field), Point::After(self.here() - 1), to);
                to
            }
            ExprKind::Negate(operand) => {
                let (zero, operand) = (self.constant(0, span), self.int(operand)?);
                self.compute(Operator::Subtract, zero, operand, span)
            }
            ExprKind::Not(_)
            | ExprKind::And(..)
            | ExprKind::Or(..)
            | ExprKind::Binary(Operator::Equal | Operator::Unequal, ..) => self.truth(expr)?,
            ExprKind::Binary(operator, left, right) => {
                let (left, right) = (self.int(left), self.int(right));
                self.compute(*operator, left?, right?, span)
            }
            ExprKind::Broken => {
                self.after_syntax_error = true;
                return Err(Faulty);
            }
        };
        Ok(Some(var))
    }

    fn produce(&mut self, ty: Type, span: Span, instr: impl FnOnce(Var) -> Instr) -> Var {
        let to = self.temporary(ty);
        self.emit(instr(to), span);
        to
    }

    pub(super) fn constant(&mut self, value: i64, span: Span) -> Var {
        self.produce(Type::Int, span, |to| Instr::Const { to, value })
    }

    pub(super) fn compute(&mut self, operator: Operator, left: Var, right: Var, span: Span) -> Var {
        self.produce(Type::Int, span, |to| Instr::Compute { to, operator, left, right })
    }

    pub(super) fn integer(&mut self, span: Span) -> Checked<i64> {
        match self.all.word(span).parse() {
            Ok(value) => Ok(value),
            Err(_) => self.fault(span, ProblemKind::Type, format!("the largest `int` is {}", i64::MAX)),
        }
    }

    fn int(&mut self, expr: &Expr) -> Checked<Var> {
        let var = self.value(expr)?;
        self.require(expr.span, self.type_of(var), Type::Int)?;
        Ok(var)
    }

    /// A condition as a value: 1 or 0.
    fn truth(&mut self, condition: &Expr) -> Checked<Var> {
        let (exits, span) = (self.condition(condition)?, condition.span);
        self.land(&exits.when_true);
        let to = self.constant(1, span);
        let over = self.emit(Instr::Jump(0), span);
        self.land(&exits.when_false);
        self.emit(Instr::Const { to, value: 0 }, span);
        self.land(&[over]);
        Ok(to)
    }

    pub(super) fn variable(&mut self, name: Span) -> Checked<Var> {
        let word = self.all.word(name);
        let message = match self.variables.get(word) {
            Some(&Some(var)) => {
                self.reads.push((name, var));
                return Ok(var);
            }
            Some(None) => {
                self.untyped.get_or_insert(name);
                return Err(Faulty);
            }
            None if word == "this" => "there is no `this` outside a class".to_owned(),
            None if matches!(word, "true" | "false") => {
                format!("there is no `{word}`: a condition holds unless it is 0")
            }
            None if self.owner.is_some_and(|owner| self.all.find_field(owner, name).is_some()) => {
                format!("there is no variable `{word}`: the field is written `this.{word}`")
            }
            None => format!("there is no variable `{word}`: nothing here declares or assigns it"),
        };
        self.fault(name, ProblemKind::Name, message)
    }

    /// Evaluates what stands before a dot.
    fn object(&mut self, object: &Expr) -> Checked<(Var, ClassId)> {
        let var = self.value(object)?;
        let message = match self.type_of(var) {
            Type::Object(class) => return Ok((var, class)),
            Type::Int => "an `int` has no fields or methods",
            Type::Null => "this is always `null`, so it has no fields or methods",
        };
        self.fault(object.span, ProblemKind::Type, message.to_owned())
    }

    pub(super) fn field(&mut self, object: &Expr, name: Span) -> Checked<(Var, FieldId)> {
        let (base, class) = self.object(object)?;
        match self.all.find_field(class, name) {
            Some(field) => Ok((base, field)),
            None => self.no_member(class, "field", name),
        }
    }

    fn no_member<T>(&mut self, class: ClassId, what: &str, name: Span) -> Checked<T> {
        let class = &self.all.program.classes[&class].name;
        self.missing(name, format!("`{class}` has no {what} `{}`", self.all.word(name)))
    }

    /// The method that a call names, and its receiver. `None` is the built-in `input`.
    fn callee(&mut self, object: Option<&Expr>, name: Span) -> Checked<Option<(MethodId, Option<Var>)>> {
        let word = self.all.word(name);
        if let Some(object) = object {
            let (receiver, class) = self.object(object)?;
            return match self.all.program.method_of(class, word) {
                Some(method) => Ok(Some((method, Some(receiver)))),
                None => self.no_member(class, "method", name),
            };
        }
        match self.all.find_callee(self.owner, name) {
            Some(callee) => Ok(Some((callee, self.all.program.methods[&callee].owner.map(|_| Var(0))))),
            None if word == "input" => Ok(None),
            None => self.missing(name, format!("there is no function `{word}`")),
        }
    }

    fn call(&mut self, object: Option<&Expr>, name: Span, args: &[Expr], span: Span) -> Checked<Option<Var>> {
        let callee = self.callee(object, name);
        if let Ok(Some((callee, _))) = callee {
            self.all.mention(name, Symbol::Method(callee), false);
        }
        let values: Vec<Checked<Var>> = args.iter().map(|arg| self.value(arg)).collect();
        let (callee, word) = (callee?, self.all.word(name));
        let params = callee.map_or_else(Vec::new, |(callee, _)| self.all.signatures[&callee].params.clone());
        if params.len() != args.len() {
            let (wanted, plural) = (params.len(), if params.len() == 1 { "" } else { "s" });
            let message = format!("`{word}` takes {wanted} argument{plural}, not {}", args.len());
            return self.fault(span, ProblemKind::Type, message);
        }
        let Some((callee, receiver)) = callee else {
            return Ok(Some(self.produce(Type::Int, span, |to| Instr::Input { to })));
        };
        let mut passed = Vec::from_iter(receiver);
        for ((arg, value), param) in args.iter().zip(values).zip(params) {
            let value = value?;
            self.require(arg.span, self.type_of(value), param.ok_or(Faulty)?)?;
            passed.push(value);
        }
        let result = self.result_of(callee).map(|ty| ty.ok_or(Faulty)).transpose()?.map(|ty| self.temporary(ty));
        self.emit(Instr::Call(Call { result, callee, dispatched: receiver.is_some(), args: passed }), span);
        if self.after_syntax_error {
            self.all.unseen_calls.insert(word);
        }
        if receiver.is_some() && self.all.doubtful.contains(word) {
            self.emit(Instr::Unseen, span);
        }
        Ok(result)
    }
}
