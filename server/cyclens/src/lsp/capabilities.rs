//! What the client can do, and what the server offers.

use cyclens_ide::Unit;
use serde_json::{Value, json};
use tower_lsp::Client;
use tower_lsp::lsp_types::{ClientCapabilities, ServerCapabilities};

pub(super) const SHOW_FORMULAS: &str = "cyclens.showFormulas";
pub(super) const GO_TO_CLOSING_WRITE: &str = "cyclens.goToClosingWrite";

/// In the order of [`NameKind`](cyclens_ide::NameKind).
const TOKEN_TYPES: [&str; 6] = ["class", "property", "method", "function", "parameter", "variable"];

#[derive(Clone, Copy, Default)]
pub(super) struct Abilities {
    pub unit: Unit,
    pub plain_hovers: bool,
    pub nested_symbols: bool,
    pub related_places: bool,
    pub code_links: bool,
    pub code_actions: bool,
    pub prepared_renames: bool,
    pub progress: bool,
    pub show_document: bool,
    pub configuration: bool,
    pub watch_files: bool,
    pub refresh_lenses: bool,
    pub refresh_hints: bool,
    /// The languages that it wants served. A client may start one server for each.
    pub toylang: bool,
    pub java: bool,
}

impl Abilities {
    pub(super) fn of(client: &ClientCapabilities, options: &Value) -> Self {
        let wants = |language: &str| options["languages"].as_array().is_none_or(|all| all.contains(&language.into()));
        let client = json!(client);
        let can = |path: &str| client.pointer(path) == Some(&Value::Bool(true));
        let offers =
            |path: &str, item: &str| client.pointer(path)?.as_array().map(|items| items.contains(&item.into()));
        Self {
            unit: if offers("/general/positionEncodings", "utf-8") == Some(true) { Unit::Byte } else { Unit::Utf16 },
            plain_hovers: offers("/textDocument/hover/contentFormat", "markdown") != Some(true),
            related_places: can("/textDocument/publishDiagnostics/relatedInformation"),
            code_links: can("/textDocument/publishDiagnostics/codeDescriptionSupport"),
            code_actions: client.pointer("/textDocument/codeAction/codeActionLiteralSupport").is_some(),
            prepared_renames: can("/textDocument/rename/prepareSupport"),
            nested_symbols: can("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            progress: can("/window/workDoneProgress"),
            show_document: can("/window/showDocument/support"),
            configuration: can("/workspace/configuration"),
            watch_files: can("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refresh_lenses: can("/workspace/codeLens/refreshSupport"),
            refresh_hints: can("/workspace/inlayHint/refreshSupport"),
            toylang: wants("toylang"),
            java: wants("java"),
        }
    }

    pub(super) fn offer(self) -> ServerCapabilities {
        let mut offer = json!({
            "positionEncoding": if self.unit == Unit::Byte { "utf-8" } else { "utf-16" },
            "textDocumentSync": {"openClose": true, "change": 2},
            "hoverProvider": true,
            "codeLensProvider": {"resolveProvider": false},
            "inlayHintProvider": true,
            "codeActionProvider": if self.code_actions { json!({"codeActionKinds": ["quickfix"]}) } else { json!(false) },
            "executeCommandProvider": {"commands": [SHOW_FORMULAS, GO_TO_CLOSING_WRITE]},
            "workspace": {
                "workspaceFolders": {"supported": true, "changeNotifications": true},
                "fileOperations": {"didDelete": {"filters": [{"pattern": {"glob": "**"}}]}},
            },
        });
        // For Java, these are left to the user's Java server.
        let navigation = json!({
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": if self.prepared_renames { json!({"prepareProvider": true}) } else { json!(true) },
            "documentSymbolProvider": true,
            "completionProvider": {"triggerCharacters": ["."]},
            "foldingRangeProvider": true,
            "semanticTokensProvider": {
                "legend": {"tokenTypes": TOKEN_TYPES, "tokenModifiers": ["declaration"]},
                "full": true,
            },
        });
        for (name, value) in navigation.as_object().into_iter().flatten().filter(|_| self.toylang) {
            offer[name] = value.clone();
        }
        serde_json::from_value(offer).expect("these are the protocol's names")
    }
}

/// Has the client ask for its lenses and hints again.
pub(super) async fn refresh(client: Client, abilities: Abilities) {
    let lenses = async { abilities.refresh_lenses && client.code_lens_refresh().await.is_ok() };
    let hints = async { abilities.refresh_hints && client.inlay_hint_refresh().await.is_ok() };
    tokio::join!(lenses, hints);
}
