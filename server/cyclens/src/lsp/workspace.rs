//! The folders of the workspace, and what its worker is to do next.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard};

use cyclens_ide::Diagnostic;
use tokio::sync::Notify;

use tower_lsp::lsp_types::{ProgressToken, Url};

use super::progress;

/// What the worker is to do next.
#[derive(Default)]
pub(super) struct Pending {
    pub folders: Vec<PathBuf>,
    /// The files that are known to have changed. `None` if the disk need not be looked at.
    pub changed: Option<BTreeSet<PathBuf>>,
    /// The run in progress, and its flag.
    pub running: (u64, Arc<AtomicBool>),
    pub is_outdated: bool,
}

#[derive(Default)]
pub(super) struct Workspace {
    pending: Mutex<Pending>,
    pub woken: Notify,
}

/// Without links, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let existing =
        path.ancestors().find_map(|above| Some(above.canonicalize().ok()?.join(path.strip_prefix(above).ok()?)));
    existing.map_or_else(|| path.to_owned(), |path| path.components().collect())
}

impl Workspace {
    /// The one name of a file: below a folder as the client spells that, however the file itself is spelt. A document
    /// without a file still needs a name of its own.
    pub(super) fn path_of(&self, uri: &Url) -> PathBuf {
        let Ok(path) = uri.to_file_path() else { return uri.as_str().into() };
        let (folders, real) = (self.pending().folders.clone(), resolved(&path));
        let respelt = |folder: &PathBuf| Some(folder.join(real.strip_prefix(resolved(folder)).ok()?));
        folders.iter().find_map(respelt).unwrap_or(path)
    }

    pub(super) fn pending(&self) -> MutexGuard<'_, Pending> {
        self.pending.lock().expect("nothing panics with the lock")
    }

    /// Drops the run in progress, and starts another.
    pub(super) fn wake(&self) {
        let mut pending = self.pending();
        pending.is_outdated = true;
        pending.running.1.store(true, Relaxed);
        self.woken.notify_one();
    }

    /// Something on disk has changed.
    pub(super) fn touch(&self, path: Option<PathBuf>) {
        self.pending().changed.get_or_insert_default().extend(path);
        self.wake();
    }

    pub(super) fn change_folders(&self, added: impl IntoIterator<Item = Url>, removed: &[Url]) {
        let folders = &mut self.pending().folders;
        folders.retain(|folder| removed.iter().all(|gone| gone.to_file_path().as_ref() != Ok(folder)));
        folders.extend(added.into_iter().filter_map(|uri| uri.to_file_path().ok()));
    }

    pub(super) fn cancel(&self, token: &ProgressToken) {
        let (job, cancelled) = &self.pending().running;
        cancelled.fetch_or(progress::token(*job) == *token, Relaxed);
    }
}

/// The user's Java server reports the syntax errors.
pub(super) fn shown(mut all: Vec<Diagnostic>) -> Vec<Diagnostic> {
    all.retain(|diagnostic| diagnostic.code != "syntax-error");
    all
}
