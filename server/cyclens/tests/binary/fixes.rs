//! Each quick fix compiles, and makes its warning go.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::client::{Client, taking_rich_answers};
use crate::{cyclens, project, write};

/// What the programs need of the serialisers, to compile. cyclens does not see these.
const LIBRARIES: [(&str, &str); 5] = [
    ("JsonIgnore.java", "package com.fasterxml.jackson.annotation; public @interface JsonIgnore {}"),
    ("JsonBackReference.java", "package com.fasterxml.jackson.annotation; public @interface JsonBackReference {}"),
    (
        "JsonManagedReference.java",
        "package com.fasterxml.jackson.annotation; public @interface JsonManagedReference {}",
    ),
    (
        "ObjectMapper.java",
        "package com.fasterxml.jackson.databind; public class ObjectMapper { public String writeValueAsString(Object o) { return null; } }",
    ),
    ("Gson.java", "package com.google.gson; public class Gson { public String toJson(Object o) { return null; } }"),
];

const NODE: (&str, &str) = ("Node.java", "public class Node { Node next; int value; Node getNext() { return next; } }");

fn warnings(folder: &Path) -> usize {
    let output = cyclens().current_dir(folder).args(["check", "--format", "json", "."]).output().unwrap();
    serde_json::from_slice::<Value>(&output.stdout).unwrap()["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|each| each["severity"] == "warning")
        .count()
}

fn assert_compiles(folder: &Path, files: &[(&str, &str)]) {
    let (libraries, lombok) =
        (project(&LIBRARIES), std::env::var("LOMBOK_JAR").unwrap_or("/usr/share/java/lombok.jar".into()));
    let sources =
        files.iter().map(|file| folder.join(file.0)).chain(LIBRARIES.map(|file| libraries.path().join(file.0)));
    let mut javac = Command::new("javac");
    let output = javac
        .args(["-J-XX:TieredStopAtLevel=1", "-cp", &lombok, "-d"])
        .arg(libraries.path())
        .args(sources)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

/// The texts are ASCII.
fn apply(file: &Path, edits: &[Value]) {
    let mut text = fs::read_to_string(file).unwrap();
    let offset = |at: &Value| {
        let before = text.split_inclusive('\n').take(at["line"].as_u64().unwrap() as usize);
        before.map(str::len).sum::<usize>() + at["character"].as_u64().unwrap() as usize
    };
    let mut edits: Vec<_> = edits
        .iter()
        .map(|edit| (offset(&edit["range"]["start"])..offset(&edit["range"]["end"]), &edit["newText"]))
        .collect();
    edits.sort_by_key(|edit| edit.0.start);
    edits.into_iter().rev().for_each(|(range, new)| text.replace_range(range, new.as_str().unwrap()));
    write(file, &text);
}

/// The title of each repair for the warning in the first file, with the files that it has changed.
fn repairs(files: &[(&str, &str)]) -> String {
    let folder = project(files);
    let root = format!("file://{}", folder.path().display());
    let mut client = Client::with(cyclens(), json!({"capabilities": taking_rich_answers(json!({})), "rootUri": root}));
    let uri = format!("{root}/{}", files[0].0);
    client.open_as(&uri, files[0].1);
    let warning = client.diagnostics_until(&uri, |found| !found.is_empty()).remove(0);
    let ask = json!({"textDocument": {"uri": uri}, "range": warning["range"], "context": {"diagnostics": []}});
    let mut actions = client.request("textDocument/codeAction", ask).as_array().unwrap().clone();
    assert!(actions.pop().unwrap()["title"].as_str().unwrap().starts_with("Ignore this"));
    let shown = |action: &Value| {
        let (copy, changes) = (project(files), action["edit"]["changes"].as_object().unwrap());
        let mut shown = format!("# {}\n", action["title"].as_str().unwrap());
        for (name, _) in files {
            if let Some(edits) = changes.get(&format!("{root}/{name}")) {
                apply(&copy.path().join(name), edits.as_array().unwrap());
                shown += &fs::read_to_string(copy.path().join(name)).unwrap();
            }
        }
        assert_compiles(copy.path(), files);
        assert_eq!(warnings(copy.path()), 0, "{shown}");
        shown
    };
    actions.iter().map(shown).collect()
}

fn titles(repairs: &str) -> Vec<&str> {
    repairs.lines().filter(|line| line.starts_with('#')).collect()
}

fn of_method(body: &str) -> String {
    repairs(&[
        (
            "A.java",
            &format!(
                "public class A {{\n  public int sum(Node head) {{\n    int sum = 0;\n{body}\n    return sum;\n  }}\n}}\n"
            ),
        ),
        NODE,
    ])
}

fn relation(marks: &str, members: &str) -> [String; 2] {
    let order = format!(
        "package shop;\n\nimport java.util.ArrayList;\nimport java.util.List;\n\n{marks}\npublic class Order {{\n\tprivate final List<Line> lines = new ArrayList<>();\n\tpublic void add(Line line) {{ lines.add(line); line.setOrder(this); }}\n{members}}}\n"
    );
    [order, format!("package shop;\n\n{marks}\npublic class Line {{\n\tprivate Order order;\n}}\n")]
}

fn of_relation(marks: &str, members: &str) -> String {
    let [order, line] = relation(marks, members);
    repairs(&[("Order.java", &order), ("Line.java", &line)])
}

#[test]
fn either_side_can_be_left_out_of_generated_methods() {
    let found = of_relation("@lombok.Data", "");
    let title = |side| format!("# Add `@ToString.Exclude` and `@EqualsAndHashCode.Exclude` to `{side}`");
    assert_eq!(titles(&found), ["Line.order", "Order.lines"].map(title));
    for part in [
        "package shop;\n\nimport lombok.EqualsAndHashCode;\nimport lombok.ToString;\n\n@lombok.Data",
        "import java.util.List;\nimport lombok.EqualsAndHashCode;\n",
        "{\n\t@ToString.Exclude\n\t@EqualsAndHashCode.Exclude\n\tprivate Order order;",
    ] {
        assert!(found.contains(part), "{part} is not in {found}");
    }
}

#[test]
fn a_side_whose_method_is_written_by_hand_is_not_offered() {
    let [order, line] = relation("@lombok.ToString @lombok.Setter", "");
    let line = line
        .replace("@lombok.ToString ", "")
        .replace("order;", "order;\n\tpublic String toString() { return order.toString(); }");
    let found = repairs(&[("Order.java", &order), ("Line.java", &line)]);
    assert_eq!(titles(&found), ["# Add `@ToString.Exclude` to `Order.lines`"]);
}

#[test]
fn a_serialiser_is_told_which_side_leads_back() {
    let jackson =
        "\tString json() { return new com.fasterxml.jackson.databind.ObjectMapper().writeValueAsString(this); }\n";
    let gson = "\tString json() { return new com.google.gson.Gson().toJson(this); }\n";
    let found = [jackson, gson].map(|call| of_relation("@lombok.Getter @lombok.Setter", call)).concat();
    assert_eq!(
        titles(&found),
        [
            "# Add `@JsonIgnore` to `Line.order`",
            "# Add `@JsonBackReference` to `Line.order` and `@JsonManagedReference` to `Order.lines`",
            "# Add `transient` to `Line.order`",
        ]
    );
    assert!(found.contains("JsonManagedReference;\nimport java.util.ArrayList;"), "{found}");
}

#[test]
fn the_step_starts_from_the_cursor() {
    for (step, mended) in [("head.next", "at.next"), ("head.getNext()", "at.getNext()")] {
        let found = of_method(&format!("    for (Node at = head; at != null; at = {step}) sum++;"));
        assert!(
            found.starts_with("# Take the step from `at`") && found.contains(&format!("; at = {mended})")),
            "{found}"
        );
    }
}

#[test]
fn the_step_goes_before_continue() {
    for (skip, mended) in [
        ("if (at.value < 0) continue;", "0) { at = at.next; continue; }\n"),
        ("if (at.value < 0)\n        continue;", "0) {\n        at = at.next;\n        continue;\n      }\n"),
        (
            "if (at.value < 0) {\n        sum--;\n        continue;\n      }",
            "sum--;\n        at = at.next;\n        continue;\n",
        ),
    ] {
        let found = of_method(&format!(
            "    Node at = head;\n    while (at != null) {{\n      {skip}\n      at = at.next;\n    }}"
        ));
        assert!(found.starts_with("# Move `at` on before `continue`") && found.contains(mended), "{found}");
    }
}

#[test]
fn a_ring_is_left_at_the_first_object_that_comes_again() {
    let source = "import java.util.List;\r\n\r\npublic class A {\r\n\tpublic static Throwable root(Throwable t, List<?> visited) {\r\n\t\twhile (t.getCause() != null) {\r\n\t\t\tt = t.getCause();\r\n\t\t}\r\n\t\treturn t;\r\n\t}\r\n}\r\n";
    let found = repairs(&[("A.java", source)]);
    assert_eq!(
        found.matches('\n').count(),
        found.matches("\r\n").count() + 1,
        "only the title may end in a bare line feed"
    );
    for part in [
        "import java.util.Collections;\r\nimport java.util.IdentityHashMap;\r\nimport java.util.List;\r\nimport java.util.Set;\r\n",
        "\t\tSet<Object> visited2 = Collections.newSetFromMap(new IdentityHashMap<>());\r\n\t\twhile",
        "{\r\n\t\t\tif (!visited2.add(t)) break;\r\n\t\t\tt = ",
    ] {
        assert!(found.contains(part), "{part} is not in {found}");
    }
}

#[test]
fn a_name_that_is_taken_is_written_in_full() {
    let source = "public class A { static class Set {}\n  public static void root(Throwable t) {\n    while (t != null) t = t.getCause();\n  }\n}\n";
    let found = repairs(&[("A.java", source)]);
    assert!(
        found.contains("    java.util.Set<Object> visited = ") && !found.contains("import java.util.Set;"),
        "{found}"
    );
}

#[test]
fn no_repair_is_offered_where_none_fits() {
    // A `break` would run off the end of the method.
    let endless = "public class A { public static Throwable root(Throwable t) {
        while (true) { if (t.getCause() == null) return t; t = t.getCause(); } } }";
    assert_eq!(repairs(&[("A.java", endless)]), "");
    // The step needs what comes after the `continue`.
    let late =
        "    Node at = head;\n    while (at != null) { if (at.value < 0) continue; Node next = at.next; at = next; }";
    assert_eq!(of_method(late), "");
}
