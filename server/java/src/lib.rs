//! The Java front end: source files to the IR, with no class path, build or JDK.
//!
//! `docs/java.md` says how each construct is treated, and `docs/library.md` how libraries are modelled.

mod annotations;
mod behaviour;
mod declare;
mod desugar;
mod frameworks;
mod layout;
mod library;
mod link;
mod literals;
mod lombok_config;
mod lower;
mod neighbours;
mod partition;
pub mod repairs;
mod rewrite;
mod setting;
mod squeeze;
mod syntax;

use std::sync::Arc;

use cyclens_ir::{Fingerprint, Program, SourceMap};
use rayon::prelude::*;

use crate::declare::Declarations;
pub use crate::layout::source_set;
pub use crate::lombok_config::LombokConfig;

use crate::lower::Unit;
pub use crate::partition::partition;
pub use crate::setting::{Rows, Setting, Unchecked};
pub use crate::syntax::Syntax;

pub struct Input {
    pub syntax: Arc<Syntax>,
    /// Whether to note where its variables are named and assigned.
    pub with_mentions: bool,
}

pub struct Compiled {
    pub program: Arc<Program>,
    /// One for each input.
    pub sources: Vec<Arc<SourceMap>>,
}

/// Compiles version after version of a set of files. After an edit inside a body it lowers that file alone.
#[derive(Default)]
pub struct Compiler {
    outline: Option<Fingerprint>,
    units: Vec<(Input, Arc<Unit>)>,
}

impl Compiler {
    pub fn compile(&mut self, inputs: Vec<Input>) -> Compiled {
        let sources: Vec<&Syntax> = inputs.iter().map(|input| &*input.syntax).collect();
        let own = library::own::files(&sources);
        let library: Vec<&Syntax> = library::files(&sources).into_iter().chain(&own).collect();
        let all = Declarations::new(&library, &sources);
        let outline =
            Some(Fingerprint::of(&sources.iter().map(|source| (source.path(), source.outline)).collect::<Vec<_>>()));
        let unit = |(at, input): (usize, &Input)| match self.units.get(at).filter(|_| outline == self.outline) {
            Some((old, unit))
                if Arc::ptr_eq(&old.syntax, &input.syntax) && old.with_mentions == input.with_mentions =>
            {
                unit.clone()
            }
            _ => Arc::new(lower::file(&all, sources[at], input.with_mentions)),
        };
        let units: Vec<Arc<Unit>> = inputs.par_iter().enumerate().map(unit).collect();
        let models: Vec<Unit> = library.par_iter().map(|file| lower::file(&all, file, false)).collect();
        let linked: Vec<&Unit> = models.iter().chain(units.iter().map(|unit| &**unit)).collect();
        let program = Arc::new(link::program(&all, &linked, &sources));
        let sources = units.iter().map(|unit| unit.source.clone()).collect();
        drop(all);
        *self = Self { outline, units: inputs.into_iter().zip(units).collect() };
        Compiled { program, sources }
    }
}
