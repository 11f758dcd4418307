//! Definitions, references, renaming, the outline, completion and folding.

use crate::marks::{checked, with_caret};

const PROGRAM: &str = "class Node {
  Node next;
  Node last() { if (this.next == null) return this; return this.next.last(); }
}
class Leaf extends Node {
  int key;
  Node last() { return this; }
}
// Two lines
// of comment.
Leaf make(Node from) {
  leaf := new Leaf;
  leaf.next := from.last();
  return leaf;
}
n := make(null);
";

/// The first `old` in the program becomes `new`, which has the caret.
fn at(old: &str, new: &str) -> (cyclens_ide::Checked, usize) {
    assert!(PROGRAM.contains(old));
    with_caret(&PROGRAM.replacen(old, new, 1))
}

#[test]
fn each_kind_of_name_leads_to_its_definition() {
    let uses = [
        ("leaf.next", "leaf.ne$xt", 2),
        ("from.last", "from.$last", 3),
        ("return leaf", "return leaf$", 12),
        ("from.", "$from.", 11),
        ("new Leaf", "new $Leaf", 5),
        ("return this; }", "return $this; }", 5),
    ];
    for (old, new, line) in uses {
        let (checked, caret) = at(old, new);
        assert_eq!(
            checked.parsed().text().line_number(checked.parsed().definition(caret).unwrap().start),
            line,
            "{new}"
        );
    }
}

#[test]
fn a_method_and_its_overrides_are_one_name() {
    let (checked, caret) = at("from.last", "from.$last");
    let parsed = checked.parsed();
    let found: Vec<_> = parsed
        .references(caret)
        .iter()
        .map(|each| (parsed.text().line_number(each.span.start), each.defines))
        .collect();
    assert_eq!(found, [(3, true), (3, false), (7, true), (13, false)]);
    assert_eq!(parsed.rename(caret, "конец").unwrap().len(), 4);
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let refusal = |old, new, name| {
        let (checked, caret) = at(old, new);
        checked.parsed().rename(caret, name).unwrap_err()
    };
    assert!(refusal("leaf :=", "$leaf :=", "from").contains("clash"));
    assert!(refusal("class Leaf", "class $Leaf", "Node").contains("clash"));
    assert!(refusal("int key", "int $key", "next").contains("clash"));
    for name in ["while", "int", "a b", "1a", "", "a;int b", "→"] {
        assert!(refusal("leaf :=", "$leaf :=", name).contains("not a valid name"), "{name}");
    }
    assert!(refusal("this.next", "$this.next", "that").contains("no name here"));
    assert!(refusal("return leaf;", "$leaf.key := 1; leaf leaf leaf", "other").contains("fix the errors first"));
}

#[test]
fn the_outline_nests_members_in_their_class() {
    let outline = checked(PROGRAM).parsed().outline();
    let names: Vec<_> =
        outline.iter().map(|each| (each.name.as_str(), each.members.len(), each.detail.as_deref())).collect();
    assert_eq!(
        names,
        [
            ("Node", 2, None),
            ("Leaf", 2, Some("extends Node")),
            ("make", 0, Some("Leaf make(Node from)")),
            ("n", 0, Some("Leaf"))
        ]
    );
}

#[test]
fn completion_works_in_half_typed_statements() {
    let labels = |typed: &str| {
        let (checked, caret) = at("  return leaf;", &format!("  {typed}\n  return leaf;"));
        checked.parsed().completions(caret).into_iter().map(|each| each.label).collect::<Vec<_>>()
    };
    for typed in ["leaf.$", "x := make(make(from)).k$", "if ((leaf).$", "new Leaf().$"] {
        assert_eq!(labels(typed), ["next", "key", "last"], "{typed}");
    }
    assert_eq!(labels("leaf.last().next.ne$"), ["next", "last"]);
    assert_eq!(labels("x := new $"), ["Node", "Leaf"]);
    assert_eq!(labels("le$")[..4], ["from", "leaf", "make", "input"]);
    assert_eq!(labels("// leaf.$"), [""; 0]);
    assert_eq!(labels("leaf.key.$"), [""; 0]);
}

#[test]
fn blocks_and_runs_of_comments_fold() {
    let checked = checked(PROGRAM);
    let line = |offset| checked.parsed().text().line_number(offset);
    let folds =
        checked.parsed().folds().into_iter().map(|fold| (line(fold.span.start), line(fold.span.end), fold.is_comment));
    assert_eq!(
        folds.filter(|fold| fold.0 < fold.1).collect::<Vec<_>>(),
        [(1, 4, false), (5, 8, false), (9, 10, true), (11, 15, false)]
    );
}
