//! Hovers, lenses, hints and the heap picture.

use insta::assert_snapshot;

use crate::marks::{checked, with_caret};

fn hover(source: &str) -> String {
    let (checked, caret) = with_caret(source);
    checked.hover(caret).map_or("none".to_owned(), |hover| hover.markdown())
}

const LIST: &str = "class Node { Node n; Node p; int v; }
tmp := new Node;
while (input() > 0) {
  x := new Node;
  x.n := tmp;
  tmp.p := x;
  tmp := x;
}
while (x != null) x := x.n;
i := tmp.v;";

const TREE: &str = "class Tree { Tree left; Tree right; Tree parent;
  void adopt(Tree child) { this.left := child; child.parent := this; } }
Tree join(Tree l, Tree r) { t := new Tree; t.left := l; t.right := r; l.parent := t; r.parent := t; return t; }
x := join(new Tree, new Tree);
while (x != null) x := x.parent;";

#[test]
fn a_hover_leads_with_words() {
    assert_snapshot!(hover(&LIST.replace("tmp.p", "t$mp.p")), @"
    `tmp: Node`, after line 6

    Every cycle takes both `n` and `p`. A walk over `n` alone, or `p` alone, ends.

    - cycles: `ε ∨ n ∧ p`
    - reaches `x`: `p`
    - reached from `x`: `n`
    ");
    assert_snapshot!(hover(&TREE.replace("x := join", "$x := join")), @"
    `x: Tree`, after line 4

    Every cycle takes `parent`, and one of `left` and `right`. A walk over `left` and `right` alone, or `parent` alone, ends.

    - cycles: `ε ∨ parent ∧ (left ∨ right)`
    ");
}

#[test]
fn a_variable_that_is_overwritten_shows_its_old_value() {
    assert!(hover(&LIST.replace("x := x.n", "x := $x.n")).starts_with("`x: Node`, at line 9"));
    assert!(hover(&LIST.replace("x := x.n", "$x := x.n")).starts_with("`x: Node`, after line 9"));
    assert!(hover(&LIST.replace("i := tmp.v", "y := $x")).ends_with("It is always null here."));
}

#[test]
fn parameters_and_this_have_hovers() {
    assert_snapshot!(hover(&TREE.replace("Tree l,", "Tree $l,")), @"
    `l: Tree`, on entry

    It reaches no cycle. A walk over any of its fields ends.

    - cycles: `ε`
    ");
    assert_snapshot!(hover(&TREE.replace("this.left", "$this.left")), @"
    `this: Tree`, after line 2

    It may reach a cycle that takes only one of `left`, `right` and `parent`. A walk round that cycle does not end.

    - cycles: `ε ∨ left ∨ right ∨ parent`

    Any path may lead to or from `child`.

    The program never calls `Tree.adopt`, so its arguments may be anything.
    ");
}

#[test]
fn a_field_shows_its_value_where_it_is_used_and_its_cycles_where_it_is_declared() {
    assert_snapshot!(hover(&LIST.replace("x := x.n", "x := x.$n")), @"
    `Node.n: Node`, at line 9

    Every cycle takes both `n` and `p`. A walk over `n` alone, or `p` alone, ends.

    - cycles: `ε ∨ n ∧ p`
    - reaches `tmp`: `p`
    - reached from `tmp`: `n`
    - reaches `x`: `p`
    - reached from `x`: `n`
    ");
    assert_snapshot!(hover(&LIST.replace("Node p", "Node $p")), @"
    `Node.p: Node`

    A cycle may take it, never alone. One may be closed at line 6.

    - cycles that take it: `n ∧ p`
    ");
}

#[test]
fn integers_and_keywords_have_no_hover() {
    for (old, new) in [("i :=", "$i :="), ("tmp.v", "tmp.$v"), ("while", "wh$ile")] {
        assert_eq!(hover(&LIST.replacen(old, new, 1)), "none");
    }
}

#[test]
fn lenses_stand_over_walks_and_over_methods_with_cyclic_structures() {
    let checked = checked(TREE);
    let lenses = checked.lenses().into_iter().map(|lens| format!("{}: {}\n", &TREE[lens.span.range()], lens.title));
    assert_snapshot!(lenses.collect::<String>(), @"
    adopt: this: cycles need left ∧ parent (given arguments without cycles or sharing)
    join: result: cycles need parent ∧ (left ∨ right)
    while (x != null): ends: cycles need parent ∧ (left ∨ right), this loop takes only parent
    ");
}

#[test]
fn hints_follow_the_writes_that_may_close_a_cycle() {
    let hints = checked(LIST).hints();
    assert_eq!(
        hints.iter().map(|hint| (&LIST[hint.offset - 11..hint.offset], hint.label.as_str())).collect::<Vec<_>>(),
        [("tmp.p := x;", "↻ n ∧ p")]
    );
}

#[test]
fn the_picture_follows_the_caret() {
    let picture = |old, new| {
        let (checked, caret) = with_caret(&LIST.replacen(old, new, 1));
        checked.picture(caret)
    };
    assert_snapshot!(picture("tmp.p", "$tmp.p").unwrap().dot(), @r#"
    digraph heap {
      graph [fontname="sans-serif", labelloc=t];
      node [fontname="sans-serif", shape=box, style=rounded];
      edge [fontname="sans-serif"];
      label="top level, after line 6";
      n0 [label="tmp: Node", tooltip="Every cycle takes both n and p. A walk over n alone, or p alone, ends."];
      n0 -> n0 [label=" ↻ n ∧ p", class="cycle", style=bold];
      n1 [label="x: Node", tooltip="Every cycle takes both n and p. A walk over n alone, or p alone, ends."];
      n1 -> n1 [label=" ↻ n ∧ p", class="cycle", style=bold];
      n0 -> n1 [label=" p ", class="reaches"];
      n1 -> n0 [label=" n ", class="reaches"];
    }
    "#);
    assert_eq!(picture("tmp := x", "$tmp := x").unwrap().shapes[0].names, ["tmp", "x"]);
    assert_eq!(picture("while", "$while").unwrap().title, "top level, at line 3");
    assert_eq!(picture("tmp", "$tmp").unwrap().notes, ["`x` is null."]);
    assert_eq!(picture("Node n", "$Node n"), None);
}

#[test]
fn names_stay_text_in_markdown_and_dot() {
    let source = "class graph { graph _a_; } __node__ := new graph; $edge := __node__; edge._a_ := edge;";
    let outside_code: String = hover(source).split('`').step_by(2).collect();
    assert!(!outside_code.contains('_'), "{outside_code}");
    let (checked, caret) = with_caret(source);
    assert!(checked.picture(caret).unwrap().dot().contains(r#"n0 [label="__node__ = edge: graph""#));
}
