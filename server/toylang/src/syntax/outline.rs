//! Cuts a file with syntax errors into its declarations.
//!
//! Left to itself, tree-sitter lets one missing brace swallow the rest of the file. But no statement
//! starts with `class` or with `T name(`, so these mark where a declaration starts, whatever is open.

use cyclens_ir::Span;

use super::tokens::Token;

#[derive(Debug)]
pub(super) enum Piece {
    Class {
        header: Span,
        members: Vec<Piece>,
        span: Span,
        closed: bool,
    },
    /// `header` runs up to the first brace. `open` counts the braces that are never closed.
    Method {
        header: Span,
        span: Span,
        open: usize,
    },
    /// Statements, or in a class its fields. `trails` says that they look like the rest of the declaration before.
    Loose {
        span: Span,
        trails: bool,
    },
}

impl Piece {
    pub(super) fn span(&self) -> Span {
        let (Self::Class { span, .. } | Self::Method { span, .. } | Self::Loose { span, .. }) = *self;
        span
    }
}

pub(super) fn pieces(tokens: &[Token]) -> Vec<Piece> {
    Scanner { tokens, next: 0 }.pieces(None)
}

#[derive(Clone, Copy)]
struct OpenClass {
    indent: usize,
    /// Its braces match, so they can be trusted to end it.
    balanced: bool,
}

struct Scanner<'t> {
    tokens: &'t [Token<'t>],
    next: usize,
}

impl Scanner<'_> {
    fn pieces(&mut self, class: Option<OpenClass>) -> Vec<Piece> {
        let (mut pieces, mut last_indent) = (Vec::new(), usize::MAX);
        while let Some(&token) = self.tokens.get(self.next) {
            if let Some(class) = class {
                let outdented = !class.balanced && token.starts_line && token.indent <= class.indent;
                if token.text == "}" || self.at_class() || (outdented && self.at_method()) {
                    break;
                }
            }
            pieces.push(if self.at_class() {
                self.class()
            } else if self.at_method() {
                self.method()
            } else {
                self.loose(class.is_some(), token.indent > last_indent)
            });
            last_indent = token.indent;
        }
        pieces
    }

    fn class(&mut self) -> Piece {
        let first = self.next;
        let header = self.header();
        let balanced = self.tokens[self.next..]
            .iter()
            .take_while(|token| token.text != "class")
            .scan(0, |depth, token| {
                *depth += isize::from(token.text == "{") - isize::from(token.text == "}");
                Some(*depth)
            })
            .any(|depth| depth == 0);
        let opened = self.eat("{");
        let members = self.pieces(Some(OpenClass { indent: self.tokens[first].indent, balanced: opened && balanced }));
        let closed = self.eat("}");
        Piece::Class { header, members, span: self.span_from(first), closed }
    }

    fn method(&mut self) -> Piece {
        let first = self.next;
        let header = self.header();
        let mut open = usize::from(self.eat("{"));
        while open > 0 && !self.at_boundary() {
            open = open + usize::from(self.at("{")) - usize::from(self.at("}"));
            self.next += 1;
        }
        Piece::Method { header, span: self.span_from(first), open }
    }

    fn loose(&mut self, in_class: bool, indented: bool) -> Piece {
        let (first, mut open, mut stray) = (self.next, 0_usize, false);
        while !(self.at_boundary() || (in_class && open == 0 && self.at("}"))) {
            stray |= open == 0 && self.at("}");
            open = (open + usize::from(self.at("{"))).saturating_sub(usize::from(self.at("}")));
            self.next += 1;
        }
        Piece::Loose { span: self.span_from(first), trails: indented || stray }
    }

    fn header(&mut self) -> Span {
        let first = self.next;
        self.next += 1;
        while !(self.at_boundary() || self.at("{") || self.at("}") || self.at(";")) {
            self.next += 1;
        }
        self.span_from(first)
    }

    fn span_from(&self, first: usize) -> Span {
        self.tokens[first].span.to(self.tokens[self.next - 1].span)
    }

    fn at(&self, text: &str) -> bool {
        self.tokens.get(self.next).is_some_and(|token| token.text == text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        self.next += usize::from(found);
        found
    }

    fn at_boundary(&self) -> bool {
        self.next == self.tokens.len() || self.at_class() || self.at_method()
    }

    fn at_class(&self) -> bool {
        self.at("class") && self.may_start_declaration()
    }

    fn at_method(&self) -> bool {
        let [ty, name, bracket, ..] = &self.tokens[self.next..] else { return false };
        // Across lines, `b` and `f(` are more likely two statements without a `;` between them.
        let joined = !name.starts_line || matches!(ty.text, "void" | "int");
        ty.is_name() && name.is_name() && bracket.text == "(" && joined && self.may_start_declaration()
    }

    fn may_start_declaration(&self) -> bool {
        self.tokens[self.next].starts_line || matches!(self.tokens[self.next - 1].text, ";" | "{" | "}")
    }
}
