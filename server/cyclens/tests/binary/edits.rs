//! Random edits through the server, and the previews that a large program gets.
//!
//! `SOAK_SECONDS=600` goes on with the random ones for that long, and `SOAK_SEED=N` starts elsewhere.

use std::time::{Duration, Instant};

use fastrand::Rng;
use serde_json::{Value, json};

use crate::client::{Client, position, range};
use crate::{chain, cyclens, project, ring};

const TYPED: [&str; 16] =
    ["", "", "{", "}", "(", ";", ".next", "/*", "*/", "😀", "é", "\r", "\r\n", "\n", " while (n != null) ", "\""];

fn change(client: &mut Client, uri: &str, version: u32, range: Value, text: &str) {
    let changes = json!([{"range": range, "text": text}]);
    client.notify(
        "textDocument/didChange",
        json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": changes}),
    );
}

/// The lenses wait for the verdicts on the whole program. They are the same before the search as after.
fn safe_lenses(client: &mut Client, uri: &str) -> Vec<Value> {
    let lenses = client.request("textDocument/codeLens", json!({"textDocument": {"uri": uri}}));
    lenses
        .as_array()
        .unwrap()
        .iter()
        .filter(|lens| lens["command"]["title"].as_str().unwrap().starts_with("ends:"))
        .cloned()
        .collect()
}

/// Code that has nothing to do with the rest, and makes a program large.
fn padding() -> String {
    (0..2500)
        .map(|nth| {
            format!("class Padding{nth} {{ int aFieldWithARatherLongName; int anotherFieldWithARatherLongName; }}\n")
        })
        .collect()
}

#[test]
fn no_edit_or_question_breaks_the_server() {
    let java = [chain::MAIN, chain::NODE, &chain::fixed()].concat().replace("package", "//").replace("import", "//");
    let toy = ring().replace("last.next := head", "skip");
    let setting = |name| std::env::var(name).map_or(0, |value| value.parse().unwrap());
    let (first, end) = (setting("SOAK_SEED"), Instant::now() + Duration::from_secs(setting("SOAK_SECONDS")));
    for seed in (first..).take_while(|&seed| seed - first < 4 || Instant::now() < end) {
        println!("seed {seed}");
        let (uri, text) =
            if seed % 2 == 0 { ("file:///project/Main.java", &java) } else { ("file:///project/a.toy", &toy) };
        let text = if seed % 4 < 2 { text.clone() } else { format!("{text}{}", padding()) };
        let (mut rng, mut client) = (Rng::with_seed(seed), Client::start());
        client.open_as(uri, &text);
        let before = safe_lenses(&mut client, uri);
        assert!(!before.is_empty());
        for version in 2..40 {
            let (line, column) = (rng.u32(..30), rng.u32(..30));
            let end = position(line + rng.u32(..8) / 7, column + rng.u32(..4));
            change(
                &mut client,
                uri,
                version,
                json!({"start": position(line, column), "end": end}),
                TYPED[rng.usize(..TYPED.len())],
            );
            let at = json!({"textDocument": {"uri": uri}, "position": position(line, column), "range": range(line, 0, 99), "context": {"diagnostics": [], "triggerKind": 1}});
            let questions = [
                "textDocument/hover",
                "textDocument/inlayHint",
                "textDocument/codeAction",
                "textDocument/completion",
                "cyclens/heap",
            ];
            if rng.u8(..3) == 0 {
                client.request(questions[rng.usize(..questions.len())], at);
            }
        }
        change(&mut client, uri, 40, Value::Null, &text);
        assert_eq!(safe_lenses(&mut client, uri), before);
        let faults = client.unread.iter().filter(|message| message.to_string().contains("This is a bug"));
        assert_eq!(faults.collect::<Vec<_>>(), [&Value::Null; 0]);
    }
}

#[test]
fn in_a_large_workspace_every_answer_keeps_a_warning_from_other_files() {
    let padding = padding();
    let folder = project(&[&chain::FILES[..], &[("Padding.java", &padding)]].concat());
    let root = format!("file://{}", folder.path().display());
    let (mut client, uri) =
        (Client::with(cyclens(), json!({"capabilities": {}, "rootUri": root})), format!("{root}/app/Main.java"));
    client.open_as(&uri, chain::MAIN);
    client.expect(|message| message["params"]["version"] == 1 && message.to_string().contains("never ends"));
    for version in 2..6 {
        change(&mut client, &uri, version, range(7, 0, 0), "int more = 1;\n");
        let first = client.diagnostics(version);
        let found: Vec<_> = first.iter().map(|each| (&each["range"]["start"]["line"], &each["severity"])).collect();
        assert_eq!(found, [(&json!(6 + version), &json!(2))]);
    }
}
