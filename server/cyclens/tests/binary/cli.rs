//! `check`, `facts` and `run`.

use std::fs;
use std::process::Stdio;

use insta::assert_snapshot;
use serde_json::{Value, json};

use crate::{cyclens, ring};

const RING: &str = "examples/ring.toy";
const LIST: &str = "tests/cases/toy/basic/paper-list.toy";

/// The status, standard output and standard error.
fn call(args: &[&str]) -> (i32, String, String) {
    let output = cyclens().args(args).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

/// [`call`], with the file that holds `content` after the first argument.
fn call_on(content: impl AsRef<[u8]>, args: &[&str]) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.toy").display().to_string();
    fs::write(&path, content).unwrap();
    let (status, out, err) = call(&[&[args[0], &path], &args[1..]].concat());
    (status, out.replace(&path, "a.toy"), err.replace(&path, "a.toy"))
}

fn parse(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

#[test]
fn check_shows_the_loop_and_the_closing_write() {
    let (status, out, err) = call(&["check", RING]);
    assert_eq!((status, err.as_str()), (1, ""));
    assert_snapshot!(out, @"
    warning[may-cycle]: this loop never ends on input 0: `next` leads from the `Node` made at line 8 back to itself
      --> examples/ring.toy:22:3
       |
     8 |   Node last := new Node;
       |                -------- this makes an object of the cycle
    ...
    16 |   last.next := head;
       |   ----------------- this closes the cycle
    ...
    21 |   Node n := ring(input());
       |             ------------- this call brings the cycle to the walk
    22 |   while (n != null) {
       |   ^^^^^^^^^^^^^^^^^
       |
       = help: keep the cycle from closing, or stop when `n` is back at its start

    1 file, 1 walk: 1 may-cycle; 1 warning
    ");
}

#[test]
fn the_readme_shows_a_real_finding() {
    let (status, out, _) = call(&["check", "examples/Voyage.java"]);
    assert!(status == 1 && fs::read_to_string(format!("{}/README.md", crate::ROOT)).unwrap().contains(&out), "{out}");
}

#[test]
fn check_is_quiet_on_a_proved_walk_unless_asked() {
    assert_eq!(call(&["check", LIST]), (0, "1 file, 1 walk: 1 safe\n".into(), String::new()));
    assert!(call(&["check", LIST, "--walks"]).1.contains("paper-list.toy:16:1: [safe] ends: cycles need `n ∧ p`"));
}

#[test]
fn check_writes_json() {
    let (status, out, _) = call(&["check", "--format", "json", RING]);
    assert_eq!(status, 1);
    assert_snapshot!(out, @r#"
    {
      "version": 1,
      "walks": [
        {
          "file": "examples/ring.toy",
          "line": 22,
          "column": 3,
          "kind": "loop",
          "cursors": [
            "n"
          ],
          "fields": [
            "next"
          ],
          "verdict": "may-cycle",
          "reason": "never ends on input 0: `next` leads from the `Node` made at line 8 back to itself",
          "assumes": [],
          "origin": "write",
          "closed_at": [
            {
              "file": "examples/ring.toy",
              "line": 16
            }
          ],
          "witness": {
            "input": [
              0
            ]
          }
        }
      ],
      "diagnostics": [
        {
          "file": "examples/ring.toy",
          "line": 22,
          "column": 3,
          "severity": "warning",
          "code": "may-cycle",
          "message": "this loop never ends on input 0: `next` leads from the `Node` made at line 8 back to itself",
          "related": [
            {
              "file": "examples/ring.toy",
              "line": 8,
              "column": 16,
              "message": "this makes an object of the cycle"
            },
            {
              "file": "examples/ring.toy",
              "line": 16,
              "column": 3,
              "message": "this closes the cycle"
            },
            {
              "file": "examples/ring.toy",
              "line": 21,
              "column": 13,
              "message": "this call brings the cycle to the walk"
            }
          ],
          "fingerprint": "67a3dd91f5f9337ad0895ee34afb9a6f",
          "cause": "ff5a8b58c51ab2d96e68f28445a29d8e"
        }
      ]
    }
    "#);
}

#[test]
fn check_searches_folders() {
    let report = parse(&call(&["check", "--format=json", "tests/cases/toy/basic", "tests/cases/toy/basic/ring.toy"]).1);
    assert_eq!(
        report["walks"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|walk| walk["file"] == "tests/cases/toy/basic/ring.toy")
            .count(),
        1
    );
    assert_eq!(report["walks"][0]["file"], "tests/cases/toy/basic/append-own-tail.toy");
}

#[test]
fn a_file_that_cannot_be_read_fails_the_check_and_the_rest_is_reported() {
    let (status, out, err) = call(&["check", "--format=json", "missing.toy", RING]);
    assert_eq!((status, err.as_str()), (2, "error: cannot read missing.toy: No such file or directory\n"));
    let report = parse(&out);
    assert_eq!([0, 1].map(|at| &report["diagnostics"][at]["code"]), ["unreadable", "may-cycle"]);
}

#[test]
fn errors_in_the_code_fail_every_command() {
    for command in ["check", "facts", "run"] {
        let (status, out, err) = call_on("x := 1;\né := y;", &[command]);
        assert_eq!(status, 2);
        assert!((out + &err).contains("error[name-error]: there is no variable `y`"), "{command}");
    }
    let report = parse(&call_on("x := 1;\né := y;", &["check", "--format=json"]).1);
    assert_eq!(
        ["line", "column", "severity"].map(|key| &report["diagnostics"][0][key]),
        [&json!(2), &json!(6), &json!("error")]
    );
}

#[test]
fn bad_arguments_get_a_clear_error() {
    let cases: [(&[&str], &str); 12] = [
        (&[], "Usage"),
        (&["check"], "PATH"),
        (&["check", RING, "--format", "xml"], "invalid value 'xml'"),
        (&["check", RING, "--fast"], "--fast"),
        (&["check", "Cargo.toml"], "only .java and .toy files"),
        (&["check", "server/ir"], "there is no .java or .toy file to check in server/ir"),
        (&["facts", "missing.toy"], "cannot read missing.toy"),
        (&["facts", RING, "--line", "99"], "there is no line 99"),
        (&["facts", RING, "--domain", "weak"], "possible values: plain, alias"),
        (&["facts", RING, "--track", "value"], "cannot track `value`"),
        (&["run", RING, "--input", "1,x"], "`x` is not a 64-bit integer"),
        (&["run", "tests/cases/toy/basic/no-caller.toy"], "nothing to run"),
    ];
    for (args, message) in cases {
        let (status, _, err) = call(args);
        assert!(status == 2 && err.contains(message), "{args:?}: {status} {err}");
    }
}

#[test]
fn encodings_and_line_endings_change_nothing() {
    let utf16: Vec<u8> = format!("\u{feff}{}", ring()).encode_utf16().flat_map(u16::to_le_bytes).collect();
    let others = [
        format!("\u{feff}{}", ring()),
        ring().replace('\n', "\r\n"),
        ring().replace('\n', "\r"),
        ring().trim_end().into(),
    ];
    for content in others.map(String::into_bytes).into_iter().chain([utf16]) {
        assert_eq!(call_on(content, &["check"]), call_on(ring(), &["check"]));
    }
    assert!(call_on(b"\xef\xbb\xbf\n// caf\xe9", &["check"]).2.contains("line 2 is not valid UTF-8"));
    assert!(call_on(b"// r\xe9sum\xe9\nx := caf\xe9;", &["check"]).1.contains("`café`"));
    assert!(call_on(b"\x7fELF\0\0", &["check"]).2.contains("it is binary"));
    assert_eq!(call_on("", &["check"]).0, 0);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = cyclens().args(["check", LIST]).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn facts_come_as_text_json_and_dot() {
    assert_snapshot!(call(&["facts", LIST, "--line", "12"]).1, @"
    top level, after line 12: tmp.p := x;
      cycles of tmp  ε ∨ n ∧ p
      cycles of x    ε ∨ n ∧ p
      tmp reaches x  p
      x reaches tmp  n
    ");
    let facts = parse(&call(&["facts", LIST, "--format", "json"]).1);
    assert_eq!((&facts["version"], &facts["fields"]), (&json!(1), &json!(["n", "p"])));
    let points = facts["points"].as_array().unwrap();
    assert_eq!(points.iter().map(|point| &point["line"]).collect::<Vec<_>>(), [7, 8, 10, 11, 12, 13, 14, 17]);
    let reach = json!({"from": "x", "to": "tmp", "formula": "n", "models": [{"must": ["n"], "may": ["p"]}]});
    let cycles = json!({"var": "x", "formula": "ε ∨ n ∧ p", "models": [{"must": [], "may": []}, {"must": ["n", "p"], "may": []}]});
    assert_eq!((&points[4]["reach"][2], &points[4]["cycles"][1]), (&reach, &cycles));

    assert!(call(&["facts", LIST, "--format=dot", "--line=12"]).1.contains(r#"n1 -> n0 [label=" n ""#));
    assert_eq!(call(&["facts", LIST, "--format=dot"]).1.matches("subgraph").count(), points.len());
}

#[test]
fn facts_can_be_weakened() {
    let cycles = |domain| {
        let facts = parse(&call(&["facts", "examples/tree.toy", "--line=19", "--format=json", "--domain", domain]).1);
        facts["points"][0]["cycles"][1]["formula"].as_str().unwrap().to_owned()
    };
    let (exact, any) = ("ε ∨ parent ∧ (left ∨ right)", "ε ∨ left ∨ right ∨ parent");
    let domains = ["plain", "alias", "classes", "positive", "monotone", "definite", "excluded", "required"];
    assert_eq!(domains.map(cycles), [any, any, any, exact, exact, "ε ∨ parent", any, "ε ∨ parent"]);
}

#[test]
fn run_prints_the_variables() {
    let (status, out, _) =
        call_on("class N { int v; } n := new N; n.v := input() * input();", &["run", "--input", "-2,3"]);
    assert_eq!((status, out.as_str()), (0, "n = N#1 { v: -6 }\n"));
}

#[test]
fn run_draws_the_cycle() {
    let (status, out, err) = call(&["run", RING, "--input", "2"]);
    assert_eq!((status, out.as_str()), (1, ""));
    assert_snapshot!(err, @"
    error[repeated-state]: this loop never ends: its state repeats
      --> examples/ring.toy:22:3
       |
    16 |   last.next := head;
       |   ----------------- closed the cycle
    ...
    22 |   while (n != null) {
       |   ^^^^^^^^^^^^^^^^^
       |
       = help: it goes round this cycle:
               Node#3 --next--> Node#2 --next--> Node#1 --next--> Node#3
    ");
}

#[test]
fn run_names_a_null_dereference_and_its_callers() {
    assert_snapshot!(call_on("class N { N f; }\nN get(N n) { return n.f; }\nget(null);", &["run"]).2, @"
    error[null-dereference]: null dereference: cannot read `f` of null
     --> a.toy:2:21
      |
    2 | N get(N n) { return n.f; }
      |                     ^^^
    3 | get(null);
      | --------- called from here
    ");
}

#[test]
fn options_raise_the_limits_of_a_run() {
    let source = "class N {} void f(int i) { n := new N; if (i < 50) f(i + 1); } f(0);";
    for option in ["--max-steps", "--max-depth", "--max-objects"] {
        let (status, _, err) = call_on(source, &["run", option, "20"]);
        assert!(status == 1 && err.contains(option), "{err}");
        assert_eq!(call_on(source, &["run", option, "5000"]).0, 0);
    }
}

#[test]
fn it_has_a_version_examples_and_completions() {
    assert_eq!(call(&["--version"]).1, format!("cyclens {}\n", env!("CARGO_PKG_VERSION")));
    for command in ["check", "facts", "run", "explain", "completions"] {
        assert!(call(&[command, "--help"]).1.contains(&format!("\n  cyclens {command} ")), "{command}");
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(call(&["completions", shell]).1.contains("write-baseline"), "{shell}");
    }
}
