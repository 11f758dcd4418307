//! `switch`, as a statement and as an expression: the labels are tested in turn.

use cyclens_ir::{Instr, Operator, Primitive, Test};

use super::enclosing::{Enclosing, Label};
use super::{Lowering, Value};
use crate::declare::types::Ty;
use crate::syntax::Node;

impl<'a> Lowering<'a, '_> {
    /// `wanted` is `None` for a statement.
    pub(super) fn switch(&mut self, node: Node<'a>, wanted: Option<&Ty<'a>>) -> Value<'a> {
        let unsteady = self.frame.unsteady.clone();
        let selector = self.full_expression(node.get("condition"), &Ty::Unknown);
        self.hidden_check();
        let value = self.scoped(|this| match wanted {
            Some(wanted) => this.valued(true, wanted.clone(), |this| {
                this.cases(node, &selector, None);
                this.emit(Instr::Throw(selector.var), node.span());
            }),
            None => {
                let end = this.label();
                this.within(Enclosing::Labelled { name: None, end }, |this| this.cases(node, &selector, Some(end)));
                this.place(end);
                selector.clone()
            }
        });
        self.frame.unsteady = unsteady;
        value
    }

    /// Goes on after the cases if none fits. A rule of a statement goes to `end`.
    fn cases(&mut self, node: Node<'a>, selector: &Value<'a>, end: Option<Label>) {
        let (none, first_pattern) = (self.label(), self.scope.variables.len());
        let (mut cases, mut default) = (Vec::new(), none);
        for case in node.inside("body") {
            let (start, patterns) = (self.label(), self.scope.variables.len());
            for label in case.of_kind("switch_label") {
                if label.first().is_none() || label.children().any(|each| each.text() == "default") {
                    default = start;
                }
                label
                    .children()
                    .filter(|each| each.kind() != "guard")
                    .for_each(|each| self.case(each, selector, start));
            }
            cases.push((case, start, patterns..self.scope.variables.len()));
            self.scope.variables[patterns..].iter_mut().for_each(|variable| variable.is_hidden = true);
        }
        self.jump(default, node.span());
        let last_pattern = self.scope.variables.len();
        for (case, start, patterns) in cases {
            self.place(start);
            (first_pattern..last_pattern).for_each(|at| self.scope.variables[at].is_hidden = !patterns.contains(&at));
            for code in case.children().filter(|each| each.kind() != "switch_label") {
                match (case.kind(), code.kind(), end) {
                    ("switch_rule", "expression_statement", None) => self.give(code.first(), code.span(), true),
                    _ => self.statement(Some(code)),
                }
            }
            if let ("switch_rule", Some(end)) = (case.kind(), end) {
                self.jump(end, case.span());
            }
        }
        self.place(none);
    }

    /// Goes to `start` if the selector fits `case`, and otherwise goes on.
    fn case(&mut self, case: Node<'a>, selector: &Value<'a>, start: Label) {
        let (next, span) = (self.label(), case.span());
        let class =
            self.all.upper(&selector.ty).class().filter(|&class| self.all[class].node.kind() == "enum_declaration");
        let constant = class.and_then(|class| self.all.field(class, case.words().last()?, case));
        if case.kind() == "pattern" {
            self.pattern(case.first(), selector, next);
        } else {
            let test = if let Some(constant) = constant {
                Test::Same(selector.var, self.load(self.globals(), constant.id, constant.ty.clone(), span).var)
            } else if case.kind() == "null_literal" {
                Test::Null(selector.var)
            } else {
                let value = self.expression(Some(case), &selector.ty);
                Test::NonZero(match value.ty {
                    Ty::Number(_) => self.compare(Operator::Equal, selector.var, value.var, span).var,
                    _ => {
                        self.apply(
                            Primitive::Named("Object.equals".into()),
                            &[selector.var, value.var],
                            Ty::BOOLEAN,
                            span,
                        )
                        .var
                    }
                })
            };
            self.require(test, next, span);
        }
        match case.parent().and_then(|label| label.of_kind("guard").next()) {
            Some(guard) => self.full_condition(guard.first(), start, next),
            None => self.jump(start, span),
        }
        self.place(next);
    }
}
