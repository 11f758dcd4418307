//! Finds a method's variables and their types. A variable's scope is its whole method.

use cyclens_ir::{Point, ProblemKind, Span, Symbol, Table, Type, Var};

use super::Lowering;
use crate::ast::{Expr, ExprKind, Method, Stmt, StmtKind, Typed, each_statement};
use crate::declare::Written;

/// The types found so far for the variables that are never declared.
type Inferred<'a> = Table<&'a str, Option<Type>>;

impl<'a> Lowering<'a, '_> {
    pub(super) fn declare_variables(&mut self, syntax: Option<&Method>, statements: &[Stmt]) {
        if let Some(owner) = self.owner {
            let this = self.add_local(Some("this"), Type::Object(owner));
            self.variables.insert("this", Some(this));
        }
        let params = syntax.map_or(&[][..], |method| &method.params);
        for (param, ty) in params.iter().zip(self.all.signatures[&self.id].params.clone()) {
            self.parameter(param.name, ty);
        }
        self.body.params = self.body.locals.len();

        let mut assignments = Vec::new();
        each_statement(statements, &mut |statement| match &statement.kind {
            StmtKind::Declare(variable, _) => self.declare(*variable),
            StmtKind::Assign(name, value) => assignments.push((*name, value)),
            _ => {}
        });
        assignments.retain(|&(name, _)| !self.variables.contains_key(self.all.word(name)));
        let inferred = self.infer(&assignments);
        for (name, _) in assignments {
            if !self.variables.contains_key(self.all.word(name)) {
                self.define(name, inferred[self.all.word(name)]);
            }
        }
    }

    fn parameter(&mut self, name: Span, ty: Written) {
        let word = self.all.word(name);
        if self.variables.contains_key(word) {
            self.all.report(name, ProblemKind::Name, format!("the parameter `{word}` is declared twice"));
        }
        match self.define(name, ty) {
            Some(var) => self.mention(name, Symbol::Variable(self.id, var), Point::Before(0), var),
            // Callers still pass an argument in its place.
            None => _ = self.add_local(None, Type::Null),
        }
    }

    fn declare(&mut self, variable: Typed) {
        let (word, ty) = (self.all.word(variable.name), self.all.resolve_type(variable.ty));
        match self.variables.get(word) {
            None => _ = self.define(variable.name, ty),
            Some(&Some(var)) if ty.is_some_and(|ty| ty != self.type_of(var)) => {
                let earlier = self.all.program.type_name(self.type_of(var));
                let message = format!("`{word}` is already declared as `{earlier}`, for the whole method");
                self.all.report(variable.name, ProblemKind::Name, message);
            }
            Some(_) => {}
        }
    }

    fn define(&mut self, name: Span, ty: Written) -> Option<Var> {
        let word = self.all.word(name);
        let var = ty.map(|ty| self.add_local(Some(word), ty));
        self.variables.insert(word, var);
        self.definitions.insert(name);
        var
    }

    /// Gives each variable the nearest type that fits all that is assigned to it, in any order.
    fn infer(&self, assignments: &[(Span, &Expr)]) -> Inferred<'a> {
        let mut types: Inferred = assignments.iter().map(|&(name, _)| (self.all.word(name), None)).collect();
        // Types only move up the hierarchy, so this ends.
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(name, value) in assignments {
                let Some(found) = self.guess(value, &types) else { continue };
                let known = &mut types[self.all.word(name)];
                let widened = Some(known.map_or(found, |known| self.common_type(known, found).unwrap_or(known)));
                changed |= std::mem::replace(known, widened) != widened;
            }
        }
        types
    }

    pub(super) fn common_type(&self, a: Type, b: Type) -> Option<Type> {
        if self.all.fits(a, b) {
            return Some(b);
        }
        let mut ancestors = self.all.program.ancestors(a.class()?).map(Type::Object);
        ancestors.find(|&ancestor| self.all.fits(b, ancestor))
    }

    /// The type of `expr`, if it has no fault.
    fn guess(&self, expr: &Expr, inferred: &Inferred) -> Option<Type> {
        let class_of = |object| self.guess(object, inferred)?.class();
        match &expr.kind {
            ExprKind::Null => Some(Type::Null),
            ExprKind::Variable => {
                let word = self.all.word(expr.span);
                let declared = self.variables.get(word).map(|var| var.map(|var: Var| self.type_of(var)));
                declared.or_else(|| inferred.get(word).copied())?
            }
            ExprKind::New(class) => self.all.find_class(*class).map(Type::Object),
            ExprKind::Field(object, name) => {
                Some(self.all.program.fields[&self.all.find_field(class_of(object)?, *name)?].ty)
            }
            ExprKind::Call { object: Some(object), name, .. } => {
                self.result_of(self.all.program.method_of(class_of(object)?, self.all.word(*name))?)?
            }
            ExprKind::Call { object: None, name, .. } => match self.all.find_callee(self.owner, *name) {
                Some(callee) => self.result_of(callee)?,
                None => (self.all.word(*name) == "input").then_some(Type::Int),
            },
            ExprKind::Broken => None,
            _ => Some(Type::Int),
        }
    }
}
