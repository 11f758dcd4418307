//! What the server offers. Lines count from 0 here.

use serde_json::{Value, json};

use crate::client::{Client, URI, position, range, taking_rich_answers};
use crate::{cyclens, ring};

fn opened(capabilities: Value) -> Client {
    let mut client = Client::able(capabilities);
    assert_eq!((client.open(&ring()).len(), client.reproduced().len()), (1, 1));
    client
}

fn lenses(client: &mut Client) -> Vec<Value> {
    client.about("textDocument/codeLens", json!({})).as_array().unwrap().clone()
}

fn hints(client: &mut Client) -> Value {
    client.about("textDocument/inlayHint", json!({"range": {"start": position(0, 0), "end": position(99, 0)}}))
}

fn click(client: &mut Client, lens: usize) {
    let command = lenses(client).remove(lens)["command"].take();
    client
        .request("workspace/executeCommand", json!({"command": command["command"], "arguments": command["arguments"]}));
}

#[test]
fn the_warning_goes_when_the_closing_write_is_edited() {
    let mut client = Client::start();
    let warning = client.open(&ring()).remove(0);
    assert_eq!(
        (&warning["code"], &warning["severity"], &warning["range"]),
        (&json!("may-cycle"), &json!(2), &range(21, 2, 19))
    );
    let related = warning["relatedInformation"].as_array().unwrap().iter().map(|each| &each["location"]["range"]);
    assert_eq!(related.collect::<Vec<_>>(), [&range(15, 2, 19), &range(20, 12, 25)]);
    assert!(client.hover(21, 9).contains("- cycles: `ε ∨ next`"));

    let steps = client.reproduced().remove(0)["relatedInformation"].take();
    assert_eq!(
        [&steps[0]["message"], &steps[1]["message"]],
        ["this makes an object of the cycle", "this closes the cycle"]
    );
    let title = "never ends on input 0: next leads from the Node made at line 8 back to itself";
    assert_eq!(lenses(&mut client)[1]["command"]["title"], title);

    client.edit(2, range(15, 15, 19), "null");
    assert_eq!(client.diagnostics(2), [Value::Null; 0]);
    assert!(client.hover(21, 9).contains("- cycles: `ε`"));
    assert_eq!(lenses(&mut client)[0]["command"]["title"], "ends: n reaches no cycle");

    client.request("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_code(), Some(0));
}

#[test]
fn lenses_jump_to_the_closing_write_or_show_the_formulas() {
    let mut client = opened(json!({"window": {"showDocument": {"support": true}}}));
    click(&mut client, 1);
    assert_eq!(client.told("window/showDocument")["selection"], range(15, 2, 19));
    click(&mut client, 0);
    assert!(client.told("window/showMessage")["message"].as_str().unwrap().contains("cycles: ε ∨ next"));

    let mut client = opened(json!({}));
    click(&mut client, 1);
    assert_eq!(client.told("window/showMessage")["message"], "The cycle may be closed at line 16.");
}

#[test]
fn navigation() {
    let mut client = opened(json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}}));
    let next = position(22, 12);
    assert_eq!(
        client.about("textDocument/definition", json!({"position": next})),
        json!({"uri": URI, "range": range(2, 7, 11)})
    );
    let references =
        client.about("textDocument/references", json!({"position": next, "context": {"includeDeclaration": false}}));
    assert_eq!(references.as_array().unwrap().len(), 3);
    assert_eq!(client.about("textDocument/documentHighlight", json!({"position": next})).as_array().unwrap().len(), 4);
    assert_eq!(client.about("textDocument/documentSymbol", json!({}))[0]["children"][1]["name"], "value");
    assert_eq!(opened(json!({})).about("textDocument/documentSymbol", json!({}))[2]["containerName"], "Node");
    assert_eq!(client.about("textDocument/foldingRange", json!({}))[0], json!({"startLine": 1, "endLine": 3}));
    assert_eq!(
        client.about("textDocument/completion", json!({"position": position(22, 11)}))[0],
        json!({"label": "next", "kind": 5, "detail": "Node"})
    );
}

#[test]
fn semantic_tokens_follow_their_legend() {
    let mut client = opened(json!({}));
    let data = client.about("textDocument/semanticTokens/full", json!({}))["data"].take();
    let legend = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let tokens = data.as_array().unwrap().chunks(5).map(|each| {
        format!(
            "{} {} {} {} {}",
            each[0],
            each[1],
            each[2],
            legend[each[3].as_u64().unwrap() as usize].as_str().unwrap(),
            each[4]
        )
    });
    let first = [
        "1 6 4 class 1",
        "1 2 4 class 0",
        "0 5 4 property 1",
        "1 6 5 property 1",
        "3 0 4 class 0",
        "0 5 4 function 1",
        "0 9 1 parameter 1",
    ];
    assert_eq!(tokens.take(7).collect::<Vec<_>>(), first);
}

#[test]
fn rename_edits_every_mention_or_says_why_not() {
    let mut client = opened(json!({}));
    assert_eq!(client.about("textDocument/prepareRename", json!({"position": position(15, 3)})), range(15, 2, 6));
    let edits = client.about("textDocument/rename", json!({"position": position(15, 3), "newName": "tail"}))["changes"]
        [URI]
        .take();
    assert_eq!(
        edits,
        json!(
            [range(7, 7, 11), range(8, 15, 19), range(15, 2, 6)]
                .map(|range| json!({"range": range, "newText": "tail"}))
        )
    );
    let id = client.ask(
        "textDocument/rename",
        json!({"textDocument": {"uri": URI}, "position": position(15, 3), "newName": "head"}),
    );
    assert_eq!(client.response(id)["error"]["message"], "`head` would clash with a name that is already in use");
}

#[test]
fn a_hint_marks_the_closing_write() {
    let hint = hints(&mut opened(json!({})))[0].take();
    assert_eq!((&hint["position"], &hint["label"]), (&position(15, 20), &json!("↻ next")));
}

#[test]
fn the_heap_view_gets_the_picture_of_the_command_line() {
    let heap = opened(json!({})).about("cyclens/heap", json!({"position": position(15, 3)}));
    assert_eq!(
        (&heap["title"], &heap["nodes"][0]["cycles"], &heap["edges"][0]["kind"]),
        (&json!("ring, after line 16"), &json!("next"), &json!("reaches"))
    );
    let dot = cyclens()
        .args(["facts", "tests/cases/toy/basic/ring.toy", "--line=16", "--format=dot"])
        .output()
        .unwrap()
        .stdout;
    assert_eq!(heap["dot"].as_str().unwrap().as_bytes(), dot);
}

#[test]
fn settings_apply_at_once() {
    let mut client =
        opened(json!({"workspace": {"codeLens": {"refreshSupport": true}, "inlayHint": {"refreshSupport": true}}}));
    let configure = |client: &mut Client, section| {
        client.notify("workspace/didChangeConfiguration", json!({"settings": {"cyclens": section}}))
    };
    configure(
        &mut client,
        json!({"severity": {"may-cycle": "error"}, "lenses": {"structures": false}, "hints": {"closingWrites": false}}),
    );
    assert_eq!(client.diagnostics(1)[0]["severity"], 1);
    assert_eq!(client.reproduced()[0]["severity"], 1);
    client.told("workspace/codeLens/refresh");
    client.told("workspace/inlayHint/refresh");
    assert_eq!((lenses(&mut client).len(), hints(&mut client)), (1, json!([])));

    configure(&mut client, json!({"severity": {"may-cycle": "loud"}}));
    assert!(client.told("window/showMessage")["message"].as_str().unwrap().contains("loud"));
    assert_eq!(lenses(&mut client).len(), 1);

    configure(
        &mut client,
        json!({"severity": {"may-cycle": "off"}, "lenses": {"walks": false}, "hints": [], "other": 1}),
    );
    assert_eq!(client.diagnostics(1), [Value::Null; 0]);
    assert_eq!(lenses(&mut client)[0]["command"]["title"], "result: cycles need next");
}

#[test]
fn tracked_fields_come_at_the_start_or_on_demand() {
    let start = json!({"capabilities": taking_rich_answers(json!({"workspace": {"configuration": true}})), "initializationOptions": {"track": ["f"]}});
    let mut client = Client::with(cyclens(), start);
    client.told("workspace/configuration");
    client.open("class N { N f; N g; }\na := new N; b := new N; a.f := b;\nb.g := a;");
    assert!(client.hover(2, 0).contains("`ε ∨ f ∧ any`"));
    client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    let id = client.expect(|message| message["method"] == "workspace/configuration")["id"].take();
    client.send(json!({"jsonrpc": "2.0", "id": id, "result": [{"track": ["N.g"]}]}).to_string());
    client.diagnostics(1);
    assert!(client.hover(2, 0).contains("`ε ∨ g ∧ any`"));
}

#[test]
fn closing_or_deleting_a_file_clears_its_diagnostics() {
    let mut client = opened(json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}));
    assert_eq!(
        client.told("client/registerCapability")["registrations"][0]["method"],
        "workspace/didChangeWatchedFiles"
    );
    for (method, params) in [
        ("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": URI, "type": 3}]})),
        ("workspace/didDeleteFiles", json!({"files": [{"uri": "file:///project"}]})),
    ] {
        client.notify(method, params);
        assert_eq!(client.diagnostics(Value::Null), [Value::Null; 0]);
        client.notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": URI, "type": 1}]}));
        assert_eq!(client.diagnostics(1).len(), 1);
    }
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    assert_eq!(client.diagnostics(Value::Null), [Value::Null; 0]);
    assert_eq!(client.hover(21, 9), "");
}

#[test]
fn any_uri_will_do() {
    let mut client = Client::start();
    for uri in ["untitled:Untitled-1", "file:///my%20work/caf%C3%A9.toy", "file:///c%3A/a.toy"] {
        client.open_as(uri, &ring());
        let published = client.told("textDocument/publishDiagnostics");
        assert_eq!(
            [&published["uri"], &published["diagnostics"][0]["relatedInformation"][0]["location"]["uri"]],
            [uri; 2]
        );
        client.reproduced();
    }
}

#[test]
fn a_client_without_markdown_gets_plain_text() {
    assert!(
        opened(json!({"textDocument": {"hover": {"contentFormat": ["plaintext"]}}}))
            .hover(21, 9)
            .contains("\ncycles: ε ∨ next")
    );
}
