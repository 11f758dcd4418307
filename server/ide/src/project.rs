//! Java files, which are checked together as one program.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use cyclens_analysis::{Cancelled, Survey, SurveyCache, Walk, WalkKind};
use cyclens_ir::{MethodId, Program, SourceMap};
use cyclens_java::{Compiler, Input, Syntax};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::results::Results;
use crate::suppressions::MARKER;
use crate::witnesses::{self, Found};
use crate::words::Words;
use crate::{Checked, Options, Parsed, Text};

/// One version of a Java file.
pub struct JavaFile {
    syntax: Arc<Syntax>,
    is_open: bool,
    text: OnceLock<Text>,
}

impl JavaFile {
    /// Only a file that `is_open` has hovers, facts and pictures.
    pub fn parse(path: PathBuf, text: String, is_open: bool) -> Arc<Self> {
        Arc::new(Self { syntax: Arc::new(Syntax::parse(path, text)), is_open, text: OnceLock::new() })
    }

    pub fn path(&self) -> &Path {
        self.syntax.path()
    }

    pub fn bytes(&self) -> usize {
        self.syntax.text().len()
    }

    pub(crate) fn text(&self) -> &Text {
        self.text.get_or_init(|| Text::new(self.syntax.text()))
    }
}

/// The walks that the last search made hang. Until the next is done they stay warnings, so that none flickers.
type Reproduced = Arc<Mutex<BTreeSet<(MethodId, WalkKind)>>>;

/// Checks a set of files, version after version, and redoes only what an edit touches.
#[derive(Default)]
pub struct Project {
    compiler: Compiler,
    cache: SurveyCache,
    reproduced: Reproduced,
}

impl Project {
    /// `progress` is told how many parts of the analysis are done, and how many there are.
    pub fn check(
        &mut self,
        files: impl IntoIterator<Item = Arc<JavaFile>>,
        options: &Options,
        cancelled: &AtomicBool,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Arc<Surveyed>, Cancelled> {
        let files = files.into_iter().sorted_by(|a, b| a.path().cmp(b.path())).collect_vec();
        let inputs = files.iter().map(|file| Input { syntax: file.syntax.clone(), with_mentions: file.is_open });
        let compiled = self.compiler.compile(inputs.collect());
        let (program, sources) = (compiled.program, compiled.sources);
        let survey = Survey::new(program.clone(), &options.for_analysis(&program), &self.cache, cancelled, progress)?;
        let homes: FxHashMap<_, _> = sources
            .iter()
            .enumerate()
            .flat_map(|(at, source)| source.methods.keys().map(move |&method| (method, at)))
            .collect();
        let mut walks = BTreeMap::<usize, Vec<Walk>>::new();
        survey.walks.iter().for_each(|walk| walks.entry(homes[&walk.method]).or_default().push(walk.clone()));
        Ok(Arc::new(Surveyed {
            words: Arc::new(Words::new(program.clone())),
            program,
            files,
            sources,
            homes,
            is_preview: options.is_preview,
            walks,
            survey,
            found: OnceLock::new(),
            reproduced: self.reproduced.clone(),
        }))
    }

    /// [`Self::check`], for a caller that never cancels.
    pub fn check_once(
        files: Vec<Arc<JavaFile>>,
        options: &Options,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Arc<Surveyed> {
        Self::default().check(files, options, &AtomicBool::new(false), progress).expect("nothing can cancel it")
    }
}

/// One version of a project, with its verdicts.
pub struct Surveyed {
    program: Arc<Program>,
    words: Arc<Words>,
    /// Ordered by path.
    files: Vec<Arc<JavaFile>>,
    sources: Vec<Arc<SourceMap>>,
    /// The file that each method is in.
    homes: FxHashMap<MethodId, usize>,
    walks: BTreeMap<usize, Vec<Walk>>,
    pub(crate) is_preview: bool,
    pub(crate) survey: Survey,
    pub(crate) found: OnceLock<Found>,
    reproduced: Reproduced,
}

impl Surveyed {
    pub fn file(self: &Arc<Self>, path: &Path) -> Option<Checked> {
        Some(self.checked(self.files.binary_search_by(|file| file.path().cmp(path)).ok()?))
    }

    /// The files that have a walk, an error or a suppression, in the order of their paths.
    pub fn findings(self: &Arc<Self>) -> impl Iterator<Item = (&Path, Checked)> {
        let hung = self.found.get().into_iter().flatten().map(|((method, _), _)| method);
        let failed = self.survey.failures.keys().chain(hung).filter_map(|method| self.homes.get(method).copied());
        let is_marked = |(file, source): (&Arc<JavaFile>, &Arc<SourceMap>)| {
            !source.problems.is_empty() || !source.suppressions.is_empty() || file.syntax.text().contains(MARKER)
        };
        let broken = self.files.iter().zip(&self.sources).positions(is_marked);
        let found = self.walks.keys().copied().chain(failed).chain(broken).sorted().dedup();
        found.map(|at| (self.files[at].path(), self.checked(at)))
    }

    /// As [`Checked::search`], for all files.
    pub fn search(&self, cancelled: &AtomicBool) -> Result<(), Cancelled> {
        if self.found.get().is_none() {
            let found =
                witnesses::search(&self.program, &self.survey.walks, |method| self.survey.subjects(method), cancelled)?;
            *self.reproduced() =
                found.iter().filter(|(_, witness)| !witness.is_tangled).map(|(&walk, _)| walk).collect();
            _ = self.found.set(found);
        }
        Ok(())
    }

    pub(crate) fn reproduced(&self) -> MutexGuard<'_, BTreeSet<(MethodId, WalkKind)>> {
        self.reproduced.lock().expect("nothing panics with the lock")
    }

    /// How many slices of the program the cache could not spare.
    pub fn analysed(&self) -> usize {
        self.survey.analysed
    }

    fn checked(self: &Arc<Self>, at: usize) -> Checked {
        let (file, words) = (&self.files[at], self.words.clone());
        let (text, string) = (file.text().clone(), file.syntax.text().to_owned());
        let parsed = Parsed { text, string, program: self.program.clone(), source: self.sources[at].clone(), words };
        let walks = self.walks.get(&at).cloned().unwrap_or_default();
        Checked { parsed: Arc::new(parsed), results: Results::Part { project: self.clone(), walks } }
    }

    /// The file that `method` is in. `None` for the initialiser of a model.
    pub(crate) fn home(&self, method: MethodId) -> Option<(&JavaFile, &SourceMap)> {
        self.homes.get(&method).map(|&at| (&*self.files[at], &*self.sources[at]))
    }
}
