//! The server, from an edit to its diagnostics.

use std::fs;
use std::time::Instant;

use fastrand::Rng;
use itertools::Itertools;
use serde_json::{Value, json};

use crate::client::{Client, URI, position, range};
use crate::programs::modules;
use crate::{ROOT, batch, cyclens, java_base, quantile, report};

const EDITS: usize = 60;

struct Editor {
    client: Client,
    uri: String,
    version: u32,
}

fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    1000.0 * start.elapsed().as_secs_f64()
}

fn lines_with(text: &str, wanted: impl Fn(&str) -> bool) -> Vec<u32> {
    text.lines().positions(wanted).map(|line| line as u32).collect()
}

impl Editor {
    fn open(mut client: Client, uri: &str, text: &str) -> Self {
        client.open_as(uri, text);
        client.diagnostics(1);
        Self { client, uri: uri.to_owned(), version: 1 }
    }

    /// Gives the milliseconds until the first diagnostics of the new version.
    fn edit(&mut self, range: Value, text: &str) -> f64 {
        self.version += 1;
        self.client.unread.clear();
        let change = json!({"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [{"range": range, "text": text}]});
        milliseconds(|| {
            self.client.notify("textDocument/didChange", change);
            self.client.diagnostics(self.version);
        })
    }

    /// Puts `statement` at the start of a line, and takes it out again.
    fn try_out(&mut self, line: u32, statement: &str) -> [f64; 2] {
        [self.edit(range(line, 0, 0), statement), self.edit(range(line, 0, statement.len() as u32), "")]
    }

    /// Deletes the step of the loop whose `text` is on a line, and puts it back. Each is timed until the lenses say so.
    fn drop_step(&mut self, line: u32, text: &str) -> [f64; 2] {
        let step = "x = x.next";
        let start = text.find(step).unwrap() as u32;
        [(step.len() as u32, "", true), (0, step, false)].map(|(length, new, hangs)| {
            milliseconds(|| {
                self.edit(range(line, start, start + length), new);
                let lenses = self.client.request("textDocument/codeLens", json!({"textDocument": {"uri": self.uri}}));
                assert_eq!(lenses.to_string().contains("never ends"), hangs, "line {line}");
            })
        })
    }

    fn ask(&mut self, method: &str, at: Value) -> f64 {
        let params = json!({"textDocument": {"uri": self.uri}, "position": at});
        milliseconds(|| assert!(!self.client.request(method, params).is_null(), "{method} at {at}"))
    }

    fn megabytes(&self) -> f64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.client.server.id())).unwrap();
        let resident = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
        resident.trim_end_matches("kB").trim().parse::<f64>().unwrap() / 1024.0
    }
}

pub(crate) fn toylang() {
    let (text, file, mut rng) =
        (modules(100_000), tempfile::Builder::new().suffix(".toy").tempfile().unwrap(), Rng::with_seed(0));
    fs::write(&file, &text).unwrap();
    let (cold, lines) = (1000.0 * batch::seconds(file.path()), lines_with(&text, |line| line.starts_with("  while")));
    let mut editor = Editor::open(Client::start(), URI, &text);
    let times =
        (0..EDITS / 2).flat_map(|nth| editor.try_out(lines[rng.usize(..lines.len())], &format!("extra := {nth};")));
    let time = quantile(times.collect(), 0.95);
    // A hint waits for the verdicts on the whole file.
    let settle = json!({"textDocument": {"uri": URI}, "range": range(0, 0, 0)});
    let whole = lines.iter().take(5).map(|&line| {
        let first = editor.edit(range(line, 0, 0), "extra := 1;");
        first + milliseconds(|| _ = editor.client.request("textDocument/inlayHint", settle.clone()))
    });
    report("100,000 lines of toylang: median edit, to the file's verdicts", quantile(whole.collect(), 0.5), "ms", None);
    report("100,000 lines of toylang: check", cold, "ms", None);
    report("100,000 lines of toylang: 95% of edits, to diagnostics", time, "ms", None);
    report("100,000 lines of toylang: 95% of edits, in checks", time / cold, "x", Some(0.1));
}

pub(crate) fn java() {
    let (path, mut rng) = (java_base().join("java/util/LinkedList.java"), Rng::with_seed(0));
    let (text, root) = (fs::read_to_string(&path).unwrap(), format!("file://{}", java_base().display()));
    let cold = 1000.0 * batch::check(&java_base()).0;
    let capabilities = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let client = Client::with(cyclens(), json!({"capabilities": capabilities, "rootUri": root}));
    let mut editor = Editor::open(client, &format!("file://{}", path.display()), &text);
    // A lens waits for the verdicts on the file, from the whole program.
    editor.ask("textDocument/codeLens", position(0, 0));

    let loops = lines_with(&text, |line| line.contains("for (Node<E> x = first; x != null; x = x.next)"));
    let statements =
        ["size += 0;", "checkElementIndex(0);", "Node<E> extra = first.next;", "if (last != null) last.next = null;"];
    let cursor = |line: u32| position(line, text.lines().nth(line as usize).unwrap().find("x =").unwrap() as u32);
    let [mut first, mut hovers, mut first_hovers, mut later_hovers]: [Vec<f64>; 4] = Default::default();
    for nth in 0..EDITS / 2 {
        let (line, statement) = (loops[rng.usize(..loops.len())], statements[nth % statements.len()]);
        first.extend(editor.try_out(line, statement));
        hovers.push(editor.ask("textDocument/hover", cursor(line)));
        if nth % 5 == 4 {
            editor.edit(range(line, 0, 0), statement);
            editor.ask("textDocument/codeLens", position(0, 0));
            // The first hover in a method infers its formulas, so later ones would hide its cost.
            for times in [&mut first_hovers, &mut later_hovers] {
                let others = loops.iter().filter(|&&other| other != line);
                times.extend(others.map(|&other| editor.ask("textDocument/hover", cursor(other))));
            }
            editor.edit(range(line, 0, statement.len() as u32), "");
        }
    }
    editor.ask("textDocument/codeLens", position(0, 0));
    report("LinkedList.java: 95% of edits, to the file's diagnostics", quantile(first, 0.95), "ms", Some(50.0));
    let steps = loops
        .iter()
        .cycle()
        .take(EDITS / 4)
        .flat_map(|&line| editor.drop_step(line, text.lines().nth(line as usize).unwrap()));
    let steps = quantile(steps.collect(), 0.95);
    report("LinkedList.java: 95% of steps dropped or restored, to the verdicts", steps, "ms", None);
    report("LinkedList.java: the same, in cold checks", steps / cold, "x", Some(0.02));
    report("LinkedList.java: 95% of hovers right after an edit", quantile(hovers, 0.95), "ms", Some(10.0));
    report("LinkedList.java: median first hover in a method", quantile(first_hovers.clone(), 0.5), "ms", Some(10.0));
    report("LinkedList.java: 95% of first hovers in a method", quantile(first_hovers, 0.95), "ms", Some(10.0));
    report("LinkedList.java: 95% of later hovers", quantile(later_hovers, 0.95), "ms", Some(10.0));
    report("LinkedList.java: the server's memory", editor.megabytes(), "MiB", None);
}

pub(crate) fn memory() {
    for (name, uri, statement) in [
        ("toy/basic/ring.toy", URI, "vN := null;"),
        (
            "java/pairs/lru-touch-head/fixed/Main.java",
            "file:///project/Main.java",
            "Object vN = new Object() { Object fN; };",
        ),
    ] {
        let text = fs::read_to_string(format!("{ROOT}/tests/cases/{name}")).unwrap();
        let line = lines_with(&text, |line| {
            line.trim_start().starts_with("while (") || line.trim_start().starts_with("for (")
        })[0];
        let mut editor = Editor::open(Client::start(), uri, &text);
        // No two versions are alike, so nothing that is cached is of use for long.
        let sizes = (0..5000).map(|nth| {
            editor.try_out(line, &statement.replace('N', &nth.to_string()));
            editor.megabytes()
        });
        let sizes = sizes.collect_vec();
        let [early, late] = [500..1000, 4500..5000].map(|part| quantile(sizes[part].to_vec(), 0.5));
        report(
            &format!("{}: memory after 10,000 edits, over that after 2,000", &name[..name.find('/').unwrap()]),
            late / early,
            "x",
            Some(1.1),
        );
    }
}
