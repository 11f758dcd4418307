//! A small LSP client over the server's standard streams.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

pub(crate) const URI: &str = "file:///project/ring.toy";

/// Only a server that hangs takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) struct Client {
    pub server: Child,
    pub input: Option<ChildStdin>,
    output: Receiver<Value>,
    /// Received, and not yet expected.
    pub unread: Vec<Value>,
    pub capabilities: Value,
    requests: u64,
}

pub(crate) fn position(line: u32, character: u32) -> Value {
    json!({"line": line, "character": character})
}

pub(crate) fn range(line: u32, start: u32, end: u32) -> Value {
    json!({"start": position(line, start), "end": position(line, end)})
}

/// Adds to `capabilities` what they do not speak of.
pub(crate) fn taking_rich_answers(mut capabilities: Value) -> Value {
    for (feature, offer) in [
        ("hover", json!({"contentFormat": ["markdown"]})),
        ("publishDiagnostics", json!({"relatedInformation": true})),
        ("codeAction", json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}})),
        ("rename", json!({"prepareSupport": true})),
    ] {
        let own = &mut capabilities["textDocument"][feature];
        if own.is_null() {
            *own = offer;
        }
    }
    capabilities
}

impl Client {
    /// A client that takes rich answers, and does nothing for the server.
    pub(crate) fn start() -> Self {
        Self::able(json!({}))
    }

    pub(crate) fn able(capabilities: Value) -> Self {
        Self::with(crate::cyclens(), json!({"capabilities": taking_rich_answers(capabilities)}))
    }

    pub(crate) fn with(mut command: Command, initialize: Value) -> Self {
        let mut server = command.args(["lsp", "--stdio"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut stdout, (sender, output)) = (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| frame(&mut stdout)).try_for_each(|message| sender.send(message))
        });
        let mut client = Self {
            input: server.stdin.take(),
            server,
            output,
            unread: Vec::new(),
            capabilities: Value::Null,
            requests: 0,
        };
        client.capabilities = client.request("initialize", initialize)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub(crate) fn send(&mut self, body: impl AsRef<[u8]>) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.as_ref().len()).as_bytes(), body.as_ref()].concat());
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Sends a request, and returns its id.
    pub(crate) fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.requests += 1;
        self.send(json!({"jsonrpc": "2.0", "id": self.requests, "method": method, "params": params}).to_string());
        self.requests
    }

    pub(crate) fn response(&mut self, id: u64) -> Value {
        self.expect(|message| message["id"] == id && message["method"].is_null())
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let mut response = self.response(id);
        assert_eq!(response["error"], Value::Null, "{method}");
        response["result"].take()
    }

    /// A request about [`URI`], with the members of `more`.
    pub(crate) fn about(&mut self, method: &str, mut more: Value) -> Value {
        more["textDocument"] = json!({"uri": URI});
        self.request(method, more)
    }

    pub(crate) fn hover(&mut self, line: u32, character: u32) -> String {
        let hover = self.about("textDocument/hover", json!({"position": position(line, character)}));
        hover["contents"]["value"].as_str().unwrap_or_default().to_owned()
    }

    /// The first message that is `wanted`. Requests from the server are granted on the way.
    pub(crate) fn expect(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(at) = self.unread.iter().position(&wanted) {
                return self.unread.remove(at);
            }
            let message =
                self.output.recv_timeout(PATIENCE).unwrap_or_else(|error| panic!("{error}, after {:#?}", self.unread));
            if message["method"].is_string()
                && !message["id"].is_null()
                && message["method"] != "workspace/configuration"
            {
                self.send(json!({"jsonrpc": "2.0", "id": message["id"], "result": null}).to_string());
            }
            self.unread.push(message);
        }
    }

    pub(crate) fn told(&mut self, method: &str) -> Value {
        self.expect(|message| message["method"] == method)["params"].take()
    }

    /// The next diagnostics for this version. `Null` is for those that belong to none.
    pub(crate) fn diagnostics(&mut self, version: impl Into<Value>) -> Vec<Value> {
        let version = version.into();
        let message = self
            .expect(|each| each["method"] == "textDocument/publishDiagnostics" && each["params"]["version"] == version);
        message["params"]["diagnostics"].as_array().unwrap().clone()
    }

    /// The first diagnostics of `uri` that are `wanted`. Those before them are dropped.
    pub(crate) fn diagnostics_until(&mut self, uri: &str, wanted: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        loop {
            let message =
                self.expect(|each| each["method"] == "textDocument/publishDiagnostics" && each["params"]["uri"] == uri);
            let diagnostics = message["params"]["diagnostics"].as_array().unwrap();
            if wanted(diagnostics) {
                return diagnostics.clone();
            }
        }
    }

    /// The diagnostics that follow the first ones for a version, once the search has found a run that hangs.
    pub(crate) fn reproduced(&mut self) -> Vec<Value> {
        let is_reproduced = |each: &Value| each["params"]["diagnostics"].to_string().contains("never ends");
        self.expect(is_reproduced)["params"]["diagnostics"].as_array().unwrap().clone()
    }

    pub(crate) fn open_as(&mut self, uri: &str, text: &str) {
        let language = if uri.ends_with(".java") { "java" } else { "toylang" };
        self.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": uri, "languageId": language, "version": 1, "text": text}}),
        );
    }

    /// Opens [`URI`], and returns its diagnostics.
    pub(crate) fn open(&mut self, text: &str) -> Vec<Value> {
        self.open_as(URI, text);
        self.diagnostics(1)
    }

    pub(crate) fn edit(&mut self, version: u32, range: Value, text: &str) {
        let changes = json!([{"range": range, "text": text}]);
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": {"uri": URI, "version": version}, "contentChanges": changes}),
        );
    }

    pub(crate) fn exit_code(&mut self) -> Option<i32> {
        // Its output closes when it exits.
        while self.output.recv_timeout(PATIENCE).is_ok() {}
        assert!(
            self.output.try_recv().is_err_and(|error| error == std::sync::mpsc::TryRecvError::Disconnected),
            "it did not exit"
        );
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

fn frame(stream: &mut impl BufRead) -> Option<Value> {
    let header: Vec<String> = stream.lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let mut body = vec![0; header.first()?.strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
    Read::read_exact(stream, &mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
