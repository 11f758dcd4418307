//! The server on a Java workspace. Lines count from 0 here.

use std::fs;
use std::path::PathBuf;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::client::{Client, position, taking_rich_answers};
use crate::{chain, cyclens, project, write};

const MAIN: &str = "app/Main.java";
const CHAINS: &str = "model/Chains.java";

/// The protocol's kinds of change to a file.
const CREATED: u8 = 1;
const CHANGED: u8 = 2;
const DELETED: u8 = 3;

struct Workspace {
    client: Client,
    folder: TempDir,
}

impl Workspace {
    fn of(files: &[(&str, &str)]) -> Self {
        let folder = project(files);
        let initialize = json!({
            "capabilities": taking_rich_answers(json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}})),
            "workspaceFolders": [{"uri": format!("file://{}", folder.path().display()), "name": "project"}],
        });
        Self { client: Client::with(cyclens(), initialize), folder }
    }

    fn path(&self, file: &str) -> PathBuf {
        self.folder.path().join(file)
    }

    fn uri(&self, file: &str) -> String {
        format!("file://{}", self.path(file).display())
    }

    fn open(&mut self, file: &str) {
        self.client.open_as(&self.uri(file), &fs::read_to_string(self.path(file)).unwrap());
    }

    fn replace(&mut self, file: &str, version: u32, text: &str) {
        let document = json!({"uri": self.uri(file), "version": version});
        let change = json!({"textDocument": document, "contentChanges": [{"text": text}]});
        self.client.notify("textDocument/didChange", change);
    }

    fn report(&mut self, file: &str, kind: u8) {
        let changes = json!([{"uri": self.uri(file), "type": kind}]);
        self.client.notify("workspace/didChangeWatchedFiles", json!({"changes": changes}));
    }

    fn save(&mut self, file: &str, text: &str, kind: u8) {
        write(&self.path(file), text);
        self.report(file, kind);
    }

    fn about(&mut self, file: &str, method: &str, mut more: Value) -> Value {
        more["textDocument"] = json!({"uri": self.uri(file)});
        self.client.request(&format!("textDocument/{method}"), more)
    }

    fn lenses(&mut self, file: &str) -> Value {
        self.about(file, "codeLens", json!({}))
    }

    fn hints(&mut self, file: &str) -> Value {
        self.about(file, "inlayHint", json!({"range": {"start": position(0, 0), "end": position(99, 0)}}))
    }

    /// Waits until `file` has a warning, which must be of a cycle and all that it has.
    fn warned(&mut self, file: &str) -> Value {
        let mut all =
            self.client.diagnostics_until(&self.uri(file), |all| all.iter().any(|each| each["severity"] == 2));
        assert_eq!(all.iter().map(|each| &each["code"]).collect::<Vec<_>>(), ["may-cycle"]);
        all.remove(0)
    }

    /// Waits until `file` has no diagnostics.
    fn cleared(&mut self, file: &str) {
        self.client.diagnostics_until(&self.uri(file), <[Value]>::is_empty);
    }
}

fn is_empty(answer: &Value) -> bool {
    answer.is_null() || *answer == json!([])
}

#[test]
fn a_closed_file_gets_diagnostics() {
    let mut workspace = Workspace::of(&chain::FILES);
    let warning = workspace.warned(MAIN);
    assert_eq!(warning["range"]["start"], position(7, 8));
    let mut related = warning["relatedInformation"].as_array().unwrap().iter().map(|each| &each["location"]);
    let chains = workspace.uri(CHAINS);
    assert!(related.any(|place| place["uri"] == chains && place["range"]["start"] == position(7, 8)), "{warning:#}");
}

#[test]
fn an_edit_changes_the_diagnostics_of_another_file() {
    let mut workspace = Workspace::of(&chain::FILES);
    workspace.open(MAIN);
    workspace.open(CHAINS);
    workspace.warned(MAIN);
    workspace.replace(CHAINS, 2, &chain::fixed());
    workspace.cleared(MAIN);
    workspace.replace(CHAINS, 3, chain::CHAINS);
    workspace.warned(MAIN);
}

#[test]
fn closing_a_file_drops_its_unsaved_edits() {
    let mut workspace = Workspace::of(&chain::FILES);
    workspace.warned(MAIN);
    workspace.open(CHAINS);
    workspace.replace(CHAINS, 2, &chain::fixed());
    workspace.cleared(MAIN);
    workspace.client.notify("textDocument/didClose", json!({"textDocument": {"uri": workspace.uri(CHAINS)}}));
    workspace.warned(MAIN);
}

#[test]
fn files_are_followed_on_disk() {
    let mut workspace = Workspace::of(&chain::FILES);
    assert!(workspace.client.told("client/registerCapability").to_string().contains("**/*.java"));
    workspace.warned(MAIN);
    workspace.save(CHAINS, &chain::fixed(), CHANGED);
    workspace.cleared(MAIN);
    workspace.save(CHAINS, chain::CHAINS, CHANGED);
    workspace.warned(MAIN);

    let copy = "app/Copy.java";
    workspace.save(copy, &chain::MAIN.replace("Main", "Copy"), CREATED);
    workspace.warned(copy);
    fs::remove_file(workspace.path(copy)).unwrap();
    workspace.report(copy, DELETED);
    workspace.cleared(copy);
}

#[test]
fn the_config_is_followed_on_disk() {
    let mut workspace = Workspace::of(&chain::FILES);
    workspace.warned(MAIN);
    workspace.save("cyclens.toml", "exclude = ['app']", CREATED);
    workspace.cleared(MAIN);
    workspace.save("cyclens.toml", "", CHANGED);
    workspace.warned(MAIN);
}

#[test]
fn syntax_errors_are_left_to_the_java_server() {
    let mut workspace = Workspace::of(&chain::FILES);
    workspace.open(MAIN);
    workspace.warned(MAIN);
    workspace.replace(MAIN, 2, "package app;\n\nclass Main {\n    int half() { return 1 +; }\n");
    assert_eq!(workspace.client.diagnostics(2), [Value::Null; 0]);
}

#[test]
fn navigation_is_left_to_the_java_server() {
    let mut workspace = Workspace::of(&chain::FILES);
    workspace.open(MAIN);
    workspace.warned(MAIN);
    assert_eq!(workspace.about(MAIN, "definition", json!({"position": position(7, 37)})), Value::Null);
    for method in ["documentSymbol", "semanticTokens/full", "foldingRange"] {
        assert_eq!(workspace.about(MAIN, method, json!({})), Value::Null, "{method}");
    }
}

#[test]
fn a_linked_structure_has_hovers_lenses_and_hints() {
    let mut workspace = Workspace::of(&chain::FILES);
    workspace.open(MAIN);
    workspace.open(CHAINS);
    workspace.warned(MAIN);
    let lenses = workspace.lenses(MAIN);
    assert!(lenses.as_array().unwrap().iter().any(|lens| lens["range"]["start"]["line"] == 7), "{lenses:#}");
    let hints = workspace.hints(CHAINS);
    assert!(hints.as_array().unwrap().iter().any(|hint| hint["position"]["line"] == 7), "{hints:#}");
    let hover = workspace.about(MAIN, "hover", json!({"position": position(7, 37)}));
    assert!(hover["contents"]["value"].as_str().unwrap().contains("- cycles: `ε ∨ next`"), "{hover:#}");
}

#[test]
fn a_class_without_links_is_free_of_clutter() {
    let text = "import java.util.List;

public class Greeter {
    private String last;

    public String greet(List<String> names) {
        StringBuilder text = new StringBuilder();
        for (String name : names) {
            last = name;
            text = text.append(name);
        }
        return text.toString();
    }
}
";
    let file = "Greeter.java";
    let mut workspace = Workspace::of(&[&chain::FILES[..], &[(file, text)]].concat());
    workspace.open(file);
    workspace.warned(MAIN);
    for answer in [workspace.lenses(file), workspace.hints(file)] {
        assert!(is_empty(&answer), "{answer:#}");
    }
    for at in [position(3, 20), position(5, 38), position(8, 13), position(8, 20), position(9, 13)] {
        assert_eq!(workspace.about(file, "hover", json!({"position": at})), Value::Null, "{at}");
    }
}
