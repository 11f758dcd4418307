//! Tree-sitter's nodes to abstract syntax. Whatever holds an error becomes `Broken`.

use cyclens_ir::{MAX_LOOPS, Operator, Problem, Span};
use tree_sitter::Node;

use crate::MAX_NESTING;
use crate::ast::{Class, Expr, ExprKind, File, Method, Stmt, StmtKind, Typed};

pub(super) struct Converter<'a> {
    pub text: &'a str,
    pub file: &'a mut File,
    /// The part of `text` that the tree covers, after `padding` bytes of its own.
    within: Span,
    padding: usize,
    /// Faulty statements, in order. The tree has a `;` in the place of each.
    pub blanked: Vec<Span>,
    /// The loops around the present node.
    loops: usize,
}

impl<'a> Converter<'a> {
    pub(super) fn of_whole(text: &'a str, file: &'a mut File) -> Self {
        Self::of_fragment(text, Span::new(0, text.len()), 0, file)
    }

    pub(super) fn of_fragment(text: &'a str, within: Span, padding: usize, file: &'a mut File) -> Self {
        Self { text, file, within, padding, blanked: Vec::new(), loops: 0 }
    }

    pub(super) fn span(&self, node: Node) -> Span {
        Span::new(self.place(node.start_byte()), self.place(node.end_byte()))
    }

    /// Where a byte of the tree is in `text`.
    fn place(&self, byte: usize) -> usize {
        let offset = (self.within.start + byte.saturating_sub(self.padding)).min(self.within.end);
        // A `;` stands for all of a faulty statement, whose first character may take several bytes.
        let begun = self.blanked.partition_point(|blanked| blanked.start < offset);
        self.blanked[..begun].last().map_or(offset, |blanked| offset.max(blanked.end))
    }

    fn name(&self, node: Node, field: &str) -> Span {
        self.span(child(node, field))
    }

    pub(super) fn program(&mut self, root: Node) {
        let mut statements = Vec::new();
        if root.is_error() {
            statements.push(Stmt::broken(self.span(root)));
        }
        for node in parts(root) {
            match node.kind() {
                "class_declaration" | "method_declaration" if root.has_error() => {
                    statements.push(Stmt::broken(self.span(node)));
                }
                "class_declaration" => {
                    let class = self.class(node);
                    self.file.classes.push(class);
                }
                "method_declaration" => {
                    let function = self.method(node);
                    self.file.functions.push(function);
                }
                _ => self.statement(node, 0, &mut statements),
            }
        }
        let broken = statements.iter().filter(|statement| matches!(statement.kind, StmtKind::Broken));
        self.file.unread.extend(broken.map(|statement| statement.span));
        self.file.statements.append(&mut statements);
    }

    pub(super) fn class(&mut self, node: Node) -> Class {
        let mut class = Class {
            span: self.span(node),
            name: self.name(node, "name"),
            superclass: node.child_by_field_name("superclass").map(|name| self.span(name)),
            fields: Vec::new(),
            methods: Vec::new(),
            has_unread_method: false,
        };
        for member in parts(child(node, "body")).into_iter().filter(|member| !member.has_error()) {
            match member.kind() {
                "field_declaration" => class.fields.push(self.typed(member)),
                "method_declaration" => class.methods.push(self.method(member)),
                _ => {}
            }
        }
        class
    }

    /// `node` holds no error.
    pub(super) fn method(&mut self, node: Node) -> Method {
        Method {
            span: self.span(node),
            head: self.typed(node),
            params: parts(child(node, "parameters")).into_iter().map(|param| self.typed(param)).collect(),
            body: self.statements_in(child(node, "body"), 0),
        }
    }

    fn typed(&self, node: Node) -> Typed {
        Typed { ty: self.name(node, "type"), name: self.name(node, "name") }
    }

    pub(super) fn statements_in(&mut self, node: Node, depth: usize) -> Vec<Stmt> {
        let mut statements = Vec::new();
        self.statement(node, depth, &mut statements);
        statements
    }

    /// Blocks open no scope, so their statements join `out` directly.
    fn statement(&mut self, node: Node, depth: usize, out: &mut Vec<Stmt>) {
        let (span, depth) = (self.span(node), depth + 1);
        let kind = match node.kind() {
            _ if self.too_deep(node, depth) => StmtKind::Broken,
            "empty_statement" if !node.has_error() => {
                let blanked = self.blanked.binary_search_by_key(&span.start, |blanked| blanked.start);
                return out.extend(blanked.map(|at| Stmt::broken(self.blanked[at])));
            }
            "block" | "program" => {
                return parts(node).into_iter().for_each(|part| self.statement(part, depth, out));
            }
            "if_statement" | "while_statement" => {
                let faults = parts(node).into_iter().filter(|part| part.is_error() || part.is_missing());
                out.extend(faults.map(|fault| Stmt::broken(self.span(fault))));
                let is_loop = usize::from(node.kind() == "while_statement");
                self.loops += is_loop;
                let control = self.control(node, depth);
                self.loops -= is_loop;
                control
            }
            _ if node.has_error() => StmtKind::Broken,
            "variable_declaration" => StmtKind::Declare(self.typed(node), self.optional_value(node, depth)),
            "assignment" => {
                let (target, value) = (child(node, "target"), self.expr(child(node, "value"), depth));
                match target.child_by_field_name("object") {
                    Some(object) => {
                        StmtKind::Store { object: self.expr(object, depth), field: self.name(target, "field"), value }
                    }
                    None => StmtKind::Assign(self.span(target), value),
                }
            }
            "call_statement" => StmtKind::Call(self.expr(parts(node)[0], depth)),
            "return_statement" => StmtKind::Return(self.optional_value(node, depth)),
            "skip_statement" => StmtKind::Skip,
            _ => StmtKind::Broken,
        };
        out.push(Stmt { span, kind });
    }

    fn control(&mut self, node: Node, depth: usize) -> StmtKind {
        let Some(test) = node.child_by_field_name("condition") else { return StmtKind::Broken };
        let condition = self.expr(test, depth);
        let header = self.span(node).to(self.span(test));
        let mut branch = |field| match node.children_by_field_name(field, &mut node.walk()).next() {
            Some(branch) => self.statements_in(branch, depth),
            None => Vec::new(),
        };
        match node.kind() {
            "if_statement" => StmtKind::If { condition, then: branch("consequence"), otherwise: branch("alternative") },
            _ => StmtKind::While { header, condition, body: branch("body") },
        }
    }

    fn optional_value(&mut self, node: Node, depth: usize) -> Option<Expr> {
        node.child_by_field_name("value").map(|value| self.expr(value, depth))
    }

    fn expr(&mut self, node: Node, depth: usize) -> Expr {
        let (span, depth) = (self.span(node), depth + 1);
        if node.has_error() || self.too_deep(node, depth) {
            return Expr { span, kind: ExprKind::Broken };
        }
        let mut inner = |field| Box::new(self.expr(child(node, field), depth));
        let kind = match node.kind() {
            "integer" => ExprKind::Integer,
            "null" => ExprKind::Null,
            "identifier" | "this" => ExprKind::Variable,
            "new_expression" => ExprKind::New(self.name(node, "class")),
            "field_access" => ExprKind::Field(inner("object"), self.name(node, "field")),
            "call" => ExprKind::Call {
                object: node.child_by_field_name("object").map(|_| inner("object")),
                name: self.name(node, "name"),
                args: parts(child(node, "arguments")).into_iter().map(|arg| self.expr(arg, depth)).collect(),
            },
            "parenthesized_expression" => return self.expr(parts(node)[0], depth),
            "unary_expression" if child(node, "operator").kind() == "!" => ExprKind::Not(inner("operand")),
            "unary_expression" => ExprKind::Negate(inner("operand")),
            "binary_expression" => match child(node, "operator").kind() {
                "&&" => ExprKind::And(inner("left"), inner("right")),
                "||" => ExprKind::Or(inner("left"), inner("right")),
                sign => ExprKind::Binary(operator(sign), inner("left"), inner("right")),
            },
            _ => ExprKind::Broken,
        };
        Expr { span, kind }
    }

    fn too_deep(&mut self, node: Node, depth: usize) -> bool {
        let message = if depth > MAX_NESTING {
            format!("this code is nested more than {MAX_NESTING} levels deep")
        } else if self.loops == MAX_LOOPS && node.kind() == "while_statement" {
            format!("loops are nested more than {MAX_LOOPS} deep")
        } else {
            return false;
        };
        // Its siblings are too deep as well; one report is enough.
        if self.file.problems.last().is_none_or(|last| last.message != message) {
            self.file.problems.push(Problem::past_limit(self.span(node).start, message));
        }
        true
    }
}

fn operator(sign: &str) -> Operator {
    match sign {
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/" => Operator::Divide,
        "%" => Operator::Remainder,
        "==" => Operator::Equal,
        "!=" => Operator::Unequal,
        "<" => Operator::Less,
        "<=" => Operator::AtMost,
        ">" => Operator::Greater,
        ">=" => Operator::AtLeast,
        _ => unreachable!("`{sign}` is not in the grammar"),
    }
}

fn child<'t>(node: Node<'t>, field: &str) -> Node<'t> {
    node.child_by_field_name(field).expect("the grammar requires this field")
}

/// The children that mean something: not punctuation that is present, nor comments.
fn parts(node: Node<'_>) -> Vec<Node<'_>> {
    let meaningful = |part: &Node| part.is_missing() || (part.is_named() && part.kind() != "comment");
    node.children(&mut node.walk()).filter(meaningful).collect()
}
