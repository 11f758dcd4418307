//! Reads a file with syntax errors one declaration at a time, so that an error stays in its own.
//!
//! Only error-free nodes are taken from the whole file's tree. How tree-sitter recovers depends on
//! the edits that led to a text, and the result must not.

use cyclens_budget::parse;
use cyclens_ir::Span;
use tree_sitter::{Node, Parser};

use super::convert::Converter;
use super::errors::{syntax_problem, unreadable};
use super::faults::faults;
use super::outline::{Piece, pieces};
use super::tokens::{tokens, unclosed_comment};
use crate::ast::{Class, File, Method, Stmt};

/// `root` is that of the whole file, unless the parser gave up on it.
pub(super) fn file(parser: &mut Parser, text: &str, root: Option<Node>, file: &mut File) {
    let mut recovery = Recovery { parser, text, root, file };
    // Where the method before a stray brace is: in the last class, or the last function.
    let mut after_class = false;
    for piece in pieces(&tokens(text)) {
        match piece {
            Piece::Class { header, members, span, closed } => {
                recovery.class(header, members, span, closed);
                after_class = true;
            }
            Piece::Method { header, span, open } => {
                let function = recovery.method(header, span, open);
                recovery.file.functions.extend(function);
                after_class = false;
            }
            Piece::Loose { span, trails } => {
                if !recovery.statements(span) && trails {
                    let File { classes, functions, .. } = recovery.file;
                    let methods =
                        if after_class { classes.last_mut().map(|c| &mut c.methods) } else { Some(functions) };
                    methods.and_then(|methods| methods.last_mut()).into_iter().for_each(Method::distrust);
                }
            }
        }
    }
    if let Some(comment) = unclosed_comment(text) {
        // What follows it is not meant as code.
        file.problems.retain(|problem| problem.span.end <= comment.start);
        file.problems.push(syntax_problem(comment, "this comment lacks its `*/`"));
    }
    if file.problems.is_empty() {
        // Each piece parses, but not all together: a statement before a declaration lacks its `;`.
        let at = file.statements.last().map_or(0, |last| last.span.end);
        file.problems.push(syntax_problem(Span::new(at, at), "expected `;`"));
        file.statements.push(Stmt::broken(Span::new(at, at)));
    }
}

struct Recovery<'a> {
    parser: &'a mut Parser,
    text: &'a str,
    root: Option<Node<'a>>,
    file: &'a mut File,
}

impl Recovery<'_> {
    /// Parses `span` between `prefix` and `suffix`, reports its errors, and hands its tree to `read`.
    /// `None` if `read` says so, or if the parser gives up.
    fn fragment<T>(
        &mut self,
        (prefix, span, suffix): (&str, Span, &str),
        read: impl FnOnce(&mut Converter, Node) -> Option<T>,
    ) -> Option<T> {
        let fragment = [prefix, &self.text[span.range()], suffix].concat();
        let Some(tree) = parse(self.parser, fragment.as_bytes(), None) else {
            self.file.problems.push(unreadable(self.text, span));
            return None;
        };
        let mut converter = Converter::of_fragment(self.text, span, prefix.len(), self.file);
        converter.report(tree.root_node());
        read(&mut converter, tree.root_node())
    }

    /// Like [`Self::fragment`] for statements, but reads past the faulty ones. Also tells whether there are none.
    fn mended<T>(&mut self, span: Span, suffix: &str, read: impl FnOnce(&mut Converter, Node) -> T) -> (T, bool) {
        let mut fragment = [&self.text[span.range()], suffix].concat().into_bytes();
        let mut tree = parse(self.parser, &fragment, None);
        let parses = tree.as_ref().is_some_and(|tree| !tree.root_node().has_error());
        let found = if parses { Vec::new() } else { faults(self.parser, self.text, span) };
        let (mut blanked, problems): (Vec<Span>, Vec<_>) = found.into_iter().unzip();
        for fault in &blanked {
            fragment[fault.start - span.start..fault.end - span.start].fill(b' ');
            fragment[fault.start - span.start] = b';';
        }
        if !blanked.is_empty() {
            tree = parse(self.parser, &fragment, None);
        }
        self.file.problems.extend(problems);
        let tree = tree.unwrap_or_else(|| {
            // The parser gave up, so all of it counts as one faulty statement.
            self.file.problems.push(unreadable(self.text, span));
            blanked = vec![span];
            parse(self.parser, b";", None).expect("one sign is within the budget")
        });
        let mut converter = Converter::of_fragment(self.text, span, 0, self.file);
        converter.blanked = blanked;
        converter.report(tree.root_node());
        (read(&mut converter, tree.root_node()), parses)
    }

    /// Returns whether they parse.
    fn statements(&mut self, span: Span) -> bool {
        self.mended(span, "", |converter, root| converter.program(root)).1
    }

    fn class(&mut self, header: Span, members: Vec<Piece>, span: Span, closed: bool) {
        let class = self.fragment(("", header, "{}"), |converter, root| {
            only(root, "class_declaration").filter(|node| !node.has_error()).map(|node| converter.class(node))
        });
        let Some(mut class) = class else {
            self.file.unread.push(span);
            return;
        };
        class.span = span;
        if !self.text[header.end..span.end].contains('{') {
            self.file.problems.push(syntax_problem(header.after(), "expected `{`"));
        }
        for member in members {
            match member {
                Piece::Method { header, span, open } => class.methods.extend(self.method(header, span, open)),
                Piece::Loose { span, trails } => self.fields(&mut class, span, trails),
                Piece::Class { .. } => unreachable!("a class ends where the next starts"),
            }
        }
        if !closed {
            self.file.problems.push(syntax_problem(header, "this class, or its last method, lacks a `}`"));
            class.methods.last_mut().into_iter().for_each(Method::distrust);
        }
        self.file.classes.push(class);
    }

    fn fields(&mut self, class: &mut Class, span: Span, trails: bool) {
        let whole = self.fragment(("class _ {", span, "}"), |converter, root| {
            class
                .fields
                .extend(only(root, "class_declaration").into_iter().flat_map(|node| converter.class(node).fields));
            (!root.has_error()).then_some(())
        });
        if whole.is_none() {
            self.file.unread.push(span);
            class.has_unread_method |= self.text[span.range()].contains(['(', '{']);
            class.methods.last_mut().filter(|_| trails).into_iter().for_each(Method::distrust);
        }
    }

    fn method(&mut self, header: Span, span: Span, open: usize) -> Option<Method> {
        let kept = self.root.and_then(|root| root.descendant_for_byte_range(span.start, span.end));
        if let Some(node) = kept.filter(|node| node.byte_range() == span.range() && is_whole_method(*node)) {
            return Some(Converter::of_whole(self.text, self.file).method(node));
        }
        let signature = self.fragment(("", header, "{}"), |converter, root| {
            only(root, "method_declaration").filter(|node| is_whole_method(*node)).map(|node| converter.method(node))
        });
        let Some(mut method) = signature else {
            self.file.unread.push(span);
            return None;
        };
        method.span = span;
        method.body = if span == header {
            self.file.problems.push(syntax_problem(header.after(), "expected `{`"));
            vec![Stmt::broken(header.after())]
        } else {
            let body = Span::new(header.end, span.end);
            self.mended(body, &"}".repeat(open), |converter, root| converter.statements_in(root, 0)).0
        };
        if open > 0 {
            self.file.problems.push(syntax_problem(header, "this method lacks a `}`"));
            method.distrust();
        }
        Some(method)
    }
}

fn is_whole_method(node: Node) -> bool {
    node.kind() == "method_declaration" && !node.has_error()
}

/// The one declaration in a fragment.
fn only<'t>(root: Node<'t>, kind: &str) -> Option<Node<'t>> {
    root.named_child(0).filter(|node| node.kind() == kind && node.byte_range() == root.byte_range())
}
