//! Blocks, declarations, `if` and the loops.

use cyclens_ir::{Access, Check, Instr, Loop, Number, Operator, Primitive, Row, Span, Test};

use super::completion::{is_broken_out_of, leaves};
use super::enclosing::{Enclosing, Label};
use super::scope::Binding;
use super::{Lowering, Value, nested};
use crate::declare::types::Ty;
use crate::syntax::Node;

impl<'a> Lowering<'a, '_> {
    pub(super) fn statement(&mut self, node: Option<Node<'a>>) {
        if let Some(node) = node {
            if node.is_broken() && node.kind() != "block" {
                self.emit(Instr::Unseen, node.span());
            }
            nested(|| self.sound_statement(node));
        }
    }

    fn sound_statement(&mut self, node: Node<'a>) {
        let span = node.span();
        match node.kind() {
            "block" => self.scoped(|this| node.children().for_each(|each| this.statement(Some(each)))),
            "expression_statement" => match node.first() {
                Some(switch) if switch.kind() == "switch_expression" => _ = self.switch(switch, None),
                code => _ = self.scoped(|this| this.full_expression(code, &Ty::Void)),
            },
            "local_variable_declaration" => {
                node.all("declarator").for_each(|each| self.variable(node.get("type"), each))
            }
            "if_statement" => self.if_statement(node),
            "while_statement" | "do_statement" | "for_statement" => self.conditional_loop(node),
            "enhanced_for_statement" => self.scoped(|this| this.for_each(node)),
            "switch_expression" => _ = self.switch(node, None),
            "labeled_statement" => {
                let end = self.label();
                let name = node.first().map(Node::text);
                self.within(Enclosing::Labelled { name, end }, |this| this.statement(node.children().nth(1)));
                self.place(end);
            }
            "break_statement" | "continue_statement" => self.break_or_continue(node),
            "return_statement" => self.give(node.first(), span, false),
            "yield_statement" => self.give(node.first(), span, true),
            "throw_statement" => {
                let thrown = self.full_expression(node.first(), &Ty::Unknown);
                self.emit(Instr::Throw(thrown.var), span);
            }
            "try_statement" | "try_with_resources_statement" => self.try_statement(node),
            "synchronized_statement" => {
                self.full_expression(node.first(), &Ty::Unknown);
                self.hidden_check();
                self.statement(node.get("body"));
            }
            "assert_statement" => self.scoped(|this| this.assertion(node)),
            _ => self.all.declared_by(node).into_iter().for_each(|class| self.local_class(class)),
        }
    }

    /// The type that a declaration writes, unless that is `var`.
    fn written_type(&self, ty: Option<Node<'a>>, declarator: Node<'a>) -> Option<Ty<'a>> {
        let ty = ty.filter(|ty| ty.text() != "var")?;
        Some(self.all.declared_type(Some(ty), declarator).substituted(&self.scope.bindings))
    }

    pub(super) fn variable(&mut self, ty: Option<Node<'a>>, declarator: Node<'a>) {
        let (Some(name), ty) = (declarator.get("name"), self.written_type(ty, declarator)) else { return };
        match declarator.get("value") {
            // A value may assign the variable that it is for.
            Some(code) if ty.is_none() || !code.words().any(|word| word == name.text()) => {
                let value = self.scoped(|this| this.full_expression(Some(code), ty.as_ref().unwrap_or(&Ty::Unknown)));
                self.define(name, ty.unwrap_or_else(|| value.ty.clone()), &value, declarator.span());
                if let Some(Binding::One(own)) = self.scope.variables.last().map(|variable| variable.binding.clone()) {
                    self.note_sorted(own.var, Some(declarator));
                }
            }
            code => {
                let variable = self.declare(name, ty.unwrap_or(Ty::Unknown));
                let value = match code {
                    Some(_) => self.scoped(|this| this.full_expression(code, &variable.ty)),
                    None => self.zero(&variable.ty, name.span()),
                };
                let value = self.converted(value, &variable.ty, declarator.span());
                self.copy(variable.var, value.var, declarator.span());
                let after = self.assigned(declarator.span());
                self.mention_variable(name, variable.var, after);
            }
        }
    }

    fn if_statement(&mut self, node: Node<'a>) {
        if let Some(holds) = node.get("condition").and_then(|condition| self.foregone(condition)) {
            return self.scoped(|this| this.statement(node.get(if holds { "consequence" } else { "alternative" })));
        }
        let (then, otherwise, end, patterns) = (self.label(), self.label(), self.label(), self.scope.variables.len());
        let alternative = node.get("alternative");
        self.full_condition(node.get("condition"), then, otherwise);
        self.place(then);
        self.given(patterns, true);
        self.scoped(|this| this.statement(node.get("consequence")));
        if alternative.is_some() {
            self.jump(end, node.span());
        }
        self.place(otherwise);
        self.given(patterns, false);
        self.scoped(|this| this.statement(alternative));
        self.place(end);
        let has_patterns = self.scope.variables.len() > patterns;
        match (has_patterns && leaves(node.get("consequence")), has_patterns && leaves(alternative)) {
            (true, false) => {}
            (false, true) => self.given(patterns, true),
            _ => self.scope.variables.truncate(patterns),
        }
    }

    /// A loop whose `turn` is given the labels for `continue` and `break`, and places the first.
    fn repeat(&mut self, node: Node<'a>, turn: impl FnOnce(&mut Self, Label, Label)) {
        let (head, again, end) = (self.label(), self.label(), self.label());
        let (start, body) = (node.span().start, node.get("body").map_or(node.span().end, |body| body.span().start));
        let header = Span::new(start, start + node.text()[..body - start].trim_end().len());
        let is_listed = self.expansion.is_none() || node.ancestors().any(|row| row.is("@Walks"));
        let index = is_listed.then_some(self.frame.body.loops.len());
        if index.is_some() {
            let head = self.here();
            self.frame.body.loops.push(Loop { head, end: head });
            self.frame.source.loops.push(self.expansion.map_or(header, |expansion| expansion.0));
        }
        self.place(head);
        // No two loops share a head.
        self.step(header);
        let labelled = node.ancestors().take_while(|parent| parent.kind() == "labeled_statement");
        let names = labelled.filter_map(Node::first).map(Node::text).collect();
        self.within(Enclosing::Loop { names, again, end }, |this| turn(this, again, end));
        self.jump(head, header);
        self.place(end);
        if let Some(index) = index {
            self.frame.body.loops[index].end = self.here();
        }
    }

    fn conditional_loop(&mut self, node: Node<'a>) {
        let variables = self.scope.variables.len();
        let run = |this: &mut Self, part: Node<'a>| match part.kind() {
            "local_variable_declaration" => this.statement(Some(part)),
            _ => _ = this.full_expression(Some(part), &Ty::Void),
        };
        node.all("init").for_each(|part| run(self, part));
        let patterns = self.scope.variables.len();
        self.repeat(node, |this, again, end| {
            let test = |this: &mut Self| {
                let go_on = this.label();
                if let Some(condition) = node.get("condition") {
                    this.full_condition(Some(condition), go_on, end);
                }
                this.place(go_on);
                this.given(patterns, true);
            };
            if node.kind() != "do_statement" {
                test(this);
            }
            this.scoped(|this| this.statement(node.get("body")));
            this.place(again);
            node.all("update").for_each(|part| run(this, part));
            if node.kind() == "do_statement" {
                test(this);
            }
        });
        self.given(patterns, false);
        if self.scope.variables.len() > patterns && is_broken_out_of(node) {
            self.scope.variables.truncate(patterns);
        }
        self.scope.variables[variables..patterns].iter_mut().for_each(|variable| variable.is_hidden = true);
    }

    fn for_each(&mut self, node: Node<'a>) {
        let (Some(name), Some(code)) = (node.get("name"), node.get("value")) else { return };
        let (span, written) = (code.span(), self.written_type(node.get("type"), node));
        let body = |this: &mut Self, item: Value<'a>| {
            this.scoped(|this| {
                match written.clone().filter(|_| this.expansion.is_none()) {
                    Some(ty) => this.define(name, ty, &item, name.span()),
                    None if this.expansion.is_some() => this.scope.bind(name.text(), Binding::One(item)),
                    None => this.define(name, item.ty.clone(), &item, name.span()),
                }
                this.statement(node.get("body"));
            });
        };
        if let Some(Binding::Several(items)) =
            self.scope.variable(code.text()).map(|at| self.scope.variables[at].binding.clone())
        {
            return items.into_iter().for_each(|item| body(self, item));
        }
        let source = self.full_expression(Some(code), &Ty::Unknown);
        if !self.is_row(&source.ty, node) {
            let iterator = self.call_named(source, "iterator", Vec::new(), node, span);
            return self.repeat(node, |this, again, end| {
                let has_next = this.call_named(iterator.clone(), "hasNext", Vec::new(), node, span);
                this.require(Test::NonZero(has_next.var), end, span);
                let item = this.call_named(iterator, "next", Vec::new(), node, span);
                body(this, item);
                this.place(again);
            });
        }
        // The body may assign the variable that held it.
        let base = self.produce(source.ty.clone(), span, |to| Instr::Copy { to, from: source.var });
        let index = self.constant(0, Ty::INT, span).var;
        let may_change = !matches!(self.all.upper(&source.ty), Ty::Array(_)) && self.stream_class(&source.ty).is_none();
        let turn = may_change.then_some(if self.expansion.is_some() { Check::Pass } else { Check::Turn });
        self.repeat(node, |this, again, end| {
            turn.into_iter().for_each(|turn| _ = this.check(turn, &[base.var, index], span));
            let count = this.items(&base, Row::Values, Ty::INT, span, |to| Access::Count { to }).var;
            let is_left = this.compare(Operator::Less, index, count, span);
            this.require(Test::NonZero(is_left.var), end, span);
            let item = this.item(&base, Row::Values, index, span);
            body(this, item);
            this.place(again);
            let args = [index, this.constant(1, Ty::INT, span).var].into();
            this.emit(Instr::Apply { to: index, primitive: Primitive::Binary(Operator::Add, Number::Int), args }, span);
        });
    }

    fn assertion(&mut self, node: Node<'a>) {
        let (fails, end, span) = (self.label(), self.label(), node.span());
        let enabled = self.apply(Primitive::Named("assertions are enabled".into()), &[], Ty::BOOLEAN, span);
        self.require(Test::NonZero(enabled.var), end, span);
        self.full_condition(node.first(), end, fails);
        self.place(fails);
        let thrown = self.full_expression(node.children().nth(1), &Ty::Unknown);
        self.emit(Instr::Throw(thrown.var), span);
        self.place(end);
    }
}
