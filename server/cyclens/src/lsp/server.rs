//! The handlers. Each waits for the results that it needs, and works on them off the main thread.

use std::sync::Arc;
use std::time::Duration;

use cyclens_ide::{Checked, LombokConfig, Options, Parsed};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::capabilities::{Abilities, GO_TO_CLOSING_WRITE, SHOW_FORMULAS, refresh};
use super::convert::{self, Places};
use super::documents::Documents;
use super::settings::{SECTION, Settings};
use super::{preview_worker, progress, watch, workspace_worker};
use crate::files::{Config, Language};

/// After this long a hover says that it is not ready, instead of keeping the user waiting.
const HOVER_PATIENCE: Duration = Duration::from_secs(1);

/// The protocol's code for a valid request that cannot be carried out.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(super) struct Server {
    documents: Arc<Documents>,
}

async fn off_thread<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(|_| Error::internal_error())
}

impl Server {
    pub(super) fn new(client: Client, options: Options) -> Self {
        let documents = Documents::new(client, options);
        tokio::spawn(workspace_worker::work(documents.clone()));
        tokio::spawn(preview_worker::work(documents.clone()));
        Self { documents }
    }

    async fn on_parsed<T: Send + 'static>(
        &self,
        uri: Url,
        answer: impl FnOnce(&Parsed, Places, &Url) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let (parsed, abilities) = (self.documents.parsed(&uri).await?, self.documents.abilities());
        off_thread(move || parsed.and_then(|parsed| answer(&parsed, Places { text: parsed.text(), abilities }, &uri)))
            .await
    }

    async fn on_checked<T: Send + 'static>(
        &self,
        uri: Url,
        answer: impl FnOnce(&Checked, Places, &Url) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let (checked, abilities) = (self.documents.checked(&uri).await?, self.documents.abilities());
        off_thread(move || {
            checked.and_then(|checked| answer(&checked, Places { text: checked.parsed().text(), abilities }, &uri))
        })
        .await
    }

    /// A file or a folder has changed on disk. A build makes many that do not matter.
    fn notice(&self, uri: &Url) {
        let Ok(path) = uri.to_file_path() else { return };
        let is_hidden = path.components().any(|part| part.as_os_str() == ".git");
        let is_known = [Config::FILE, LombokConfig::FILE, ".gitignore"].iter().any(|name| path.ends_with(name))
            || Language::of(&path) == Some(Language::Java);
        // What is gone may have been a folder.
        if !is_hidden && (is_known || !path.is_file()) && path.extension().is_none_or(|extension| extension != "class")
        {
            self.documents.workspace.touch(Some(self.documents.workspace.path_of(uri)));
        }
    }

    pub(super) async fn heap(&self, at: TextDocumentPositionParams) -> Result<Option<Value>> {
        self.on_checked(at.text_document.uri, move |checked, places, _| {
            checked.picture(places.offset(at.position)).as_ref().map(convert::picture)
        })
        .await
    }

    pub(super) async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.documents.cancel(&params.token);
    }

    async fn go_to_closing_write(&self, from: Url, at: Position) -> Result<()> {
        let find = move |checked: &Checked, places: Places, uri: &Url| {
            Some(places.note(uri, &checked.closing_write_of(places.offset(at))?))
        };
        let Some(Location { uri, range: write }) = self.on_checked(from.clone(), find).await? else { return Ok(()) };
        let client = self.documents.client.clone();
        if self.documents.abilities().show_document {
            let params = ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: Some(write) };
            // In a task of its own: tower-lsp panics on the answer to a request whose handler was cancelled.
            tokio::spawn(async move { client.show_document(params).await });
        } else {
            let file =
                progress::file_name(&uri).filter(|_| uri != from).map(|name| format!(" of {name}")).unwrap_or_default();
            client
                .show_message(
                    MessageType::INFO,
                    format!("The cycle may be closed at line {}{file}.", write.start.line + 1),
                )
                .await;
        }
        Ok(())
    }

    async fn show_formulas(&self, uri: Url, at: Position) -> Result<()> {
        if let Some(hover) = self.on_checked(uri, move |checked, places, _| checked.hover(places.offset(at))).await? {
            self.documents.client.show_message(MessageType::INFO, hover.plain_text()).await;
        }
        Ok(())
    }
}

/// Applies the content of the settings' section. If it is not valid, says so and keeps the old settings.
fn configure(documents: &Documents, section: Value) {
    let (client, abilities) = (documents.client.clone(), documents.abilities());
    let changed = Settings::read(section).map(|settings| documents.configure(settings));
    tokio::spawn(async move {
        match changed {
            Err(error) => {
                client.show_message(MessageType::WARNING, format!("The cyclens settings are ignored: {error}")).await
            }
            Ok(true) => refresh(client, abilities).await,
            Ok(false) => {}
        }
    });
}

/// Asks the client for the settings. At the start, an answer without any leaves the options of `initialize` in force.
fn fetch_settings(documents: &Arc<Documents>, is_first: bool) {
    let (documents, item) =
        (documents.clone(), ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) });
    if documents.abilities().configuration {
        tokio::spawn(async move {
            let sections = documents.client.configuration(vec![item]).await.into_iter().flatten();
            let is_news = |section: &Value| !is_first || section.as_object().is_some_and(|keys| !keys.is_empty());
            sections.filter(is_news).for_each(|section| configure(&documents, section));
        });
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        params.process_id.into_iter().for_each(watch::editor);
        let options = params.initialization_options.unwrap_or_default();
        let abilities = Abilities::of(&params.capabilities, &options);
        configure(&self.documents, options);
        _ = self.documents.abilities.set(abilities);
        let folders = params.workspace_folders.map(|all| all.into_iter().map(|folder| folder.uri).collect());
        let folders =
            folders.filter(|all: &Vec<Url>| !all.is_empty()).unwrap_or_else(|| params.root_uri.into_iter().collect());
        self.documents.workspace.change_folders(folders.into_iter().filter(|_| abilities.java), &[]);
        let server_info =
            Some(ServerInfo { name: "cyclens".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) });
        Ok(InitializeResult { capabilities: abilities.offer(), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        fetch_settings(&self.documents, true);
        let Abilities { watch_files, java, .. } = self.documents.abilities();
        self.documents.workspace.touch(None);
        if java && !watch_files {
            tokio::spawn(watch::disk(self.documents.clone()));
        } else if watch_files {
            let (client, method) = (self.documents.client.clone(), "workspace/didChangeWatchedFiles".to_owned());
            let mut watchers = vec![json!({"globPattern": "**/*.toy", "kind": WatchKind::Create | WatchKind::Delete})];
            if java {
                watchers.extend(
                    ["*.java", Config::FILE, LombokConfig::FILE, ".gitignore"]
                        .map(|name| json!({"globPattern": format!("**/{name}")})),
                );
                // A folder that is moved or deleted is reported without its files.
                watchers.push(json!({"globPattern": "**", "kind": WatchKind::Create | WatchKind::Delete}));
            }
            let register_options = Some(json!({"watchers": watchers}));
            tokio::spawn(async move {
                client.register_capability(vec![Registration { id: method.clone(), method, register_options }]).await
            });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        if let Some(section) = params.settings.get(SECTION) {
            configure(&self.documents, section.clone());
        } else {
            fetch_settings(&self.documents, false);
        }
    }

    async fn did_open(&self, DidOpenTextDocumentParams { text_document: document }: DidOpenTextDocumentParams) {
        let is_java =
            document.language_id == "java" || Language::of(document.uri.path().as_ref()) == Some(Language::Java);
        self.documents.open(document.uri, document.version, &document.text, is_java);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.documents.edit(&params.text_document.uri, params.text_document.version, params.content_changes);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.documents.close(params.text_document.uri);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        for change in params.changes {
            match change.typ {
                FileChangeType::DELETED => self.documents.delete(&change.uri),
                _ => self.documents.restore(&change.uri),
            }
            self.notice(&change.uri);
        }
    }

    async fn did_delete_files(&self, params: DeleteFilesParams) {
        params.files.iter().filter_map(|file| file.uri.parse().ok()).for_each(|uri| {
            self.documents.delete(&uri);
            self.notice(&uri);
        });
    }

    async fn did_change_workspace_folders(
        &self,
        DidChangeWorkspaceFoldersParams { event }: DidChangeWorkspaceFoldersParams,
    ) {
        let [added, removed] =
            [event.added, event.removed].map(|all| all.into_iter().map(|folder| folder.uri).collect::<Vec<_>>());
        self.documents
            .workspace
            .change_folders(added.into_iter().filter(|_| self.documents.abilities().java), &removed);
        self.documents.workspace.touch(None);
    }

    async fn hover(&self, HoverParams { text_document_position_params: at, .. }: HoverParams) -> Result<Option<Hover>> {
        let abilities = self.documents.abilities();
        let hover = async {
            let Some(checked) = self.documents.previewed(&at.text_document.uri).await? else { return Ok(None) };
            off_thread(move || {
                let places = Places { text: checked.parsed().text(), abilities };
                Some(places.hover(&checked.hover(places.offset(at.position))?))
            })
            .await
        };
        tokio::time::timeout(HOVER_PATIENCE, hover).await.unwrap_or_else(|_| {
            let busy = MarkupContent {
                kind: MarkupKind::PlainText,
                value: "cyclens is still analysing this file.".to_owned(),
            };
            Ok(Some(Hover { contents: HoverContents::Markup(busy), range: None }))
        })
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let settings = self.documents.settings();
        self.on_checked(params.text_document.uri, move |checked, places, uri| {
            let shown = checked.lenses().into_iter().filter(|lens| settings.shows_lens(lens.kind));
            Some(shown.map(|lens| places.lens(uri, lens)).collect())
        })
        .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        let shown = self.documents.settings().shows_hints();
        self.on_checked(params.text_document.uri, move |checked, places, _| {
            let visible = places.offset(params.range.start)..=places.offset(params.range.end);
            let hints = checked.hints().into_iter().filter(|hint| shown && visible.contains(&hint.offset));
            Some(hints.map(|hint| places.hint(hint)).collect())
        })
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let (policy, lines) = (self.documents.settings().policy(), params.range.start.line..=params.range.end.line);
        let is_wanted = |kind: &CodeActionKind| [CodeActionKind::EMPTY, CodeActionKind::QUICKFIX].contains(kind);
        if !self.documents.abilities().code_actions
            || params.context.only.is_some_and(|kinds| !kinds.iter().any(is_wanted))
        {
            return Ok(None);
        }
        self.on_checked(params.text_document.uri, move |checked, places, uri| {
            let is_here = |range: Range| range.start.line <= *lines.end() && *lines.start() <= range.end.line;
            let here = checked.diagnostics(&policy).into_iter().filter(|each| is_here(places.range(each.span)));
            let actions = |each| checked.fixes(&each).into_iter().map(move |fix| places.fix(uri, &each, fix));
            Some(here.flat_map(actions).collect())
        })
        .await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let (uri, at) = serde_json::from_value(params.arguments.into())
            .map_err(|_| Error::invalid_params("the arguments are a document's URI and a position"))?;
        match params.command.as_str() {
            GO_TO_CLOSING_WRITE => self.go_to_closing_write(uri, at).await?,
            SHOW_FORMULAS => self.show_formulas(uri, at).await?,
            other => return Err(Error::invalid_params(format!("there is no command `{other}`"))),
        }
        Ok(None)
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        let at = params.text_document_position_params;
        self.on_parsed(at.text_document.uri, move |parsed, places, uri| {
            Some(places.location(uri, parsed.definition(places.offset(at.position))?).into())
        })
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let (at, with_definition) = (params.text_document_position, params.context.include_declaration);
        self.on_parsed(at.text_document.uri, move |parsed, places, uri| {
            let found = parsed
                .references(places.offset(at.position))
                .into_iter()
                .filter(|each| with_definition || !each.defines);
            Some(found.map(|each| places.location(uri, each.span)).collect())
        })
        .await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        let at = params.text_document_position_params;
        self.on_parsed(at.text_document.uri, move |parsed, places, _| {
            let found = parsed.references(places.offset(at.position)).into_iter();
            Some(found.map(|each| DocumentHighlight { range: places.range(each.span), kind: None }).collect())
        })
        .await
    }

    async fn prepare_rename(&self, at: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.on_parsed(at.text_document.uri, move |parsed, places, _| {
            Some(PrepareRenameResponse::Range(places.range(parsed.renamable(places.offset(at.position))?)))
        })
        .await
    }

    async fn rename(
        &self,
        RenameParams { text_document_position: at, new_name, .. }: RenameParams,
    ) -> Result<Option<WorkspaceEdit>> {
        let renamed = self.on_parsed(at.text_document.uri, move |parsed, places, uri| {
            let edit = |span| TextEdit::new(places.range(span), new_name.clone());
            let spans = parsed.rename(places.offset(at.position), &new_name);
            Some(spans.map(|spans| WorkspaceEdit::new([(uri.clone(), spans.into_iter().map(edit).collect())].into())))
        });
        renamed.await?.transpose().map_err(|why| Error { code: REQUEST_FAILED, message: why.into(), data: None })
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        let nested = self.documents.abilities().nested_symbols;
        self.on_parsed(params.text_document.uri, move |parsed, places, uri| {
            let outline = parsed.outline().into_iter();
            Some(if nested {
                DocumentSymbolResponse::Nested(outline.map(|each| places.nested_symbol(each)).collect())
            } else {
                DocumentSymbolResponse::Flat(outline.flat_map(|each| places.flat_symbols(uri, &each)).collect())
            })
        })
        .await
    }

    async fn completion(
        &self,
        CompletionParams { text_document_position: at, .. }: CompletionParams,
    ) -> Result<Option<CompletionResponse>> {
        self.on_parsed(at.text_document.uri, move |parsed, places, _| {
            Some(CompletionResponse::Array(
                parsed.completions(places.offset(at.position)).into_iter().map(convert::completion).collect(),
            ))
        })
        .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.on_parsed(params.text_document.uri, |parsed, places, _| {
            Some(parsed.folds().into_iter().filter_map(|fold| places.fold(fold)).collect())
        })
        .await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        self.on_parsed(params.text_document.uri, |parsed, places, _| Some(places.tokens(parsed.tokens()).into())).await
    }
}
