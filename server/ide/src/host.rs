//! The one way in: version after version of a set of files, redoing only what an edit touches.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use cyclens_java::Input;
use cyclens_termination::{Analysis, Cancelled, Memos, Scope};
use itertools::Itertools;
use rayon::prelude::*;

use crate::checked::{Checked, Parsed};
use crate::file::File;
use crate::options::Options;
use crate::program::{Analysed, Lowered, Reproduced};
use crate::snapshot::Snapshot;
use crate::text::Text;

/// The front ends of one program, which remember its last version.
#[derive(Default)]
struct Front {
    java: cyclens_java::Compiler,
    toylang: Option<cyclens_toylang::Compiler>,
}

impl Front {
    fn lower(&mut self, files: Vec<Arc<File>>) -> Lowered {
        let inputs = files.iter().map(|file| Some(Input { syntax: file.syntax.clone()?, with_mentions: file.is_open }));
        let (program, sources) = match inputs.collect() {
            Some(inputs) => {
                let compiled = self.java.compile(inputs);
                (compiled.program, compiled.sources)
            }
            None => {
                let compiled = self.toylang.get_or_insert_default().compile(&files[0].string());
                (compiled.program, vec![Arc::new(compiled.source)])
            }
        };
        Lowered::new(program, files.into_iter().zip(sources).collect())
    }
}

#[derive(Default)]
pub struct Host {
    /// By the first file that each program is checked for.
    fronts: BTreeMap<PathBuf, Front>,
    memos: Memos,
    reproduced: Reproduced,
}

fn programs_of(java: Vec<Arc<File>>) -> Vec<Vec<Arc<File>>> {
    let groups = cyclens_java::partition(&java.iter().filter_map(|file| file.syntax.as_deref()).collect_vec());
    groups.into_iter().map(|group| group.into_iter().map(|at| java[at].clone()).collect()).collect()
}

/// One version of the files, with their names resolved.
pub struct Loaded(Vec<Arc<Lowered>>);

impl Loaded {
    pub fn file(&self, path: &Path) -> Option<Arc<Parsed>> {
        self.0.iter().find_map(|lowered| Some(Arc::new(Parsed::new(lowered, lowered.position(path)?))))
    }
}

impl Host {
    /// Each toylang file is a program. Java files that do not name each other are separate programs too, so unrelated
    /// code can change no verdict. Nor can tests: main code is judged in a program without them.
    pub fn load(&mut self, files: impl IntoIterator<Item = Arc<File>>) -> Loaded {
        let span = tracing::info_span!("lowering", programs = tracing::field::Empty).entered();
        let files = files.into_iter().sorted_by(|a, b| a.path().cmp(b.path()));
        let (java, toylang): (Vec<_>, Vec<_>) = files.partition(|file| file.syntax.is_some());
        let is_apart = |file: &Arc<File>| file.is_apart();
        let main = programs_of(java.iter().filter(|file| !is_apart(file)).cloned().collect());
        let tests = java.iter().any(is_apart).then(|| programs_of(java)).into_iter().flatten();
        let groups = main.into_iter().chain(tests.filter(|files| files.iter().any(is_apart)));
        let groups = toylang.into_iter().map(|file| vec![file]).chain(groups);
        let name =
            |files: &[Arc<File>]| files.iter().find(|file| is_apart(file)).unwrap_or(&files[0]).path().to_owned();
        let groups = groups.map(|files| (self.fronts.remove(&name(&files)).unwrap_or_default(), files)).collect_vec();
        span.record("programs", groups.len());
        let lower = |(mut front, files): (Front, Vec<Arc<File>>)| {
            let (path, lowered) = (name(&files), front.lower(files));
            ((path, front), Arc::new(lowered))
        };
        let programs;
        (self.fronts, programs) = groups.into_par_iter().with_max_len(1).map(lower).unzip();
        Loaded(programs)
    }

    /// `progress` is told how many parts of the analysis are done, and how many there are so far.
    pub fn check(
        &self,
        loaded: &Loaded,
        options: &Options,
        cancelled: &AtomicBool,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Snapshot, Cancelled> {
        let (done, total) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let analyse = |lowered: &Arc<Lowered>| {
            let count = |own: usize, all: usize| {
                total.fetch_add(if own == 1 { all } else { 0 }, Relaxed);
                progress(done.fetch_add(1, Relaxed) + 1, total.load(Relaxed));
            };
            self.analyse(lowered, &Scope::All, options, cancelled, &count)
        };
        let programs = loaded.0.par_iter().with_max_len(1).map(analyse).collect::<Result<_, _>>()?;
        Ok(Snapshot { programs, slices_analysed: self.memos.age() })
    }

    /// Judges only the walks in the files at `paths`, though in the whole of their programs.
    ///
    /// Walks over the same links share a slice, so one may get another proof, or another reason, than from [`Self::check`].
    pub fn check_first(
        &self,
        loaded: &Loaded,
        paths: &[&Path],
        options: &Options,
        cancelled: &AtomicBool,
    ) -> Result<Snapshot, Cancelled> {
        let analyse = |lowered: &Arc<Lowered>| {
            let files = paths.iter().filter_map(|path| lowered.position(path)).collect_vec();
            let scope = Scope::Only(files.iter().flat_map(|&at| lowered.files[at].1.methods.keys().copied()).collect());
            (!files.is_empty()).then(|| self.analyse(lowered, &scope, options, cancelled, &|_, _| {}))
        };
        let programs = loaded.0.par_iter().with_max_len(1).filter_map(analyse).collect::<Result<_, _>>()?;
        Ok(Snapshot { programs, slices_analysed: 0 })
    }

    fn analyse(
        &self,
        lowered: &Arc<Lowered>,
        scope: &Scope,
        options: &Options,
        cancelled: &AtomicBool,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Arc<Analysed>, Cancelled> {
        (!cancelled.load(Relaxed)).then_some(()).ok_or(Cancelled)?;
        let analysis = Analysis::new(
            lowered.basis(),
            scope,
            &options.for_analysis(&lowered.program),
            &self.memos,
            cancelled,
            progress,
        )?;
        let (lowered, is_preview, reproduced) = (lowered.clone(), options.is_preview, self.reproduced.clone());
        Ok(Arc::new(Analysed { lowered, analysis, is_preview, reproduced }))
    }

    /// Both steps, for a caller that never cancels.
    pub fn check_files(&mut self, files: impl IntoIterator<Item = Arc<File>>, options: &Options) -> Snapshot {
        let loaded = self.load(files);
        self.check(&loaded, options, &AtomicBool::new(false), &|_, _| {}).expect("nothing can cancel it")
    }

    /// The same, for one file by itself.
    pub fn check_file(&mut self, file: Arc<File>, options: &Options) -> Checked {
        self.check_files([file.clone()], options).file(file.path()).expect("it was given this file")
    }

    /// The same, for toylang that is in no file.
    pub fn check_text(&mut self, text: Text, options: &Options) -> Checked {
        self.check_file(File::toylang(PathBuf::new(), text), options)
    }

    /// Only the first step, for such a text.
    pub fn parse_text(&mut self, text: Text) -> Arc<Parsed> {
        self.load([File::toylang(PathBuf::new(), text)]).file(Path::new("")).expect("it was given this file")
    }
}
