//! Text to abstract syntax. Tree-sitter's nodes stay inside this module.

mod convert;
mod errors;
mod excerpt;
mod faults;
mod folds;
mod outline;
mod recover;
mod tokens;

use tree_sitter::{InputEdit, Point, Tree};

use crate::ast::File;
pub use excerpt::excerpt;
pub use folds::{Fold, folds};
pub(crate) use tokens::{KEYWORDS, Token, lexemes, words};
pub use tokens::{is_name, occurrences};

pub(crate) struct Parser {
    parser: tree_sitter::Parser,
    last: Option<(String, Tree)>,
}

impl Default for Parser {
    fn default() -> Self {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&tree_sitter_toylang::LANGUAGE.into()).expect("the grammar's ABI is supported");
        Self { parser, last: None }
    }
}

impl Parser {
    pub(crate) fn parse(&mut self, text: &str) -> File {
        let text = &*tokens::with_one_unclosed_comment(text);
        let old = self.last.take().map(|(old, mut tree)| {
            tree.edit(&edit_between(old.as_bytes(), text.as_bytes()));
            tree
        });
        let tree = cyclens_budget::parse(&mut self.parser, text.as_bytes(), old.as_ref());
        let mut file = File::default();
        match tree.as_ref().map(Tree::root_node) {
            Some(root) if !root.has_error() => convert::Converter::of_whole(text, &mut file).program(root),
            root => recover::file(&mut self.parser, text, root, &mut file),
        }
        self.last = tree.map(|tree| (text.to_owned(), tree));
        file
    }
}

/// The one edit that turns `old` into `new`, so that a burst of keystrokes costs one parse.
fn edit_between(old: &[u8], new: &[u8]) -> InputEdit {
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let kept = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let (old_end, new_end) = (old.len() - kept, new.len() - kept);
    let start_position = advance(Point::default(), &old[..start]);
    InputEdit {
        start_byte: start,
        old_end_byte: old_end,
        new_end_byte: new_end,
        start_position,
        old_end_position: advance(start_position, &old[start..old_end]),
        new_end_position: advance(start_position, &new[start..new_end]),
    }
}

fn advance(from: Point, over: &[u8]) -> Point {
    match over.iter().rposition(|&byte| byte == b'\n') {
        Some(last) => Point::new(from.row + over.iter().filter(|&&byte| byte == b'\n').count(), over.len() - last - 1),
        None => Point::new(from.row, from.column + over.len()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_keeps_the_nodes_of_the_other_methods() {
        let mut parser = Parser::default();
        let mut body_of_last = |text: &str| {
            parser.parse(text);
            let root = parser.last.as_ref().unwrap().1.root_node();
            root.named_child(2).unwrap().child_by_field_name("body").unwrap().id()
        };
        let before = body_of_last("void a() { x := 1; }\nvoid b() {}\nvoid c() { y := 2; }\n");
        let after = body_of_last("void a() { x := 1 +\n 5; }\nvoid b() {}\nvoid c() { y := 2; }\n");
        assert_eq!(before, after);
    }
}
