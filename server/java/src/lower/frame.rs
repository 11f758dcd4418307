//! Builds one method's body.

use cyclens_ir::{
    Body, FieldId, Handler, Instr, Local, Mention, Method, MethodId, MethodSource, Pc, Point, Primitive, Span, Symbol,
    Test, Type, Var,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::enclosing::{Enclosing, Label};
use super::{Lowering, Value};
use crate::declare::ClassRef;
use crate::declare::types::Ty;
use crate::syntax::Node;

#[derive(Default)]
pub(super) struct Frame<'a> {
    id: Option<MethodId>,
    pub body: Body,
    pub source: MethodSource,
    labels: Vec<Pc>,
    pub enclosing: Vec<Enclosing<'a>>,
    pub handler: Option<(Label, Var)>,
    /// The variables that the present expression assigns on its way, so that a read must copy them.
    pub unsteady: Vec<&'a str>,
    /// What each method reference among the arguments of a call is on. That is evaluated in its turn.
    pub targets: FxHashMap<Node<'a>, (Ty<'a>, Option<Value<'a>>)>,
    /// The type that each call of a `Comparator` factory must give, which types the lambda in it.
    pub results: FxHashMap<Node<'a>, Ty<'a>>,
    /// The sorted class that each of these variables was made as.
    pub sorted: FxHashMap<Var, ClassRef>,
    /// The variables without a known type whose values need not come from unseen code.
    pub untyped: FxHashSet<Var>,
    /// The lambdas so far, to name the next.
    pub lambdas: usize,
}

/// How a method begins.
pub(super) struct Signature<'a> {
    pub id: MethodId,
    pub method: Method,
    pub name: Span,
    pub whole: Span,
    pub receiver: Option<(Option<&'a str>, Ty<'a>)>,
    pub params: Vec<(Option<Node<'a>>, Ty<'a>)>,
    pub result: Ty<'a>,
}

impl<'a> Lowering<'a, '_> {
    /// Adds a method of the innermost class, whose code `write` emits given the parameters. Gives the type
    /// of what it returns.
    pub(super) fn method(&mut self, signature: Signature<'a>, write: impl FnOnce(&mut Self, Vec<Value<'a>>)) -> Ty<'a> {
        let Signature { id, mut method, name, whole, receiver, params, result } = signature;
        let source = MethodSource { name: Some(name), whole, ..MethodSource::default() };
        let outer = std::mem::replace(&mut self.frame, Frame { id: Some(id), source, ..Frame::default() });
        let variables = self.scope.variables.len();
        (method.has_receiver, method.result) =
            (receiver.is_some(), (result != Ty::Void).then(|| self.all.erased(&result)));
        let this = receiver.map(|(name, ty)| self.local(name, ty));
        let this = std::mem::replace(&mut self.scope.level_mut().this, this);
        let params = params.into_iter().map(|(name, ty)| match name {
            Some(name) => self.declare(name, ty),
            None => self.temporary(ty),
        });
        let params = params.collect();
        self.temporary(Ty::raw(self.all.globals));
        self.frame.body.params = self.frame.body.locals.len();

        // Parameters are shown as they are here, which must not be the head of a loop.
        self.step(name);
        self.frame.enclosing.push(Enclosing::Method { wanted: result, given: Ty::Void });
        write(self, params);
        self.emit(Instr::Return(None), whole.after());

        self.scope.variables.truncate(variables);
        self.scope.level_mut().this = this;
        let Frame { mut body, mut source, labels, mut enclosing, .. } = std::mem::replace(&mut self.frame, outer);
        for instr in &mut body.instrs {
            match instr {
                Instr::Jump(target) => *target = labels[*target],
                Instr::Branch { then, otherwise, .. } => (*then, *otherwise) = (labels[*then], labels[*otherwise]),
                _ => {}
            }
        }
        body.handlers.iter_mut().filter_map(|each| each.1.as_mut()).for_each(|each| each.target = labels[each.target]);
        body.instrs.shrink_to_fit();
        body.locals.shrink_to_fit();
        source.instrs.shrink_to_fit();
        self.unit.methods.insert(id, Method { body: body.into(), ..method });
        self.source.methods.insert(id, source);
        if let Some(Enclosing::Method { given, .. }) = enclosing.pop() { given } else { Ty::Unknown }
    }

    pub(super) fn method_id(&self) -> MethodId {
        self.frame.id.expect("code is inside a method")
    }

    pub(super) fn globals(&self) -> Var {
        Var::at(self.frame.body.params - 1)
    }

    pub(super) fn here(&self) -> Pc {
        self.frame.body.instrs.len()
    }

    pub(super) fn emit(&mut self, instr: Instr, span: Span) {
        self.note_origin(&instr);
        self.frame.body.instrs.push(instr);
        self.frame.source.instrs.push(self.expansion.map_or(span, |expansion| expansion.0));
    }

    /// The language may throw here, though no instruction does.
    pub(super) fn hidden_check(&mut self) {
        let here = self.here();
        self.frame.body.hidden_checks.push(here);
    }

    pub(super) fn label(&mut self) -> Label {
        self.frame.labels.push(0);
        Label(self.frame.labels.len() - 1)
    }

    pub(super) fn place(&mut self, label: Label) {
        self.frame.labels[label.0] = self.here();
    }

    pub(super) fn jump(&mut self, to: Label, span: Span) {
        self.emit(Instr::Jump(to.0), span);
    }

    /// An instruction that does nothing.
    pub(super) fn step(&mut self, span: Span) {
        let next = self.label();
        self.jump(next, span);
        self.place(next);
    }

    pub(super) fn branch(&mut self, test: Test, then: Label, otherwise: Label, span: Span) {
        self.emit(Instr::Branch { test, then: then.0, otherwise: otherwise.0 }, span);
    }

    /// Goes on if `test` holds.
    pub(super) fn require(&mut self, test: Test, otherwise: Label, span: Span) {
        let next = self.label();
        self.branch(test, next, otherwise, span);
        self.place(next);
    }

    /// From here on, exceptions go to `handler`. Gives the one before.
    pub(super) fn handle_with(&mut self, handler: Option<(Label, Var)>) -> Option<(Label, Var)> {
        let from = self.here();
        self.frame.body.handlers.push((from, handler.map(|(label, caught)| Handler { target: label.0, caught })));
        std::mem::replace(&mut self.frame.handler, handler)
    }

    pub(super) fn local(&mut self, name: Option<&str>, ty: Ty<'a>) -> Value<'a> {
        let name = name.filter(|_| self.expansion.is_none()).map(str::to_owned);
        self.frame.body.locals.push(Local { name, ty: self.all.erased(&ty) });
        Value { var: Var::at(self.frame.body.locals.len() - 1), ty }
    }

    pub(super) fn temporary(&mut self, ty: Ty<'a>) -> Value<'a> {
        self.local(None, ty)
    }

    /// A temporary whose type was not known when it was made.
    pub(super) fn retype(&mut self, var: Var, ty: Ty<'a>) -> Value<'a> {
        self.frame.body.locals[var.index()].ty = self.all.erased(&ty);
        Value { var, ty }
    }

    pub(super) fn produce(&mut self, ty: Ty<'a>, span: Span, instr: impl FnOnce(Var) -> Instr) -> Value<'a> {
        let ty = if matches!(ty, Ty::Above(_)) { Ty::Unknown } else { ty };
        let value = self.temporary(ty);
        self.emit(instr(value.var), span);
        value
    }

    pub(super) fn constant(&mut self, value: i64, ty: Ty<'a>, span: Span) -> Value<'a> {
        self.produce(ty, span, |to| Instr::Const { to, value })
    }

    /// What a variable of this type holds at first.
    pub(super) fn zero(&mut self, ty: &Ty<'a>, span: Span) -> Value<'a> {
        match ty {
            Ty::Number(_) => self.constant(0, ty.clone(), span),
            _ => self.produce(Ty::Null, span, |to| Instr::Null { to }),
        }
    }

    pub(super) fn apply(&mut self, primitive: Primitive, args: &[Var], ty: Ty<'a>, span: Span) -> Value<'a> {
        self.produce(ty, span, |to| Instr::Apply { to, primitive, args: args.into() })
    }

    pub(super) fn text(&mut self, text: &str, span: Span) -> Value<'a> {
        self.apply(Primitive::Text(text.into()), &[], self.all.lang("String"), span)
    }

    pub(super) fn load(&mut self, base: Var, field: FieldId, ty: Ty<'a>, span: Span) -> Value<'a> {
        self.produce(ty, span, |to| Instr::Load { to, base, field })
    }

    pub(super) fn store(&mut self, base: Var, field: FieldId, value: Var, span: Span) {
        self.emit(Instr::Store { base, field, value }, span);
    }

    pub(super) fn copy(&mut self, to: Var, from: Var, span: Span) {
        self.emit(Instr::Copy { to, from }, span);
    }

    /// Notes that `name` stands for `symbol`, whose value `var` holds at `point`.
    pub(super) fn mention(&mut self, name: Node<'a>, symbol: Symbol, value: Option<(Point, Var)>) {
        let is_plain = value.is_some_and(|(_, var)| self.frame.body.local(var).ty == Type::Int);
        if self.with_mentions && self.expansion.is_none() && !is_plain {
            let value = value.map(|(point, var)| cyclens_ir::Value { method: self.method_id(), point, var });
            self.source.mentions.push(Mention { span: name.span(), symbol, defines: false, value });
        }
    }

    pub(super) fn mention_variable(&mut self, name: Node<'a>, var: Var, point: Point) {
        self.mention(name, Symbol::Variable(self.method_id(), var), Some((point, var)));
    }

    /// Ends an assignment or a store, and gives the point after it.
    pub(super) fn assigned(&mut self, span: Span) -> Point {
        let pc = self.here() - 1;
        if self.with_mentions && self.expansion.is_none() {
            self.frame.source.assignments.push((span, pc));
        }
        Point::After(pc)
    }
}
