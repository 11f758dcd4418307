//! Reads the files that some paths stand for, and checks them.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use cyclens_ide::{File, Host, Snapshot, Text};
use itertools::Itertools;
use rayon::prelude::*;

use super::progress::Progress;
use crate::files::{self, Language, Project, Unreadable};

pub(super) struct Outcome {
    /// How many were read.
    pub files: usize,
    pub snapshot: &'static Snapshot,
    pub unreadable: Vec<Unreadable>,
}

/// `path` itself or, for a folder, the sources in it.
fn sources(path: &Path) -> Vec<Result<PathBuf, Unreadable>> {
    match if path.is_dir() { files::find(path) } else { vec![Ok(path.to_owned())] } {
        none if none.is_empty() => {
            vec![Err((path.to_owned(), format!("there is no .java or .toy file to check in {}", path.display())))]
        }
        found => found,
    }
}

/// A file that two paths lead to goes by the first. The `open` one gets its formulas.
pub(super) fn read(paths: &[PathBuf], open: Option<&Path>, progress: &Progress) -> (Vec<Arc<File>>, Vec<Unreadable>) {
    let span = tracing::info_span!("parsing", files = tracing::field::Empty).entered();

    let found = paths.iter().flat_map(|path| sources(path));
    let found = found.unique_by(|each| each.as_deref().map(files::identity).map_err(Clone::clone)).collect_vec();
    let (done, total) = (AtomicUsize::new(0), found.len());
    let project = Project::new(found.iter().flatten());
    let read = |path: Result<PathBuf, Unreadable>| {
        let path = path?;
        let text = files::read(&path).map_err(|message| (path.clone(), message))?;
        progress.show("Reading files", done.fetch_add(1, Relaxed) + 1, total);
        Ok(match Language::of(&path) {
            Some(Language::Java) => {
                let is_open = open == Some(&path);
                File::java_in(project.surroundings(&path, &text), path, text, is_open)
            }
            _ => File::toylang(path, Text::new(&text)),
        })
    };
    let (read, unreadable): (Vec<_>, Vec<Unreadable>) =
        found.into_par_iter().map(read).collect::<Vec<_>>().into_iter().partition_result();
    let unreadable = unreadable.into_iter().chain(project.faults()).unique().collect();
    span.record("files", read.len());
    (read, unreadable)
}

pub(super) fn check(paths: &[PathBuf]) -> Outcome {
    let progress = Progress::new();
    let (read, unreadable) = read(paths, None, &progress);
    let (files, never) = (read.len(), AtomicBool::new(false));
    // The process is about to end, and freeing a large program piece by piece takes long.
    let host = Box::leak(Box::new(Host::default()));
    let loaded = host.load(read);
    let snapshot = host
        .check(&loaded, &crate::options(), &never, &|done, total| progress.show("Analysing structures", done, total));
    let snapshot = Box::leak(Box::new(snapshot.expect("nothing can cancel it")));
    _ = snapshot.search(&never);
    Outcome { files, snapshot, unreadable }
}
