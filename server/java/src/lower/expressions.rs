//! Literals, operators and conversions.

use cyclens_ir::{Instr, Number, Operator, Primitive, Span, Test};

use super::conditions::operator_of;
use super::overloads::makes_comparator;
use super::{Lowering, Value, nested};
use crate::declare::types::{Fit, Ty};
use crate::literals;
use crate::syntax::Node;

fn operator(text: &str) -> Option<Operator> {
    Some(match text {
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/" => Operator::Divide,
        "%" => Operator::Remainder,
        "&" => Operator::And,
        "|" => Operator::Or,
        "^" => Operator::Xor,
        "<<" => Operator::ShiftLeft,
        ">>" => Operator::ShiftRight,
        ">>>" => Operator::ShiftUnsigned,
        "<" => Operator::Less,
        "<=" => Operator::AtMost,
        ">" => Operator::Greater,
        ">=" => Operator::AtLeast,
        _ => return None,
    })
}

fn may_be_constant(node: Node) -> bool {
    !matches!(node.kind(), "method_invocation" | "array_access")
}

impl<'a> Lowering<'a, '_> {
    /// Notes the variables that `code` assigns, apart from its `last` assignment. Gives those noted before.
    pub(super) fn begin_expression(&mut self, code: Option<Node<'a>>, last: Option<Node<'a>>) -> Vec<&'a str> {
        let parts = code.into_iter().flat_map(Node::descendants).filter(|&part| Some(part) != last);
        let changes = parts.filter(|part| matches!(part.kind(), "assignment_expression" | "update_expression"));
        let names = changes.filter_map(|change| change.first()?.words().next());
        std::mem::replace(&mut self.frame.unsteady, names.collect())
    }

    /// An expression that is no part of a larger one.
    pub(super) fn full_expression(&mut self, node: Option<Node<'a>>, wanted: &Ty<'a>) -> Value<'a> {
        let unsteady = self.begin_expression(node, node);
        let value = self.expression(node, wanted);
        self.frame.unsteady = unsteady;
        value
    }

    /// `wanted` gives a lambda or a list of items its type. The value is not converted to it.
    pub(super) fn expression(&mut self, node: Option<Node<'a>>, wanted: &Ty<'a>) -> Value<'a> {
        match node {
            Some(node) => nested(|| self.present_expression(node, wanted)),
            None => self.zero(&Ty::Null, self.frame.source.instrs.last().copied().unwrap_or_default()),
        }
    }

    fn present_expression(&mut self, node: Node<'a>, wanted: &Ty<'a>) -> Value<'a> {
        let span = node.span();
        match (node.kind(), operator_of(node)) {
            ("null_literal", _) => self.zero(&Ty::Null, span),
            (kind @ ("true" | "false"), _) => self.constant((kind == "true").into(), Ty::BOOLEAN, span),
            ("string_literal", _) => self.text(&literals::string(node.text()), span),
            ("character_literal", _) => self.constant(literals::character(node.text()), Ty::Number(Number::Char), span),
            ("class_literal", _) => {
                let name = self.text(node.text(), span);
                let class = self.all.lang("Class");
                let named = self.all.boxed(&self.ty(node.first()));
                self.retyped(name, &class.class().map_or(class.clone(), |class| Ty::Class(class, [named].into())), span)
            }
            (kind, _) if kind.ends_with("integer_literal") => {
                let (value, number) = literals::integer(node.text());
                self.constant(value, Ty::Number(number), span)
            }
            (kind, _) if kind.ends_with("point_literal") => {
                let (primitive, number) = literals::real(node.text());
                self.apply(primitive, &[], Ty::Number(number), span)
            }
            ("parenthesized_expression", _) => self.expression(node.first(), wanted),
            ("identifier" | "this" | "field_access" | "array_access", _) => self.value_of(node),
            ("assignment_expression", "=") => self.assignment(node),
            ("assignment_expression", text) => {
                self.update(node, operator(text.trim_end_matches('=')), node.get("right"), false)
            }
            ("update_expression", _) => {
                let is_after = node.first().is_some_and(|operand| operand.span().start == span.start);
                let sign = if is_after { &node.text()[node.text().len() - 1..] } else { &node.text()[..1] };
                self.update(node, operator(sign), None, is_after)
            }
            ("instanceof_expression", _) | (_, "!" | "&&" | "||" | "==" | "!=") => self.truth(node),
            ("binary_expression", text) => {
                let [left, right] = ["left", "right"]
                    .map(|side| (self.expression(node.get(side), &Ty::Unknown), node.get(side).unwrap_or(node).span()));
                self.binary(operator(text), left, right, span)
            }
            ("unary_expression", text) => {
                let operand = (self.expression(node.get("operand"), &Ty::Unknown), span);
                let other = (self.constant(-i64::from(text == "~"), Ty::INT, span), span);
                self.binary(if text == "~" { Some(Operator::Xor) } else { operator(text) }, other, operand, span)
            }
            ("ternary_expression", _) => self.scoped(|this| this.ternary(node, wanted)),
            ("cast_expression", _) => {
                let ty = self.ty(node.get("type"));
                let value = self.expression(node.get("value"), &ty);
                self.hidden_check();
                let value = self.converted(value, &ty, span);
                self.retyped(value, &ty, span)
            }
            ("switch_expression", _) => {
                self.switch(node, Some(if *wanted == Ty::Void { &Ty::Unknown } else { wanted }))
            }
            ("method_invocation", _) if makes_comparator(node) => {
                self.frame.results.insert(node, wanted.clone());
                self.invocation(node)
            }
            ("method_invocation", _) => self.invocation(node),
            ("object_creation_expression", _) => {
                // The `outer` of `outer.new Inner()` may be null.
                if !node.text().starts_with("new") {
                    self.hidden_check();
                }
                self.creation(node, wanted)
            }
            ("array_creation_expression" | "array_initializer", _) => self.array(node, wanted),
            ("lambda_expression" | "method_reference", _) => self.closure(node, wanted),
            _ => {
                self.emit(Instr::Unseen, span);
                self.unknown(span)
            }
        }
    }

    fn ternary(&mut self, node: Node<'a>, wanted: &Ty<'a>) -> Value<'a> {
        let (labels, patterns) = ([self.label(), self.label()], self.scope.variables.len());
        self.condition(node.get("condition"), labels[0], labels[1]);
        let mut sides = Vec::new();
        let value = self.valued(true, Ty::Unknown, |this| {
            for (label, side) in labels.into_iter().zip(["consequence", "alternative"]) {
                this.place(label);
                this.given(patterns, side == "consequence");
                let value = this.expression(node.get(side), wanted);
                sides.push((value.ty.clone(), node.get(side).is_some_and(may_be_constant)));
                this.give_value(Some(value), node.span(), true);
            }
        });
        // An `int` that is a constant takes the other side's narrower type, if it fits in that.
        let is_narrow = |side: &(Ty, bool)| matches!(side.0, Ty::Number(Number::Byte | Number::Short | Number::Char));
        let is_doubtful = sides.iter().any(is_narrow) && sides.contains(&(Ty::INT, true));
        if is_doubtful { Value { ty: Ty::Unknown, ..value } } else { value }
    }

    /// Each operand comes with its place.
    pub(super) fn binary(
        &mut self,
        operator: Option<Operator>,
        left: (Value<'a>, Span),
        right: (Value<'a>, Span),
        span: Span,
    ) -> Value<'a> {
        let Some(operator) = operator else { return self.unknown(span) };
        let numbers = [&left, &right].map(|(value, _)| self.all.number(&self.all.upper(&value.ty)));
        let is_text = |at: usize, value: &Value<'a>| numbers[at].is_none() && value.ty != Ty::Unknown;
        if operator == Operator::Add && (is_text(0, &left.0) || is_text(1, &right.0)) {
            let parts = [left, right].map(|(value, span)| self.text_of(value, span).var);
            return self.apply(Primitive::Join, &parts, self.all.lang("String"), span);
        } else if !operator.is_arithmetic() {
            return self.compare(operator, left.0.var, right.0.var, span);
        }
        let is_shift = matches!(operator, Operator::ShiftLeft | Operator::ShiftRight | Operator::ShiftUnsigned);
        let number = match if is_shift { numbers[0] } else { numbers[0].max(numbers[1]) } {
            Some(Number::Boolean) => Number::Boolean,
            number => number.unwrap_or(Number::Long).max(Number::Int),
        };
        let ty = if numbers.contains(&None) && !is_shift { Ty::Unknown } else { Ty::Number(number) };
        self.apply(Primitive::Binary(operator, number), &[left.0.var, right.0.var], ty, span)
    }

    /// A plain value whose text is that of `value`.
    pub(super) fn text_of(&mut self, value: Value<'a>, span: Span) -> Value<'a> {
        if let Ty::Number(number @ (Number::Char | Number::Boolean)) = value.ty {
            return self.apply(Primitive::Convert(number), &[value.var], value.ty, span);
        } else if self.all.is_plain(&value.ty)
            && value.ty.class().is_none_or(|class| {
                self.all.fields(class).iter().all(|field| field.is_static) || !self.all[class].is_library
            })
        {
            return value;
        }
        let (result, object, end) = (self.temporary(self.all.lang("String")), self.label(), self.label());
        self.emit(Instr::Null { to: result.var }, span);
        self.branch(Test::Null(value.var), end, object, span);
        self.place(object);
        let text = self.call_named(value, "toString", Vec::new(), self.all[self.all.object].body, span);
        self.copy(result.var, text.var, span);
        self.place(end);
        result
    }

    /// `value` as it is stored in a variable of type `ty`. A reference keeps its own type.
    pub(super) fn converted(&mut self, value: Value<'a>, ty: &Ty<'a>, span: Span) -> Value<'a> {
        match (self.all.number(&value.ty), ty) {
            (Some(from), &Ty::Number(to))
                if from == to || (from <= to && from != Number::Char && matches!(to, Number::Int | Number::Long)) =>
            {
                value
            }
            (_, &Ty::Number(to)) => self.apply(Primitive::Convert(to), &[value.var], ty.clone(), span),
            // In a box, it keeps its text and its hash.
            (Some(from @ (Number::Char | Number::Boolean)), Ty::Class(..) | Ty::Variable(_))
                if value.ty == Ty::Number(from) =>
            {
                self.apply(Primitive::Convert(from), &[value.var], value.ty, span)
            }
            _ => {
                let is_foreign = |ty: &Ty| matches!(ty, Ty::Unknown | Ty::Foreign(_));
                if is_foreign(&value.ty) && self.all.fit(&value.ty, ty) != Fit::Yes {
                    self.share_rows(ty);
                } else if matches!(ty, Ty::Foreign(_)) {
                    self.hand_out(&value);
                }
                value
            }
        }
    }

    /// The same value, in a variable of type `ty`.
    pub(super) fn retyped(&mut self, value: Value<'a>, ty: &Ty<'a>, span: Span) -> Value<'a> {
        if self.all.erased(ty) == self.frame.body.local(value.var).ty {
            return Value { ty: ty.clone(), ..value };
        }
        self.produce(ty.clone(), span, |to| Instr::Copy { to, from: value.var })
    }
}
