//! The open documents, each with a worker that keeps its results up to date.
//!
//! An edit takes effect before its handler first waits, so edits keep their order. It also cancels the
//! job in progress: the worker only ever goes on with the newest. All Java documents share the worker of
//! the [`Workspace`].

use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

use cyclens_ide::{Checked, Diagnostic, File, Host, Options, Parsed, Text};
use dashmap::DashMap;
use tokio::sync::{mpsc, watch};
use tokio::task::spawn_blocking;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::{MessageType, ProgressToken, PublishDiagnosticsParams, TextDocumentContentChangeEvent, Url};

use super::capabilities::{Abilities, refresh};
use super::convert::{self, Places};
use super::previews::Previews;
use super::progress;
use super::settings::Settings;
use super::workspace::Workspace;

#[derive(Clone)]
pub(super) struct Job {
    pub id: u64,
    /// The id of the first job with this text.
    pub revision: u64,
    version: i32,
    /// See [`Workspace::path_of`].
    pub path: Arc<Path>,
    pub text: Text,
    cancelled: Arc<AtomicBool>,
}

/// What the worker has for one job. A stage that is done may still hold nothing: it was cancelled, or it failed.
#[derive(Clone, Default)]
struct Results {
    job: u64,
    revision: u64,
    parsed: Option<Arc<Parsed>>,
    /// A Java file by itself, until it is `checked`.
    preview: Option<Arc<Checked>>,
    checked: Option<Option<Arc<Checked>>>,
}

struct Document {
    job: watch::Sender<Job>,
    results: watch::Receiver<Results>,
    /// Its file is gone, and it has not been edited since.
    deleted: bool,
    /// For a Java document: where the workspace puts its results.
    java: Option<watch::Sender<Results>>,
}

pub(super) struct Documents {
    pub client: Client,
    pub abilities: OnceLock<Abilities>,
    settings: Mutex<Arc<Settings>>,
    pub options: Options,
    pub workspace: Workspace,
    pub previews: Previews,
    open: DashMap<Url, Document>,
    jobs: AtomicU64,
    /// One queue, filled while the document is locked, so that old diagnostics never follow newer ones.
    outbox: mpsc::UnboundedSender<PublishDiagnosticsParams>,
}

impl Documents {
    pub(super) fn new(client: Client, options: Options) -> Arc<Self> {
        let ((outbox, mut queue), sender) = (mpsc::unbounded_channel(), client.clone());
        tokio::spawn(async move {
            while let Some(diagnostics) = queue.recv().await {
                sender.send_notification::<PublishDiagnostics>(diagnostics).await;
            }
        });
        let (abilities, settings, workspace, previews, open, jobs) = Default::default();
        Arc::new(Self { client, abilities, settings, options, workspace, previews, open, jobs, outbox })
    }

    pub(super) fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    pub(super) fn settings(&self) -> Arc<Settings> {
        self.settings.lock().expect("nothing panics with the lock").clone()
    }

    /// Returns whether they changed.
    pub(super) fn configure(&self, settings: Settings) -> bool {
        let changed = *self.settings() != settings;
        if changed {
            *self.settings.lock().expect("nothing panics with the lock") = Arc::new(settings);
            self.open.iter().for_each(|document| self.restart(&document, |_| {}));
            self.workspace.wake();
        }
        changed
    }

    pub(super) fn next_job(&self) -> u64 {
        self.jobs.fetch_add(1, Relaxed) + 1
    }

    fn restart(&self, document: &Document, change: impl FnOnce(&mut Job)) {
        document.job.send_modify(|job| {
            std::mem::take(&mut job.cancelled).store(true, Relaxed);
            job.id = self.next_job();
            change(job);
        });
        self.previews.woken.notify_one();
        if document.java.is_some() {
            self.workspace.wake();
        }
    }

    pub(super) fn open(self: &Arc<Self>, uri: Url, version: i32, text: &str, is_java: bool) {
        let (id, path) = (self.next_job(), self.workspace.path_of(&uri).into());
        let (job, jobs) =
            watch::channel(Job { id, revision: id, version, path, text: Text::new(text), cancelled: Arc::default() });
        let (sender, results) = watch::channel(Results::default());
        let java = is_java.then(|| sender.clone());
        if let Some(replaced) = self.open.insert(uri.clone(), Document { job, results, deleted: false, java }) {
            replaced.job.borrow().cancelled.store(true, Relaxed);
        }
        if is_java {
            self.workspace.wake();
        } else {
            tokio::spawn(self.clone().work(uri, jobs, sender));
        }
    }

    pub(super) fn edit(&self, uri: &Url, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        let Some(mut document) = self.open.get_mut(uri) else { return };
        document.deleted = false;
        self.restart(&document, |job| {
            (job.revision, job.version) = (job.id, version);
            for change in changes {
                match change.range {
                    Some(range) => {
                        let range = convert::position(range.start)..convert::position(range.end);
                        job.text.replace(range, &change.text, self.abilities().unit);
                    }
                    None => job.text = Text::new(&change.text),
                }
            }
        });
    }

    pub(super) fn close(&self, uri: Url) {
        if let Some((_, document)) = self.open.remove(&uri) {
            document.job.borrow().cancelled.store(true, Relaxed);
            if document.java.is_some() {
                // Its file takes its place, if it is in the workspace.
                return self
                    .workspace
                    .touch(uri.to_file_path().is_ok().then(|| document.job.borrow().path.to_path_buf()));
            }
        }
        _ = self.outbox.send(PublishDiagnosticsParams::new(uri, Vec::new(), None));
    }

    /// `gone` is a file or a folder. An editor may keep the document open, and it is checked again when edited.
    pub(super) fn delete(&self, gone: &Url) {
        let gone = self.workspace.path_of(gone);
        for mut document in self.open.iter_mut().filter(|each| each.job.borrow().path.starts_with(&gone)) {
            document.deleted = true;
            _ = self.outbox.send(PublishDiagnosticsParams::new(document.key().clone(), Vec::new(), None));
        }
    }

    /// A file is back, as after a switch of branches.
    pub(super) fn restore(&self, uri: &Url) {
        let path = self.workspace.path_of(uri);
        for mut document in self.open.iter_mut().filter(|each| each.deleted && *each.job.borrow().path == path) {
            document.deleted = false;
            self.restart(&document, |_| {});
        }
    }

    pub(super) fn cancel(&self, token: &ProgressToken) {
        for document in &self.open {
            let job = document.job.borrow();
            job.cancelled.fetch_or(progress::token(job.id) == *token, Relaxed);
        }
        self.workspace.cancel(token);
    }

    /// The newest job of a document, and whether it is Java.
    pub(super) fn job(&self, uri: &Url) -> Option<(Job, bool)> {
        self.open.get(uri).map(|document| (document.job.borrow().clone(), document.java.is_some()))
    }

    /// The open Java documents, each with whether its file is gone.
    pub(super) fn java_jobs(&self) -> Vec<(Url, Job, bool)> {
        let documents = self.open.iter().filter(|document| document.java.is_some());
        documents.map(|document| (document.key().clone(), document.job.borrow().clone(), document.deleted)).collect()
    }

    /// Ends the `job` of a Java document without a result.
    pub(super) fn give_up(&self, uri: &Url, job: &Job) {
        self.publish(uri, job.id, &job.text, &[]);
        self.finish(uri, job, None);
    }

    /// Lets the requests on a Java document that wait for `job` use what is `checked`.
    pub(super) fn finish(&self, uri: &Url, job: &Job, checked: Option<Checked>) {
        if let Some(results) = self.open.get(uri).and_then(|document| document.java.clone()) {
            let done = Results {
                job: job.id,
                revision: job.revision,
                checked: Some(checked.map(Arc::new)),
                ..Results::default()
            };
            // A newer text may have its preview by now.
            results.send_if_modified(|known| {
                known.revision <= done.revision && {
                    *known = done;
                    true
                }
            });
        }
    }

    /// Lets hovers on a Java document use its file `alone`, until `job` is done.
    pub(super) fn preview(&self, uri: &Url, job: &Job, alone: Checked) {
        if let Some(results) = self.open.get(uri).and_then(|document| document.java.clone()) {
            let preview = Some(Arc::new(alone));
            results.send_replace(Results { job: job.id, revision: job.revision, preview, ..Results::default() });
        }
    }

    /// For a file that is not open.
    pub(super) fn publish_closed(&self, uri: Url, diagnostics: Vec<tower_lsp::lsp_types::Diagnostic>) {
        if !self.open.contains_key(&uri) {
            _ = self.outbox.send(PublishDiagnosticsParams::new(uri, diagnostics, None));
        }
    }

    /// The document as it is now, with its names resolved. `None` if it is not open, or is Java.
    pub(super) async fn parsed(&self, uri: &Url) -> Result<Option<Arc<Parsed>>> {
        if self.open.get(uri).is_some_and(|document| document.java.is_some()) {
            return Ok(None);
        }
        Ok(self.results(uri, |_| true).await?.parsed)
    }

    /// The document as it is now, analysed. `None` if it is not open, or if the user cancelled.
    pub(super) async fn checked(&self, uri: &Url) -> Result<Option<Arc<Checked>>> {
        Ok(self.results(uri, |results| results.checked.is_some()).await?.checked.flatten())
    }

    /// As [`Self::checked`], but a preview will do.
    pub(super) async fn previewed(&self, uri: &Url) -> Result<Option<Arc<Checked>>> {
        let results = self.results(uri, |results| results.checked.is_some() || results.preview.is_some()).await?;
        Ok(results.checked.flatten().or(results.preview))
    }

    async fn results(&self, uri: &Url, ready: impl Fn(&Results) -> bool) -> Result<Results> {
        let asked = self.open.get(uri).map(|document| (document.job.borrow().clone(), document.results.clone()));
        let Some((job, mut results)) = asked else { return Ok(Results::default()) };
        match results
            .wait_for(|results| results.revision > job.revision || (results.job >= job.id && ready(results)))
            .await
        {
            // The request's positions are in a text that is gone.
            Ok(results) if results.revision > job.revision => Err(Error::content_modified()),
            Ok(results) => Ok(results.clone()),
            Err(_closed) => Ok(Results::default()),
        }
    }

    async fn work(self: Arc<Self>, uri: Url, mut jobs: watch::Receiver<Job>, results: watch::Sender<Results>) {
        let mut host = Host::default();
        jobs.mark_changed();
        while jobs.changed().await.is_ok() {
            let job = jobs.borrow_and_update().clone();
            let (id, revision) = (job.id, job.revision);
            let _progress =
                self.abilities().progress.then(|| progress::report(self.client.clone(), id, progress::file_name(&uri)));
            let (this, document, results_so_far) = (self.clone(), uri.clone(), results.clone());
            let done = spawn_blocking(move || {
                this.run(&document, &job, &mut host, &results_so_far);
                host
            });
            host = match done.await {
                Ok(host) => host,
                Err(panic) => {
                    results.send_replace(Results {
                        job: id,
                        revision,
                        parsed: None,
                        preview: None,
                        checked: Some(None),
                    });
                    self.publish(&uri, id, &Text::default(), &[]);
                    self.client
                        .show_message(MessageType::ERROR, format!("cyclens failed on {uri}. This is a bug: {panic}"))
                        .await;
                    Host::default()
                }
            };
        }
    }

    fn run(&self, uri: &Url, job: &Job, host: &mut Host, results: &watch::Sender<Results>) {
        let (path, settings) = (job.path.to_path_buf(), self.settings());
        let loaded = host.load([File::toylang(path.clone(), job.text.clone())]);
        let parsed = loaded.file(&path).expect("it was given this file");
        results.send_replace(Results {
            job: job.id,
            revision: job.revision,
            parsed: Some(parsed.clone()),
            preview: None,
            checked: None,
        });
        let options = Options { track: settings.track.clone(), ..self.options.clone() };
        let checked = host
            .check(&loaded, &options, &job.cancelled, &|_, _| {})
            .ok()
            .and_then(|all| all.file(&path))
            .map(Arc::new);
        let diagnostics =
            checked.as_ref().map_or_else(|| parsed.errors(), |checked| checked.diagnostics(&settings.policy()));
        let publish = |diagnostics: &[Diagnostic]| {
            if self.job(uri).is_some_and(|(newest, _)| newest.id == job.id) {
                self.previews.settle(uri, (job.revision, &job.text), job.text.bytes(), diagnostics);
            }
            self.publish(uri, job.id, &job.text, diagnostics)
        };
        // A request that waits for an outdated job gets its answer from the next one.
        if publish(&diagnostics) || checked.is_some() {
            results.send_modify(|results| results.checked = Some(checked.clone()));
        }
        // The search comes after the verdicts, and never delays them.
        let searched = checked
            .filter(|checked| checked.search(&job.cancelled).is_ok())
            .map(|checked| checked.diagnostics(&settings.policy()));
        if searched.is_some_and(|searched| searched != diagnostics && publish(&searched)) {
            tokio::spawn(refresh(self.client.clone(), self.abilities()));
        }
    }

    /// Returns whether `job` is still the newest.
    pub(super) fn publish(&self, uri: &Url, job: u64, text: &Text, diagnostics: &[Diagnostic]) -> bool {
        let places = Places { text, abilities: self.abilities() };
        let diagnostics = diagnostics.iter().map(|diagnostic| places.diagnostic(uri, diagnostic)).collect();
        let Some(document) = self.open.get(uri).filter(|document| document.job.borrow().id == job) else {
            return false;
        };
        if !document.deleted {
            _ = self.outbox.send(PublishDiagnosticsParams::new(
                uri.clone(),
                diagnostics,
                Some(document.job.borrow().version),
            ));
        }
        true
    }
}
