//! One program among the files: a toylang file, or Java files that name each other.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

use cyclens_ir::{MethodId, Program, SourceMap};
use cyclens_termination::{Analysis, Basis, WalkKind};
use rustc_hash::FxHashMap;

use crate::file::File;
use crate::words::Words;

pub(crate) struct Lowered {
    pub program: Arc<Program>,
    pub words: Arc<Words>,
    /// Ordered by path, each with its source map.
    pub files: Vec<(Arc<File>, Arc<SourceMap>)>,
    /// The file that each method is in. The initialiser of a model has none.
    pub homes: FxHashMap<MethodId, usize>,
    basis: OnceLock<Arc<Basis>>,
}

impl Lowered {
    pub(crate) fn new(program: Arc<Program>, files: Vec<(Arc<File>, Arc<SourceMap>)>) -> Self {
        let homes =
            files.iter().enumerate().flat_map(|(at, file)| file.1.methods.keys().map(move |&method| (method, at)));
        Self {
            words: Arc::new(Words::new(program.clone())),
            homes: homes.collect(),
            program,
            files,
            basis: OnceLock::new(),
        }
    }

    pub(crate) fn basis(&self) -> Arc<Basis> {
        // Not `get_or_init`: a thread that waits inside it may take up another task that needs the same.
        self.basis.get().cloned().unwrap_or_else(|| {
            let made = Basis::new(self.program.clone());
            self.basis.get_or_init(|| made).clone()
        })
    }

    /// `None` also for main code in a program that is checked for its tests.
    pub(crate) fn position(&self, path: &Path) -> Option<usize> {
        self.files.binary_search_by(|file| file.0.path().cmp(path)).ok().filter(|&at| self.is_judged(at))
    }

    pub(crate) fn is_judged(&self, at: usize) -> bool {
        self.files[at].0.is_apart() || self.program.surroundings.as_ref().is_none_or(|all| !all.is_of_tests)
    }
}

/// The walks that the last search made hang. Until the next is done they stay warnings, so that none flickers.
pub(crate) type Reproduced = Arc<Mutex<BTreeSet<(MethodId, WalkKind)>>>;

pub(crate) struct Analysed {
    pub lowered: Arc<Lowered>,
    pub analysis: Analysis,
    pub is_preview: bool,
    pub reproduced: Reproduced,
}
