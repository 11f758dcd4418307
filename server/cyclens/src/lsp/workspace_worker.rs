//! The one worker that checks all Java files, and publishes their diagnostics.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use cyclens_ide::{Checked, Diagnostic, File, Host, Snapshot};
use tokio::task::spawn_blocking;
use tower_lsp::lsp_types::{self, MessageType, Url};

use super::capabilities::refresh;
use super::convert::Places;
use super::documents::{Documents, Job};
use super::previews::LARGE;
use super::workspace::shown;
use super::workspace_files::WorkspaceFiles;
use super::{preview_worker, progress};

/// What the worker keeps from one run to the next.
#[derive(Default)]
struct Worker {
    host: Host,
    on_disk: WorkspaceFiles,
    /// Each open document, with the revision that it was parsed at.
    open: BTreeMap<Url, (u64, Arc<File>)>,
    /// The last diagnostics for files that are not open. `None` for one that was open then.
    published: BTreeMap<PathBuf, (Url, Option<Vec<lsp_types::Diagnostic>>)>,
}

pub(super) async fn work(documents: Arc<Documents>) {
    let (mut worker, client) = (Worker::default(), documents.client.clone());
    loop {
        documents.workspace.woken.notified().await;
        let (job, abilities, shared) = (documents.next_job(), documents.abilities(), documents.clone());
        let progress = abilities.progress.then(|| progress::report(client.clone(), job, Some("Java files".to_owned())));
        let done = spawn_blocking(move || (worker.run(&shared, job), worker)).await;
        drop(progress);
        let faults;
        (faults, worker) = done.unwrap_or_else(|panic| {
            documents.java_jobs().iter().for_each(|(uri, job, _)| documents.give_up(uri, job));
            documents.workspace.pending().changed.get_or_insert_default();
            (vec![format!("it failed on the Java files. This is a bug: {panic}")], Worker::default())
        });
        if let Some(first) = faults.first() {
            let more = if faults.len() > 1 { format!(" (and {} more)", faults.len() - 1) } else { String::new() };
            client.show_message(MessageType::WARNING, format!("cyclens: {first}{more}")).await;
        }
        // An edit in one file may change the lenses of another.
        if !worker.open.is_empty() && !documents.workspace.pending().is_outdated {
            tokio::spawn(refresh(client.clone(), abilities));
        }
    }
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
        preview_worker::catch_up(documents);
        let faults = changed.map(|changed| self.on_disk.scan(&folders, &changed)).unwrap_or_default();
        let (jobs, mut parsed) = (documents.java_jobs(), std::mem::take(&mut self.open));
        for (uri, job, _) in
            jobs.iter().filter(|(_, job, is_deleted)| !is_deleted && !self.on_disk.is_excluded(&job.path))
        {
            let known = parsed.remove(uri).filter(|known| known.0 == job.revision && self.on_disk.is_current(&known.1));
            self.open.insert(
                uri.clone(),
                known.unwrap_or_else(|| {
                    (job.revision, self.on_disk.parse(job.path.to_path_buf(), job.text.to_string(), true))
                }),
            );
        }
        let all = self.on_disk.all().chain(self.open.values().map(|open| &open.1));
        let files: BTreeMap<_, _> = all.map(|file| (file.path(), file.clone())).collect();
        if files.is_empty() && jobs.is_empty() && self.published.is_empty() {
            return faults;
        }
        let size = files.values().map(|file| file.bytes()).sum();
        let checked_now: Vec<_> = self.open.keys().cloned().collect();
        let settle = |uri: &Url, job: &Job, found: &[Diagnostic]| {
            // A preview of a file that is left out would warn.
            let size = if checked_now.contains(uri) { size } else { 0 };
            documents.previews.settle(uri, (job.revision, &job.text), size, found)
        };
        let loaded = self.host.load(files.into_values());
        let mut sent = vec![None; jobs.len()];
        let mut show = |project: &Snapshot| {
            for ((uri, job, _), sent) in jobs.iter().zip(&mut sent) {
                let checked = project.file(&job.path);
                let found = checked.as_ref().map(|checked| diagnostics(documents, checked)).unwrap_or_default();
                if sent.as_ref() != Some(&found) {
                    settle(uri, job, &found);
                    documents.publish(uri, job.id, &job.text, &found);
                }
                documents.finish(uri, job, checked);
                *sent = Some(found);
            }
        };
        // In a large program the open files do not wait for the others.
        let paths: Vec<_> = jobs.iter().map(|(_, job, _)| &*job.path).filter(|_| size >= LARGE).collect();
        if let Some(Ok(first)) =
            (!paths.is_empty()).then(|| self.host.check_first(&loaded, &paths, &documents.options, &cancelled))
        {
            show(&first);
        }
        match self.host.check(&loaded, &documents.options, &cancelled, &|_, _| {}) {
            Ok(project) => {
                show(&project);
                self.publish_others(documents, &project, &jobs);
                // The search comes after the verdicts, and never delays them.
                if project.search(&cancelled).is_ok() {
                    show(&project);
                    self.publish_others(documents, &project, &jobs);
                }
            }
            // A request that waits for an outdated run gets its answer from the next one.
            Err(_) if documents.workspace.pending().is_outdated => {}
            Err(_) => {
                let unanswered = jobs.iter().zip(sent).filter(|each| each.1.is_none());
                unanswered.for_each(|((uri, job, _), _)| documents.give_up(uri, job));
            }
        }
        faults
    }

    /// For the files that are not open.
    fn publish_others(&mut self, documents: &Documents, project: &Snapshot, jobs: &[(Url, Job, bool)]) {
        let mut before = std::mem::take(&mut self.published);
        for (uri, job, _) in jobs {
            // What was said under another spelling of its name would stay beside what is said of the document.
            if let Some((old, Some(_))) = before.remove(&*job.path) {
                documents.publish_closed(old, Vec::new());
            }
            self.published.insert(job.path.to_path_buf(), (uri.clone(), None));
        }
        for (path, checked) in project.findings() {
            let Some(uri) = Url::from_file_path(path).ok().filter(|_| !self.published.contains_key(path)) else {
                continue;
            };
            let places = Places { text: checked.parsed().text(), abilities: documents.abilities() };
            let found: Vec<_> =
                diagnostics(documents, &checked).iter().map(|each| places.diagnostic(&uri, each)).collect();
            let (old, last) = before.remove(path).unwrap_or((uri.clone(), Some(Vec::new())));
            if old != uri {
                documents.publish_closed(old, Vec::new());
            }
            if last.as_ref() != Some(&found) {
                documents.publish_closed(uri.clone(), found.clone());
            }
            self.published.insert(path.to_owned(), (uri, Some(found)));
        }
        for (uri, _) in before.into_values().filter(|(_, last)| last.as_ref().is_none_or(|last| !last.is_empty())) {
            documents.publish_closed(uri, Vec::new());
        }
    }
}
