//! In a large program, a worker that answers an edit before the whole is checked again.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

use cyclens_ide::{Diagnostic, Preview};
use rayon::{ThreadPool, ThreadPoolBuilder};
use tokio::sync::Notify;
use tokio::task::spawn_blocking;
use tower_lsp::lsp_types::Url;

use super::documents::{Documents, Job};
use super::workspace::{path_of, shown};

/// A program with fewer bytes than this is as quick to check as a whole.
const LARGE: usize = 200_000;

/// The shared threads are busy with the whole program.
static THREAD: LazyLock<ThreadPool> =
    LazyLock::new(|| ThreadPoolBuilder::new().num_threads(1).build().expect("threads can be started"));

#[derive(Default)]
pub(super) struct Previews {
    /// Each with the revision that it is at.
    files: Mutex<BTreeMap<Url, (u64, Preview)>>,
    pub woken: Notify,
}

impl Previews {
    fn files(&self) -> MutexGuard<'_, BTreeMap<Url, (u64, Preview)>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes the diagnostics of `job` from a program of this `size`. It must come before they are published, so
    /// that no preview of that text follows them.
    pub(super) fn settle(&self, uri: &Url, job: &Job, size: usize, diagnostics: &[Diagnostic]) {
        let mut files = self.files();
        if size < LARGE {
            files.remove(uri);
        } else if files.get(uri).is_none_or(|known| known.0 <= job.revision) {
            let (revision, preview) = files.entry(uri.clone()).or_default();
            *revision = job.revision;
            preview.settle(&job.text.to_string(), diagnostics);
        }
    }

    fn run(&self, documents: &Documents) {
        let (mut files, options, policy) = (self.files(), &documents.options, documents.settings().policy());
        files.retain(|uri, _| documents.job(uri).is_some());
        for (uri, (revision, preview)) in files.iter_mut() {
            let Some((job, is_java)) = documents.job(uri).filter(|(job, _)| *revision < job.revision) else { continue };
            let text = job.text.to_string();
            *revision = job.revision;
            if is_java {
                let (alone, found) = THREAD.install(|| preview.of_java(&path_of(uri), &text, options, &policy));
                documents.preview(uri, &job, alone);
                documents.publish(uri, job.id, &job.text, &shown(found));
            } else if let Some(found) = THREAD.install(|| preview.of_toylang(&text, options, &policy)) {
                documents.publish(uri, job.id, &job.text, &found);
            }
        }
    }

    /// Returns once each edit so far has its preview.
    pub(super) fn catch_up(&self, documents: &Documents) {
        // The check of the whole program meets the same panic, and reports it.
        if catch_unwind(AssertUnwindSafe(|| self.run(documents))).is_err() {
            self.files().clear();
        }
    }

    pub(super) async fn work(documents: Arc<Documents>) {
        loop {
            documents.previews.woken.notified().await;
            let shared = documents.clone();
            _ = spawn_blocking(move || shared.previews.catch_up(&shared)).await;
        }
    }
}
