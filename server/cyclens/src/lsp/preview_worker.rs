//! In a large program, the worker that answers an edit before the whole is checked again.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, LazyLock};

use rayon::{ThreadPool, ThreadPoolBuilder};
use tokio::task::spawn_blocking;

use super::documents::Documents;
use super::workspace::shown;

/// The shared threads are busy with the whole program.
static THREAD: LazyLock<ThreadPool> =
    LazyLock::new(|| ThreadPoolBuilder::new().num_threads(1).build().expect("threads can be started"));

fn run(documents: &Documents) {
    let (mut files, options, policy) = (documents.previews.files(), &documents.options, documents.settings().policy());
    files.retain(|uri, _| documents.job(uri).is_some());
    for (uri, (revision, preview)) in files.iter_mut() {
        let Some((job, is_java)) = documents.job(uri).filter(|(job, _)| *revision < job.revision) else { continue };
        let text = job.text.to_string();
        *revision = job.revision;
        if is_java {
            let (alone, found) = THREAD.install(|| preview.of_java(&job.path, &text, options, &policy));
            documents.preview(uri, &job, alone);
            documents.publish(uri, job.id, &job.text, &shown(found));
        } else if let Some(found) = THREAD.install(|| preview.of_toylang(&text, options, &policy)) {
            documents.publish(uri, job.id, &job.text, &found);
        }
    }
}

/// Returns once each edit so far has its preview.
pub(super) fn catch_up(documents: &Documents) {
    // The check of the whole program meets the same panic, and reports it.
    if catch_unwind(AssertUnwindSafe(|| run(documents))).is_err() {
        documents.previews.files().clear();
    }
}

pub(super) async fn work(documents: Arc<Documents>) {
    loop {
        documents.previews.woken.notified().await;
        let shared = documents.clone();
        _ = spawn_blocking(move || catch_up(&shared)).await;
    }
}
