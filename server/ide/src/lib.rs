//! Edits in, plain data out. The command line and the server are both thin layers over this.
//!
//! A [`Checker`] follows one file. Each version of its [`Text`] is first [`Parsed`], which is enough to
//! navigate, and then [`Checked`], which takes longer and can be cancelled. Both are immutable, so they
//! can answer questions while the next version is in work. Nothing here does I/O or knows a protocol.

mod diagnostics;
mod facts;
mod hover;
mod lenses;
mod navigation;
mod picture;
mod run;
mod text;
mod walks;
mod words;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cyclens_analysis::{Analysis, Cache};
pub use cyclens_analysis::{Cancelled, Weaker};
pub use cyclens_interpreter::Bounds;
pub use cyclens_ir::Span;
use cyclens_ir::{FieldId, Program, SourceMap};
use cyclens_toylang::{Compiled, Compiler};
pub use cyclens_toylang::{Completion, CompletionKind, Fold};

pub use crate::diagnostics::{Diagnostic, Note, Severities, Severity};
pub use crate::facts::{Formula, LineFacts, Models, Vocabulary};
pub use crate::hover::Hover;
pub use crate::lenses::{Hint, Lens, LensAction, LensKind};
pub use crate::navigation::{NameKind, NameToken, Outline};
pub use crate::picture::{Arrow, ArrowKind, Picture, Shape};
pub use crate::run::Variable;
pub use crate::text::{Position, Text, Unit};
pub use crate::walks::{VerdictKind, WalkReport};
use crate::words::Words;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// The fields to keep exact in formulas, as `f` or `Class.f`. Names that the program lacks are ignored.
    pub track: Vec<String>,
    /// For tests: the analysis of the method with this name panics.
    pub sabotage: Option<String>,
}

/// Checks one file, version after version, and redoes only what an edit touches.
#[derive(Default)]
pub struct Checker {
    compiler: Compiler,
    cache: Arc<Cache>,
}

impl Checker {
    pub fn parse(&mut self, text: Text) -> Arc<Parsed> {
        let string = text.to_string();
        let compiled = self.compiler.compile(&string);
        Arc::new(Parsed { words: Words::new(compiled.program.clone()), text, string, compiled })
    }

    pub fn check(&self, parsed: Arc<Parsed>, options: &Options, cancelled: &AtomicBool) -> Result<Checked, Cancelled> {
        let program = parsed.program();
        let options = cyclens_analysis::Options {
            track: options.track.iter().flat_map(|name| parsed.links_named(name)).collect(),
            sabotage: program
                .methods
                .keys()
                .copied()
                .find(|id| Some(&program.methods[id].name) == options.sabotage.as_ref()),
            ..Default::default()
        };
        let analysis = Analysis::new(parsed.compiled.program.clone(), &options, &self.cache, cancelled)?;
        Ok(Checked { parsed, analysis })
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
    compiled: Compiled,
    words: Words,
}

impl Parsed {
    pub fn text(&self) -> &Text {
        &self.text
    }

    fn program(&self) -> &Program {
        &self.compiled.program
    }

    fn source(&self) -> &SourceMap {
        &self.compiled.source
    }

    /// The reference fields that `f` or `Class.f` names.
    fn links_named(&self, name: &str) -> Vec<FieldId> {
        let (class, name) = name.split_once('.').map_or((None, name), |(class, name)| (Some(class), name));
        let fields = self.program().fields.iter().filter(|(_, field)| field.name == name && field.ty.class().is_some());
        let owned =
            fields.filter(|(_, field)| class.is_none_or(|class| self.program().classes[&field.owner].name == class));
        owned.map(|(&id, _)| id).collect()
    }
}

/// One version of a file, with its verdicts.
pub struct Checked {
    parsed: Arc<Parsed>,
    analysis: Analysis,
}

impl Checked {
    pub fn parsed(&self) -> &Parsed {
        &self.parsed
    }

    /// The names of the methods that the cache could not spare, sorted.
    pub fn analysed(&self) -> Vec<String> {
        let names = self.analysis.analysed.iter().map(|&method| self.parsed.program().method_name(method));
        names.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }
}
