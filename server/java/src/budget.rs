//! Bounds the parser's work. Its recovery from some syntax errors takes time that is quadratic in the text.

use std::cell::Cell;
use std::ops::ControlFlow;

use tree_sitter::{ParseOptions, ParseState, Parser, Tree};

/// The text is handed over in pieces of this size, so that reading it again counts as work.
const PIECE: usize = 512;
/// Tree-sitter reports progress after this many steps.
const STEPS_PER_REPORT: usize = 100;
/// Valid code takes up to four. Work is counted, not timed, so that results repeat.
const WORK_PER_BYTE: usize = 20;
const LEAST_WORK: usize = 500_000;

/// `None` if it takes many times the work that valid code of this size does.
pub(crate) fn parse(parser: &mut Parser, bytes: &[u8]) -> Option<Tree> {
    let left = Cell::new(LEAST_WORK + WORK_PER_BYTE * bytes.len());
    let spend = |work: usize| left.replace(left.get().saturating_sub(work)) > work;
    let mut read = |at: usize, _| {
        let piece = &bytes[at.min(bytes.len())..bytes.len().min(at + PIECE)];
        if spend(piece.len()) { piece } else { &[] }
    };
    let mut progress =
        |_: &ParseState| if spend(STEPS_PER_REPORT) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    let tree = parser.parse_with_options(&mut read, None, Some(ParseOptions::new().progress_callback(&mut progress)));
    // Or else the next parse would resume one that was stopped.
    parser.reset();
    tree.filter(|_| left.get() > 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_runaway_parse_stops_and_leaves_the_parser_usable() {
        let mut parser = Parser::new();
        parser.set_language(&tree_sitter_java::LANGUAGE.into()).unwrap();
        let classes = "class A { int aFieldWithARatherLongName; int anotherFieldWithARatherLongName; }\n".repeat(500);
        assert!(parse(&mut parser, "/* ".repeat(20_000).as_bytes()).is_none());
        assert!(!parse(&mut parser, classes.as_bytes()).unwrap().root_node().has_error());
    }
}
