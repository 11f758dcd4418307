//! Plain words for what tree-sitter could not parse.

use cyclens_ir::{Problem, ProblemKind, Span};
use tree_sitter::Node;

use super::convert::Converter;

/// More of the faulty text than this is not quoted.
const QUOTED_CHARS: usize = 40;

pub(super) fn syntax_problem(span: Span, message: impl Into<String>) -> Problem {
    Problem { span, kind: ProblemKind::Syntax, message: message.into() }
}

impl Converter<'_> {
    /// Reports each outermost fault under `root`.
    pub(super) fn report(&mut self, root: Node) {
        let (mut pending, known) = (vec![root], self.file.problems.len());
        while let Some(node) = pending.pop() {
            if node.is_missing() {
                let what = if node.is_named() { "a name or a value".to_owned() } else { format!("`{}`", node.kind()) };
                self.file.problems.push(syntax_problem(self.span(node), format!("expected {what}")));
            } else if node.is_error() {
                let problem = unreadable(self.text, self.span(node));
                self.file.problems.push(problem);
            } else if node.has_error() {
                pending.extend(node.children(&mut node.walk()));
            }
        }
        if root.has_error() && self.file.problems.len() == known {
            // A token that is missing inside a hidden rule has no node.
            let problem = unreadable(self.text, self.span(root));
            self.file.problems.push(problem);
        }
    }
}

pub(super) fn unreadable(text: &str, span: Span) -> Problem {
    let line = text[span.range()].split(['\n', '\r']).next().unwrap_or_default().trim_end();
    let span = Span::new(span.start, span.start + line.len());
    let mut quoted: String = line.chars().take(QUOTED_CHARS).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if quoted.len() < line.len() {
        quoted.push('…');
    }
    let message = if line.is_empty() {
        "this code is incomplete".to_owned()
    } else if has_lone_equals_sign(line) {
        "`=` is no operator: write `:=` to assign, or `==` to compare".to_owned()
    } else if line == "}" {
        "this `}` closes nothing".to_owned()
    } else {
        format!("`{quoted}` is incomplete or out of place")
    };
    syntax_problem(span, message)
}

fn has_lone_equals_sign(line: &str) -> bool {
    line.match_indices('=')
        .any(|(at, _)| !line[..at].ends_with([':', '=', '!', '<', '>']) && !line[at..].starts_with("=="))
}
