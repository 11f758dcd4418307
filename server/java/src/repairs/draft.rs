//! The edits to one file, with its indentation, its line ends and its imports.

use std::collections::BTreeSet;

use cyclens_ir::Span;
use itertools::Itertools;

use crate::syntax::Node;

pub(super) struct Draft<'a> {
    root: Node<'a>,
    text: &'a str,
    edits: Vec<(Span, String)>,
    imports: BTreeSet<&'static str>,
}

/// `java.util.List` or `java.util.*`.
fn imported(import: Node) -> String {
    import.text().trim_start_matches("import").trim_end_matches(';').split_whitespace().join("")
}

impl<'a> Draft<'a> {
    pub(super) fn new(root: Node<'a>, text: &'a str) -> Self {
        Self { root, text, edits: Vec::new(), imports: BTreeSet::new() }
    }

    /// The nodes that hold `offset`, innermost first.
    pub(super) fn around(&self, offset: usize) -> Vec<Node<'a>> {
        let holding = self.root.descendants().filter(|node| node.span().range().contains(&offset));
        holding.collect_vec().into_iter().rev().collect()
    }

    fn line_end(&self) -> &'static str {
        if self.text.contains("\r\n") { "\r\n" } else { "\n" }
    }

    /// The text from the start of its line.
    fn before(&self, offset: usize) -> &'a str {
        self.text[..offset].rsplit(['\n', '\r']).next().unwrap_or_default()
    }

    pub(super) fn replace(&mut self, span: Span, text: String) {
        self.edits.push((span, text));
    }

    /// Puts `code` in front of `node`: on a line of its own, if that starts one.
    pub(super) fn put_before(&mut self, node: Node, code: &str) {
        let (start, before) = (node.span().start, self.before(node.span().start));
        let gap = if before.trim().is_empty() { format!("{}{before}", self.line_end()) } else { " ".to_owned() };
        self.replace(Span::new(start, start), format!("{code}{gap}"));
    }

    /// Has the statement `code` run just before `statement`, which may be the body of an `if` or a loop.
    pub(super) fn run_before(&mut self, statement: Node, code: &str) {
        let Some(owner) =
            statement.parent().filter(|owner| !matches!(owner.kind(), "block" | "switch_block_statement_group"))
        else {
            return self.put_before(statement, code);
        };
        let (span, own) = (statement.span(), self.before(statement.span().start));
        if !own.trim().is_empty() {
            return self.replace(span, format!("{{ {code} {} }}", statement.text()));
        }
        let (outer, end) = (self.before(owner.span().start), self.line_end());
        let outer = &outer[..outer.len() - outer.trim_start().len()];
        // A comment may end the line before.
        let previous = self.text[..span.start].trim_end();
        let (start, gap) = match self.before(previous.len()).contains("//") {
            true => (span.start - own.len(), outer),
            false => (previous.len(), " "),
        };
        self.replace(
            Span::new(start, span.end),
            format!("{gap}{{{end}{own}{code}{end}{own}{}{end}{outer}}}", statement.text()),
        );
    }

    /// How the file can name the class `full`. It is imported unless its simple name may mean another.
    pub(super) fn name_of(&mut self, full: &'static str) -> &'static str {
        let (package, simple) = full.rsplit_once('.').unwrap_or(("", full));
        let imports = self.root.of_kind("import_declaration").map(imported).collect_vec();
        let declares = |node: Node| node.class_body().is_some() && node.name() == simple;
        let is_taken = self.root.descendants().any(declares)
            || imports.iter().any(|each| each != full && each.rsplit('.').next() == Some(simple));
        let is_imported = imports.iter().any(|each| each == full || each.strip_suffix(".*") == Some(package));
        if is_taken || (!is_imported && self.root.words().any(|word| word == simple)) {
            return full;
        }
        self.imports.extend((!is_imported).then_some(full));
        simple
    }

    pub(super) fn finish(mut self) -> Vec<(Span, String)> {
        let end = self.line_end();
        let plain =
            self.root.of_kind("import_declaration").filter(|each| !each.text().contains(" static ")).collect_vec();
        let lines = |names: &[&str]| names.iter().map(|name| format!("import {name};")).join(end);
        // In the order of the alphabet, as far as the others are.
        let follower = |name: &&str| plain.iter().position(|&each| *imported(each) > **name);
        for (follower, names) in &std::mem::take(&mut self.imports).into_iter().chunk_by(follower) {
            let (lines, package) = (lines(&names.collect_vec()), self.root.of_kind("package_declaration").next());
            let (at, text) = match (follower, plain.last(), package) {
                (Some(at), ..) => (plain[at].span().start, format!("{lines}{end}")),
                (_, Some(last), _) => (last.span().end, format!("{end}{lines}")),
                (.., Some(package)) => (package.span().end, format!("{end}{end}{lines}")),
                _ => (self.text.len() - self.text.trim_start_matches('\u{feff}').len(), format!("{lines}{end}{end}")),
            };
            self.replace(Span::new(at, at), text);
        }
        self.edits
    }
}
