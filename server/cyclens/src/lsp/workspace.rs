//! The Java files of the workspace and the open Java documents, which one worker checks as one program.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard};

use cyclens_ide::{Checked, Diagnostic, JavaFile, Project, Surveyed};
use tokio::sync::Notify;
use tokio::task::spawn_blocking;
use tower_lsp::lsp_types::{self, MessageType, ProgressToken, Url};

use super::convert::Places;
use super::documents::{Documents, Job};
use super::progress;
use super::workspace_files::WorkspaceFiles;

/// What the worker is to do next.
#[derive(Default)]
struct Pending {
    folders: Vec<PathBuf>,
    /// The files that are known to have changed. `None` if the disk need not be looked at.
    changed: Option<BTreeSet<PathBuf>>,
    /// The run in progress, and its flag.
    running: (u64, Arc<AtomicBool>),
    is_outdated: bool,
}

#[derive(Default)]
pub(super) struct Workspace {
    pending: Mutex<Pending>,
    woken: Notify,
}

/// What the worker keeps from one run to the next.
#[derive(Default)]
struct Worker {
    project: Project,
    on_disk: WorkspaceFiles,
    /// Each open document, with the revision that it was parsed at.
    open: BTreeMap<Url, (u64, Arc<JavaFile>)>,
    /// The last diagnostics for files that are not open. `None` for one that was open then.
    published: BTreeMap<PathBuf, (Url, Option<Vec<lsp_types::Diagnostic>>)>,
}

/// A document without a file still needs a name of its own.
pub(super) fn path_of(uri: &Url) -> PathBuf {
    uri.to_file_path().unwrap_or_else(|()| uri.as_str().into())
}

impl Workspace {
    fn pending(&self) -> MutexGuard<'_, Pending> {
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
        folders.retain(|folder| removed.iter().all(|gone| path_of(gone) != *folder));
        folders.extend(added.into_iter().filter_map(|uri| uri.to_file_path().ok()));
    }

    pub(super) fn cancel(&self, token: &ProgressToken) {
        let (job, cancelled) = &self.pending().running;
        cancelled.fetch_or(progress::token(*job) == *token, Relaxed);
    }

    pub(super) async fn work(documents: Arc<Documents>) {
        let (mut worker, client) = (Worker::default(), documents.client.clone());
        loop {
            documents.workspace.woken.notified().await;
            let (job, abilities, shared) = (documents.next_job(), documents.abilities(), documents.clone());
            let progress =
                abilities.progress.then(|| progress::report(client.clone(), job, Some("Java files".to_owned())));
            let done = spawn_blocking(move || (worker.run(&shared, job), worker)).await;
            drop(progress);
            let faults;
            (faults, worker) = done.unwrap_or_else(|panic| {
                documents.java_jobs().iter().for_each(|(uri, job, _)| documents.finish(uri, job, None, &[]));
                documents.workspace.pending().changed.get_or_insert_default();
                (vec![format!("it failed on the Java files. This is a bug: {panic}")], Worker::default())
            });
            if let Some(first) = faults.first() {
                let more = if faults.len() > 1 { format!(" (and {} more)", faults.len() - 1) } else { String::new() };
                client.show_message(MessageType::WARNING, format!("cyclens: {first}{more}")).await;
            }
            // An edit in one file may change the lenses of another.
            if !worker.open.is_empty() && !documents.workspace.pending().is_outdated {
                tokio::spawn(super::server::refresh(client.clone(), abilities));
            }
        }
    }
}

/// The user's Java server reports the syntax errors.
pub(super) fn shown(mut all: Vec<Diagnostic>) -> Vec<Diagnostic> {
    all.retain(|diagnostic| diagnostic.code != "syntax-error");
    all
}

fn diagnostics(documents: &Documents, checked: &Checked) -> Vec<Diagnostic> {
    shown(checked.diagnostics(&documents.settings().policy()))
}

impl Worker {
    /// Gives what to tell the user of files that cannot be read.
    fn run(&mut self, documents: &Documents, job: u64) -> Vec<String> {
        let (folders, changed, cancelled) = {
            let mut pending = documents.workspace.pending();
            (pending.running, pending.is_outdated) = ((job, Arc::default()), false);
            (pending.folders.clone(), pending.changed.take(), pending.running.1.clone())
        };
        // The check of the whole takes every core, and would slow the preview down.
        documents.previews.catch_up(documents);
        let faults = changed.map(|changed| self.on_disk.scan(&folders, &changed)).unwrap_or_default();
        let (jobs, mut parsed) = (documents.java_jobs(), std::mem::take(&mut self.open));
        for (uri, job, _) in jobs.iter().filter(|(.., is_deleted)| !is_deleted) {
            let known = parsed.remove(uri).filter(|known| known.0 == job.revision);
            self.open.insert(
                uri.clone(),
                known.unwrap_or_else(|| (job.revision, JavaFile::parse(path_of(uri), job.text.to_string(), true))),
            );
        }
        let all = self.on_disk.all().chain(self.open.values().map(|open| &open.1));
        let files: BTreeMap<_, _> = all.map(|file| (file.path(), file.clone())).collect();
        if files.is_empty() && jobs.is_empty() && self.published.is_empty() {
            return faults;
        }
        let size = files.values().map(|file| file.bytes()).sum();
        let settle = |uri, job, found: &[Diagnostic]| documents.previews.settle(uri, job, size, found);
        match self.project.check(files.into_values(), &documents.options, &cancelled, &|_, _| {}) {
            Ok(project) => {
                let checked = |uri| project.file(&path_of(uri));
                let found = |uri| checked(uri).map(|checked| diagnostics(documents, &checked)).unwrap_or_default();
                let first: Vec<_> = jobs.iter().map(|(uri, ..)| found(uri)).collect();
                for ((uri, job, _), found) in jobs.iter().zip(&first) {
                    settle(uri, job, found);
                    documents.finish(uri, job, checked(uri), found);
                }
                self.publish_others(documents, &project, &jobs);
                // The search comes after the verdicts, and never delays them.
                if project.search(&cancelled).is_ok() {
                    for ((uri, job, _), first) in jobs.iter().zip(first) {
                        if let Some(found) = Some(found(uri)).filter(|found| *found != first) {
                            settle(uri, job, &found);
                            documents.publish(uri, job.id, &job.text, &found);
                        }
                    }
                    self.publish_others(documents, &project, &jobs);
                }
            }
            // A request that waits for an outdated run gets its answer from the next one.
            Err(_) if documents.workspace.pending().is_outdated => {}
            Err(_) => jobs.iter().for_each(|(uri, job, _)| documents.finish(uri, job, None, &[])),
        }
        faults
    }

    /// For the files that are not open.
    fn publish_others(&mut self, documents: &Documents, project: &Arc<Surveyed>, jobs: &[(Url, Job, bool)]) {
        let mut before = std::mem::take(&mut self.published);
        for (uri, ..) in jobs {
            before.remove(&path_of(uri));
            self.published.insert(path_of(uri), (uri.clone(), None));
        }
        for (path, checked) in project.findings() {
            let Some(uri) = Url::from_file_path(path).ok().filter(|_| !self.published.contains_key(path)) else {
                continue;
            };
            let places = Places { text: checked.parsed().text(), unit: documents.abilities().unit };
            let found: Vec<_> =
                diagnostics(documents, &checked).iter().map(|each| places.diagnostic(&uri, each)).collect();
            if before.remove(path).map_or(Some(Vec::new()), |last| last.1).as_ref() != Some(&found) {
                documents.publish_closed(uri.clone(), found.clone());
            }
            self.published.insert(path.to_owned(), (uri, Some(found)));
        }
        for (uri, _) in before.into_values().filter(|(_, last)| last.as_ref().is_none_or(|last| !last.is_empty())) {
            documents.publish_closed(uri, Vec::new());
        }
    }
}
