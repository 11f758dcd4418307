//! Finds the half-typed statements among good ones.
//!
//! Given `n.` and a line break, tree-sitter reads the next line as the rest of it, and reports the error
//! somewhere after. So each stretch between `;`, `{` and `}` is tried alone, and then line by line.

use cyclens_ir::{Problem, Span};
use tree_sitter::Parser;

use super::errors::{syntax_problem, unreadable};
use super::tokens::{Token, tokens};

/// A stretch with more faulty lines than this is taken to be faulty as a whole.
const LINES_TRIED: usize = 8;

/// The parts of `statements` without which each of the others parses, and what is wrong with each.
pub(super) fn faults(parser: &mut Parser, text: &str, statements: Span) -> Vec<(Span, Problem)> {
    let tokens = tokens(&text[statements.range()]);
    let span = |tokens: &[Token]| {
        Span::new(statements.start + tokens[0].span.start, statements.start + tokens[tokens.len() - 1].span.end)
    };
    let mut parses = |tokens: &[Token], ending: &str| {
        let opening = if tokens[0].text == "else" { "{ if (1) {} " } else { "{" };
        let block = [opening, &text[span(tokens).range()], ending, "}"].concat();
        cyclens_budget::parse(parser, block.as_bytes(), None).is_some_and(|tree| !tree.root_node().has_error())
    };
    let mut found = Vec::new();
    for stretch in tokens.split_inclusive(|token| matches!(token.text, ";" | "{" | "}")) {
        let (stretch, ending) = match stretch.split_last() {
            Some((last, rest)) if last.text == "{" => (rest, "{}"),
            Some((last, rest)) if last.text == ";" => (rest, ";"),
            Some((last, rest)) if last.text == "}" => (rest, ""),
            _ => (stretch, ""),
        };
        if stretch.is_empty() || parses(stretch, ending) {
            continue;
        }
        let mut lines = (1..stretch.len()).filter(|&at| stretch[at].starts_line).take(LINES_TRIED);
        let faulty = &stretch[..lines.find(|&at| parses(&stretch[at..], ending)).unwrap_or(stretch.len())];
        let own_ending = if faulty.len() == stretch.len() { ending } else { ";" };
        let problem = if parses(faulty, ";") {
            syntax_problem(span(faulty).after(), "expected `;`")
        } else if parses(faulty, &format!("){own_ending}")) {
            syntax_problem(span(faulty).after(), "expected `)`")
        } else {
            unreadable(text, span(faulty))
        };
        found.push((span(faulty), problem));
    }
    found
}
