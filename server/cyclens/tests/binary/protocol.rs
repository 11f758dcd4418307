//! What the protocol asks of a server, beside its answers.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::client::{Client, URI, position, range};
use crate::{cyclens, project, ring, write};

const STUCK: &str =
    "public class A { A next; public int size() { int c = 0; for (A at = this; at != null; ) c++; return c; } }";
const MOVING: &str = "public class A { A next; public int size() { return 0; } }";

fn uri(path: &Path) -> String {
    format!("file://{}", path.display())
}

/// The client watches no files.
fn serving(root: &Path) -> Client {
    Client::with(cyclens(), json!({"capabilities": {}, "rootUri": uri(root)}))
}

#[test]
fn a_client_gets_only_what_it_has_offered_to_take() {
    let mut client = Client::with(cyclens(), json!({"capabilities": {}}));
    assert_eq!([&client.capabilities["codeActionProvider"], &client.capabilities["renameProvider"]], [false, true]);
    let warning = client.open(&ring()).remove(0);
    assert_eq!([&warning["relatedInformation"], &warning["codeDescription"]], [&Value::Null; 2]);
    let ask = json!({"range": warning["range"], "context": {"diagnostics": []}});
    assert_eq!(client.about("textDocument/codeAction", ask), Value::Null);
    assert_eq!(
        client.about("textDocument/hover", json!({"position": position(21, 9)}))["contents"]["kind"],
        "plaintext"
    );
}

#[test]
fn a_code_links_to_its_explanation() {
    let (cache, mut command) = (project(&[]), cyclens());
    command.env("XDG_CACHE_HOME", cache.path());
    let capabilities = json!({"textDocument": {"publishDiagnostics": {"codeDescriptionSupport": true}}});
    let warning = Client::with(command, json!({"capabilities": capabilities})).open(&ring()).remove(0);
    let page = warning["codeDescription"]["href"].as_str().unwrap().strip_prefix("file://").unwrap();
    assert!(Path::new(page).starts_with(cache.path()));
    assert!(fs::read_to_string(page).unwrap().starts_with("# may-cycle\n\n"));
}

#[test]
fn the_settings_are_asked_for_at_the_start() {
    for (answer, severity) in [(json!({"severity": {"may-cycle": "error"}}), 1), (Value::Null, 4), (json!({}), 4)] {
        let capabilities = json!({"workspace": {"configuration": true}});
        let options = json!({"severity": {"may-cycle": "hint"}});
        let mut client =
            Client::with(cyclens(), json!({"capabilities": capabilities, "initializationOptions": options}));
        let id = client.expect(|message| message["method"] == "workspace/configuration")["id"].take();
        client.send(json!({"jsonrpc": "2.0", "id": id, "result": [answer]}).to_string());
        client.open_as(URI, &ring());
        client.reproduced();
        client.edit(2, range(0, 0, 0), " ");
        assert_eq!(client.diagnostics(2)[0]["severity"], severity, "{answer}");
    }
}

#[test]
#[cfg(unix)]
fn the_server_ends_with_its_editor() {
    let mut editor = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
    let mut client = Client::with(cyclens(), json!({"capabilities": {}, "processId": editor.id()}));
    assert_eq!(client.open(&ring()).len(), 1);
    drop(editor.stdin.take());
    editor.wait().unwrap();
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn changes_on_disk_are_seen_without_the_client() {
    let folder = project(&[("A.java", STUCK)]);
    let (mut client, file) = (serving(folder.path()), folder.path().join("A.java"));
    client.diagnostics_until(&uri(&file), |found| found.len() == 1);
    write(&file, MOVING);
    client.diagnostics_until(&uri(&file), <[_]>::is_empty);
    let other = folder.path().join("new/B.java");
    write(&other, &STUCK.replace('A', "B"));
    client.diagnostics_until(&uri(&other), |found| found.len() == 1);
    write(&folder.path().join("cyclens.toml"), "exclude = ['new']");
    client.diagnostics_until(&uri(&other), <[_]>::is_empty);
}

#[test]
#[cfg(unix)]
fn a_file_is_one_however_it_is_spelt() {
    let folder = project(&[("real/A.java", STUCK)]);
    let [real, link] = ["real", "link"].map(|name| folder.path().join(name));
    std::os::unix::fs::symlink(&real, &link).unwrap();
    let spelt = uri(&real).replace("/real", "/re%61l") + "/A.java";
    for (root, opened) in [(&link, uri(&real.join("A.java"))), (&real, uri(&link.join("A.java"))), (&real, spelt)] {
        let (mut client, on_disk) = (serving(root), uri(&root.join("A.java")));
        client.diagnostics_until(&on_disk, |found| found.len() == 1);
        client.open_as(&opened, MOVING);
        client.diagnostics_until(&on_disk, <[_]>::is_empty);
        client.notify("textDocument/didClose", json!({"textDocument": {"uri": opened}}));
        client.diagnostics_until(&on_disk, |found| found.len() == 1);
    }
}

#[test]
fn an_excluded_file_stays_quiet_when_it_is_opened() {
    let folder =
        project(&[("cyclens.toml", "exclude = ['old']"), ("old/A.java", STUCK), ("B.java", &STUCK.replace('A', "B"))]);
    let mut client = serving(folder.path());
    let [excluded, other] = ["old/A.java", "B.java"].map(|name| uri(&folder.path().join(name)));
    client.diagnostics_until(&other, |found| found.len() == 1);
    client.open_as(&excluded, STUCK);
    assert_eq!(client.diagnostics_until(&excluded, |_| true), [Value::Null; 0]);
}
