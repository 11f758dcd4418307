//! The toylang front end: text in, IR and source map out.
//!
//! It never fails. What it cannot read or type becomes a [`Problem`](cyclens_ir::Problem) and an
//! [`Instr::Unseen`](cyclens_ir::Instr::Unseen), so no proof rests on it and the rest keeps its meaning.

mod ast;
mod completion;
mod declare;
mod lower;
mod syntax;

use std::sync::Arc;

use cyclens_ir::{Problem, Program, SourceMap};

pub use completion::{Completion, CompletionKind, completions};
pub use syntax::{Fold, excerpt, folds, is_name, occurrences};

/// Code nested deeper than this is refused.
pub const MAX_NESTING: usize = 2000;

/// A file with more errors is most likely no toylang at all.
const PROBLEMS: usize = 200;

/// Enough for the recursive passes at [`MAX_NESTING`], whatever thread calls them.
const STACK: usize = 32 << 20;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Compiled {
    pub program: Arc<Program>,
    pub source: SourceMap,
}

/// Compiles one file, version after version, and reparses only what changed.
#[derive(Default)]
pub struct Compiler {
    parser: syntax::Parser,
}

impl Compiler {
    /// The result depends on `text` alone, never on the versions before it.
    pub fn compile(&mut self, text: &str) -> Compiled {
        if let Some(problem) = Problem::of_size(text) {
            return Compiled {
                source: SourceMap { problems: vec![problem], ..SourceMap::default() },
                ..Compiled::default()
            };
        }
        stacker::maybe_grow(STACK, STACK, || {
            let file = self.parser.parse(text);
            let mut compiled = lower::bodies(declare::file(text, &file));
            compiled.source.mentions.sort_by_key(|mention| mention.span);
            compiled.source.problems.sort();
            compiled.source.problems.dedup();
            compiled.source.problems.truncate(PROBLEMS);
            compiled
        })
    }
}

pub fn compile(text: &str) -> Compiled {
    Compiler::default().compile(text)
}
