//! The abstract syntax. A name is the span of its text.

use cyclens_ir::{Operator, Problem, Span};

#[derive(Debug, Default)]
pub(crate) struct File {
    pub classes: Vec<Class>,
    pub functions: Vec<Method>,
    pub statements: Vec<Stmt>,
    /// Text that did not parse, where a declaration may stand.
    pub unread: Vec<Span>,
    pub problems: Vec<Problem>,
}

#[derive(Debug)]
pub(crate) struct Class {
    pub span: Span,
    pub name: Span,
    pub superclass: Option<Span>,
    pub fields: Vec<Typed>,
    pub methods: Vec<Method>,
    /// Some text in it looks like a method without a name, which may override any.
    pub has_unread_method: bool,
}

/// `T name`
#[derive(Clone, Copy, Debug)]
pub(crate) struct Typed {
    pub ty: Span,
    pub name: Span,
}

#[derive(Debug)]
pub(crate) struct Method {
    pub span: Span,
    pub head: Typed,
    pub params: Vec<Typed>,
    pub body: Vec<Stmt>,
}

impl Method {
    /// For a method whose braces do not match: any of its statements may belong elsewhere.
    pub(crate) fn distrust(&mut self) {
        self.body.insert(0, Stmt::broken(self.head.name.after()));
    }
}

#[derive(Debug)]
pub(crate) struct Stmt {
    pub span: Span,
    pub kind: StmtKind,
}

#[derive(Debug)]
pub(crate) enum StmtKind {
    Declare(Typed, Option<Expr>),
    Assign(Span, Expr),
    Store {
        object: Expr,
        field: Span,
        value: Expr,
    },
    Call(Expr),
    Return(Option<Expr>),
    If {
        condition: Expr,
        then: Vec<Stmt>,
        otherwise: Vec<Stmt>,
    },
    While {
        header: Span,
        condition: Expr,
        body: Vec<Stmt>,
    },
    Skip,
    /// Did not parse.
    Broken,
}

impl Stmt {
    pub(crate) fn broken(span: Span) -> Self {
        Self { span, kind: StmtKind::Broken }
    }
}

/// Visits `statements` and those inside them, in the order of the text.
pub(crate) fn each_statement<'a>(statements: &'a [Stmt], visit: &mut impl FnMut(&'a Stmt)) {
    for statement in statements {
        visit(statement);
        match &statement.kind {
            StmtKind::If { then, otherwise, .. } => {
                each_statement(then, visit);
                each_statement(otherwise, visit);
            }
            StmtKind::While { body, .. } => each_statement(body, visit),
            _ => {}
        }
    }
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Debug)]
pub(crate) enum ExprKind {
    Integer,
    Null,
    /// A variable, or `this`.
    Variable,
    New(Span),
    Field(Box<Expr>, Span),
    Call {
        object: Option<Box<Expr>>,
        name: Span,
        args: Vec<Expr>,
    },
    Negate(Box<Expr>),
    Not(Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// Did not parse.
    Broken,
}

impl Expr {
    /// Whether it is lowered to branches.
    pub(crate) fn is_test(&self) -> bool {
        use ExprKind::{And, Binary, Not, Or};
        matches!(self.kind, Not(_) | And(..) | Or(..) | Binary(Operator::Equal | Operator::Unequal, ..))
    }
}
