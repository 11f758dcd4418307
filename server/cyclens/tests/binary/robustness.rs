//! The server does not die, hang or drift.

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::client::{Client, URI, position, range};
use crate::{cyclens, ring};

/// Far more analysis than any test waits for: many methods, each with dozens of variables in one tangle.
fn heavy() -> String {
    let fields = ["a", "b", "c", "d", "e", "f"];
    let step = |at: usize| {
        format!(
            "v{} := v{}.{}; v{}.{} := v{};\n",
            at % 40,
            at * 7 % 40,
            fields[at % 6],
            at * 3 % 40,
            fields[at % 5],
            at * 11 % 40
        )
    };
    let params: Vec<String> = (0..40).map(|at| format!("N v{at}")).collect();
    let body =
        format!("({}) {{ while (v0 != null) {{ {} }} }}\n", params.join(","), (1..80).map(step).collect::<String>());
    format!(
        "class N {{ N a; N b; N c; N d; N e; N f; }}\n{}",
        (0..150).map(|at| format!("void m{at}{body}")).collect::<String>()
    )
}

fn assert_serves(client: &mut Client) {
    assert!(client.hover(21, 9).contains("ε ∨ next"));
}

#[test]
fn a_burst_of_edits_is_applied_in_order() {
    let (mut client, mut version) = (Client::start(), 1);
    client.open("");
    for (line, text) in ring().split_inclusive('\n').enumerate() {
        for (column, typed) in text.char_indices() {
            version += 1;
            client.edit(version, range(line as u32, column as u32, column as u32), &typed.to_string());
        }
    }
    assert_eq!(client.diagnostics(version), Client::start().open(&ring()));
    let versions: Vec<u64> = client.unread.iter().filter_map(|message| message["params"]["version"].as_u64()).collect();
    assert!(versions.is_sorted() && versions.iter().all(|&earlier| earlier < version.into()));
}

#[test]
fn positions_survive_emoji_and_every_line_ending() {
    let source =
        "class N { N f; }\r\n/* 😀\u{2028}é */ n := new N;\r/* 😀 */ n.f := n;\n/* 😀 */ while (n != null) n := n.f;";
    for (encodings, emoji) in [(json!(["utf-16"]), 2), (json!(["utf-8", "utf-16"]), 4)] {
        let mut client = Client::able(json!({"general": {"positionEncodings": encodings}}));
        assert_eq!(client.capabilities["positionEncoding"], encodings[0]);
        let warning = client.open(source).remove(0);
        assert_eq!(warning["range"], range(3, 7 + emoji, 24 + emoji));
        assert_eq!(warning["relatedInformation"][0]["location"]["range"], range(2, 7 + emoji, 15 + emoji));
        client.edit(2, range(2, 14 + emoji, 15 + emoji), "null");
        assert_eq!(client.diagnostics(2), [Value::Null; 0]);
    }
}

#[test]
fn a_range_beyond_the_end_means_the_end() {
    let mut client = Client::start();
    client.open("x := 1;\ny := 2;");
    client.edit(2, range(0, 99, 100), " z := a;");
    client.edit(3, range(u32::MAX, 5, u32::MAX), " z := b;");
    assert_eq!(
        client.diagnostics(3).iter().map(|each| &each["range"]).collect::<Vec<_>>(),
        [&range(0, 13, 14), &range(1, 13, 14)]
    );
    assert_eq!(client.hover(u32::MAX, u32::MAX), "");
}

#[test]
fn a_bad_frame_gets_an_error_and_the_server_goes_on() {
    let mut client = Client::start();
    client.open(&ring());
    let oversized = [b"Content-Length: 70000000\r\n\r\n".as_slice(), &vec![b'x'; 70_000_000]].concat();
    let frames: [(&[u8], i32); 7] = [
        (b"Content-Length: 5\r\n\r\n{oops", -32700),
        (b"Content-Length: 2\r\n\r\n\xff\xfe", -32700),
        (b"Content-Length: many\r\n\r\n{}", -32700),
        (b"Content-Length: 0\r\n\r\n", -32700),
        (b"Content-Length: 99999999999\r\n\r\n", -32700),
        (&oversized, -32700),
        (b"noise\r\n\r\ncontent-length: 3\r\nContent-Type: anything\r\n\r\n[1]", -32600),
    ];
    for (frame, code) in frames {
        client.write(frame);
        assert_eq!(client.expect(|message| message["error"].is_object())["error"]["code"], code);
        assert_serves(&mut client);
    }
    for (method, params, code) in
        [("textDocument/hover", json!({"position": 1}), -32602), ("no/such", json!({}), -32601)]
    {
        let id = client.ask(method, params);
        assert_eq!(client.response(id)["error"]["code"], code);
    }
}

#[test]
fn half_an_emoji_keeps_its_width() {
    let mut client = Client::start();
    let open = json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument":
        {"uri": URI, "languageId": "toylang", "version": 1, "text": "/*HALF*/x := y;"}}});
    client.send(open.to_string().replace("HALF", "\\ud83d"));
    assert_eq!(client.diagnostics(1)[0]["range"], range(0, 10, 11));
}

#[test]
#[cfg_attr(not(debug_assertions), ignore = "only a debug build can be made to panic")]
fn a_panic_in_one_method_is_reported_and_the_rest_stands() {
    let mut command = cyclens();
    command.env("CYCLENS_SABOTAGE", "other").stderr(Stdio::null());
    let mut client = Client::with(command, json!({"capabilities": {}}));
    let diagnostics = client.open(&(ring() + "void other() { n := new Node; while (n != null) n := n.next; }"));
    assert_eq!(diagnostics.iter().map(|each| &each["code"]).collect::<Vec<_>>(), ["may-cycle", "internal-error"]);
    assert_eq!(diagnostics[1]["range"], range(25, 5, 10));
    assert!(
        client.about("textDocument/codeLens", json!({}))[2]["command"]["title"]
            .as_str()
            .unwrap()
            .starts_with("not proved")
    );
    assert_serves(&mut client);
}

#[test]
fn a_file_that_is_not_open_has_no_answers() {
    let mut client = Client::start();
    client.edit(2, range(0, 0, 0), "x");
    for method in
        ["hover", "codeLens", "definition", "completion", "documentSymbol", "foldingRange", "semanticTokens/full"]
    {
        assert_eq!(client.about(&format!("textDocument/{method}"), json!({"position": position(0, 0)})), Value::Null);
    }
}

#[test]
fn a_long_analysis_reports_progress_blocks_nothing_and_can_be_cancelled() {
    let mut client = Client::able(json!({"window": {"workDoneProgress": true}}));
    client.open_as(URI, &heavy());
    assert_eq!(client.about("textDocument/definition", json!({"position": position(1, 8)}))["range"], range(0, 6, 7));
    let lenses = [(); 8].map(|()| client.ask("textDocument/codeLens", json!({"textDocument": {"uri": URI}})));
    let begun = client.told("$/progress");
    assert_eq!((&begun["value"]["kind"], &begun["value"]["cancellable"]), (&json!("begin"), &json!(true)));
    assert_eq!(client.hover(1, 10), "cyclens is still analysing this file.");

    client.notify("$/cancelRequest", json!({"id": lenses[0]}));
    assert_eq!(client.response(lenses[0])["error"]["code"], -32800);
    client.notify("window/workDoneProgress/cancel", json!({"token": begun["token"]}));
    assert_eq!(client.told("$/progress")["value"]["kind"], "end");
    assert_eq!(client.response(lenses[1])["result"], Value::Null);
}

#[test]
fn an_edit_drops_the_work_on_the_old_version() {
    let mut client = Client::able(json!({"window": {"workDoneProgress": true}}));
    client.open_as(URI, &heavy());
    client.told("$/progress");
    let outdated = client.ask("textDocument/codeLens", json!({"textDocument": {"uri": URI}}));
    client.edit(2, Value::Null, &ring());
    assert_eq!(client.diagnostics(2).len(), 1);
    assert_eq!(client.response(outdated)["error"]["code"], -32801);
    assert!(client.unread.iter().all(|message| message["params"]["version"] != 1));
}

#[test]
fn exit_without_shutdown_fails_though_input_stays_open() {
    let mut client = Client::start();
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn the_server_ends_when_the_client_vanishes() {
    let mut client = Client::start();
    client.open_as(URI, &heavy());
    client.ask("textDocument/codeLens", json!({"textDocument": {"uri": URI}}));
    client.write(b"Content-Length: 100\r\n\r\n{");
    client.input = None;
    assert_eq!(client.exit_code(), Some(1));

    // This time its input stays open, and nobody reads its output.
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut server = cyclens().arg("lsp").stdin(Stdio::piped()).stdout(writer).spawn().unwrap();
    let mut input = server.stdin.take().unwrap();
    input.write_all(b"Content-Length: 1\r\n\r\n?").unwrap();
    assert_eq!(server.wait().unwrap().code(), Some(1));
}
