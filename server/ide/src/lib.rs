//! Edits in, plain data out. The command line and the server are both thin layers over this.
//!
//! A [`Checker`] follows one file. Each version of its [`Text`] is first [`Parsed`], which is enough to
//! navigate, and then [`Checked`], which takes longer and can be cancelled. Both are immutable, so they
//! can answer questions while the next version is in work. A [`Project`] follows a set of Java files, and gives
//! a [`Checked`] for each. Nothing here does I/O or knows a protocol.

mod diagnostics;
mod facts;
mod hover;
mod lenses;
mod navigation;
mod picture;
mod preview;
mod project;
mod reasons;
mod results;
mod run;
mod suppressions;
mod text;
mod walks;
mod witnesses;
mod words;

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use cyclens_analysis::{Analysis, Cache, Limits};
pub use cyclens_analysis::{Cancelled, Weaker};
pub use cyclens_interpreter::Bounds;
pub use cyclens_ir::{MAX_BYTES, Span};

use cyclens_ir::{FieldId, Program, SourceMap};
use cyclens_toylang::Compiler;
pub use cyclens_toylang::{Completion, CompletionKind, Fold};

pub use crate::diagnostics::{Diagnostic, Note, OtherFile, Policy, Severity};
pub use crate::facts::{Formula, LineFacts, Models, Vocabulary};
pub use crate::hover::Hover;
pub use crate::lenses::{Hint, Lens, LensAction, LensKind};
pub use crate::navigation::{NameKind, NameToken, Outline};
pub use crate::picture::{Arrow, ArrowKind, Picture, Shape};
pub use crate::preview::Preview;
pub use crate::project::{JavaFile, Project, Surveyed};
use crate::results::Results;
pub use crate::run::Variable;
pub use crate::suppressions::Insertion;
pub use crate::text::{Position, Text, Unit};
pub use crate::walks::{VerdictKind, WalkReport};
pub use crate::witnesses::WitnessReport;
use crate::words::Words;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// The fields to keep exact in formulas, as `f` or `Class.f`. Names that the program lacks are ignored.
    pub track: Vec<String>,
    /// A part of a large program is checked by itself, and in a hurry.
    pub is_preview: bool,
    /// For tests: the analysis of the method with this name panics.
    pub sabotage: Option<String>,
}

impl Options {
    fn for_analysis(&self, program: &Program) -> cyclens_analysis::Options {
        let sabotaged = program.methods.iter().find(|(_, method)| Some(&method.name) == self.sabotage.as_ref());
        cyclens_analysis::Options {
            track: self.track.iter().flat_map(|name| links_named(program, name)).collect(),
            sabotage: sabotaged.map(|(&id, _)| id),
            limits: if self.is_preview {
                Limits { large: 0, busy: 50, ..Limits::default() }
            } else {
                Limits::default()
            },
        }
    }
}

/// The reference fields that `f` or `Class.f` names.
fn links_named(program: &Program, name: &str) -> Vec<FieldId> {
    let (class, name) = name.split_once('.').map_or((None, name), |(class, name)| (Some(class), name));
    let fields = program.fields.iter().filter(|(_, field)| field.name == name && field.ty.class().is_some());
    let owned = fields.filter(|(_, field)| class.is_none_or(|class| program.classes[&field.owner].name == class));
    owned.map(|(&id, _)| id).collect()
}

/// Checks one toylang file, version after version, and redoes only what an edit touches.
#[derive(Default)]
pub struct Checker {
    compiler: Compiler,
    cache: Arc<Cache>,
}

impl Checker {
    pub fn parse(&mut self, text: Text) -> Arc<Parsed> {
        let string = text.to_string();
        let compiled = self.compiler.compile(&string);
        let (program, source) = (compiled.program, Arc::new(compiled.source));
        Arc::new(Parsed { words: Arc::new(Words::new(program.clone())), text, string, program, source })
    }

    pub fn check(&self, parsed: Arc<Parsed>, options: &Options, cancelled: &AtomicBool) -> Result<Checked, Cancelled> {
        let analysis =
            Analysis::new(parsed.program.clone(), &options.for_analysis(&parsed.program), &self.cache, cancelled)?;
        Ok(Checked { parsed, results: Results::Whole(Box::new(analysis), OnceLock::new()) })
    }

    /// Both steps, for a caller that never cancels.
    pub fn check_text(&mut self, text: Text, options: &Options) -> Checked {
        let parsed = self.parse(text);
        self.check(parsed, options, &AtomicBool::new(false)).expect("nothing can cancel it")
    }
}

/// One version of a file, with its names resolved.
pub struct Parsed {
    text: Text,
    string: String,
    program: Arc<Program>,
    source: Arc<SourceMap>,
    words: Arc<Words>,
}

impl Parsed {
    pub fn text(&self) -> &Text {
        &self.text
    }

    fn program(&self) -> &Program {
        &self.program
    }

    fn source(&self) -> &SourceMap {
        &self.source
    }
}

/// One version of a file, with its verdicts.
pub struct Checked {
    parsed: Arc<Parsed>,
    results: Results,
}

impl Checked {
    pub fn parsed(&self) -> &Parsed {
        &self.parsed
    }

    /// The names of the methods that the cache could not spare, sorted.
    pub fn analysed(&self) -> Vec<String> {
        let Results::Whole(analysis, _) = &self.results else { return Vec::new() };
        let names = analysis.analysed.iter().map(|&method| self.parsed.program().method_name(method));
        names.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }
}
