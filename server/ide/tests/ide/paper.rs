//! The examples of Zanardini and Genaim's paper, and the places where its rules go wrong.

use crate::marks::{check, checked};

const TREE: &str = "class Tree { Tree left; Tree right; Tree parent; } ";

const STAFF: &str = "class Employee { Laptop md; } class L1 extends Employee {} class L2 extends Employee { Tablet ad; } \
    class Device { Employee owner; } class Laptop extends Device {} class Tablet extends Device { Laptop lnk; } ";

#[test]
fn every_cycle_of_the_list_takes_both_links() {
    check(
        "class Node { Node n; Node p; }
        i := 1; tmp := new Node;
        while (i < 10) {
            x := new Node; // cycles x: ε // reach x tmp: false
            x.n := tmp;
            tmp.p := x; // cycles tmp: ε ∨ n ∧ p // reach tmp x: p // reach x tmp: n
            tmp := x; // reach x tmp: ε ∨ n ∧ p
            i := i + 1;
        }
        i := 0; // cycles x: ε ∨ n ∧ p
        while (x != null) x := x.n; // expect: safe",
    );
}

#[test]
fn every_cycle_of_the_tree_takes_parent_and_a_child() {
    let source =
        &crate::cases::folder("basic").into_iter().find(|(path, _)| path.ends_with("paper-tree.toy")).unwrap().1;
    check(
        &source.replace("join(root, new Tree);", "join(root, new Tree); // cycles root: ε ∨ parent ∧ (left ∨ right)"),
    );
}

#[test]
fn a_load_drops_the_first_field_of_a_path() {
    check(
        "class K { K f; K g; K h; }
        x := new K; y := new K;
        x.f := y; // reach x y: f ∧ ¬g ∧ ¬h
        x.g := new K; z := new K;
        y.h := z; // reach x z: f ∧ h ∧ ¬g // reach y z: h ∧ ¬f ∧ ¬g
        y := null;
        x := x.f; // reach x z: h ∧ ¬f ∧ ¬g",
    );
}

#[test]
fn a_callee_links_variables_that_it_was_not_given() {
    check(
        "class K { K f; K g; }
        void m(K i, K j) { x := i.f; y := j.f; x.f := y; y.f := j.g; }
        w1 := new K; w2 := new K; i := new K; j := new K;
        i.f := new K; w1.f := i.f; j.f := new K;
        j.g := w2; // reach w1 w2: false
        m(i, j);
        done := 1; // reach w1 w2: f ∧ ¬g // reach i j: false",
    );
}

#[test]
fn a_result_reaches_what_the_receiver_did() {
    check(
        "class K { K f; K g; K m() { K a; a := new K; a.f := this.f; return a; } }
        x1 := new K; x2 := new K; y := new K;
        x1.g := y;
        x2.f := x1; // reach x2 y: f ∧ g
        z := x2.m(); // reach z y: f ∧ g",
    );
}

#[test]
fn overwriting_a_parameter_loses_nothing() {
    check(
        "class K { K f; }
        K mth(K x1, K x2) { x1.f := x2; x1 := null; return x2; }
        y1 := new K; y2 := new K;
        z := mth(y1, y2); // reach y1 y2: f // reach y1 z: f // reach z y2: ε",
    );
}

#[test]
fn the_classes_rule_out_some_sets_of_fields() {
    let facts = checked(&format!("{STAFF}void m(Employee e, Laptop l) {{ i := 0; }}")).facts(None).remove(0);
    let (_, _, reach) = facts.reach.iter().find(|(from, to, _)| from == "e" && to == "l").unwrap();
    let admits = |set: &[&str]| {
        reach.models.iter().any(|each| {
            let allowed = |field: &&str| each.must.iter().chain(&each.may).any(|name| name == field);
            each.must.iter().all(|field| set.contains(&field.as_str())) && set.iter().all(allowed)
        })
    };
    assert!(admits(&["ad", "lnk"]) && admits(&["md"]) && admits(&["ad", "lnk", "owner"]));
    assert!(!admits(&["md", "lnk"]) && !admits(&["owner"]) && !admits(&[]));
}

#[test]
fn error_1_a_loaded_value_may_alias_a_variable() {
    check(
        "class K { K f; K g; }
        x := new K; y := new K;
        x.f := y; z := x.f;
        z.g := y; // cycles y: ε ∨ g ∧ ¬f",
    );
}

#[test]
fn error_2_a_new_cycle_may_take_several_laps() {
    check(
        "class K { K f; K g; K h; }
        x := new K; y := new K;
        y.g := x; y.h := x;
        x.f := y; // cycles x: ε ∨ f ∧ (g ∨ h)",
    );
}

#[test]
fn error_3_skipping_a_node_closes_no_cycle() {
    check(
        "class K { K f; }
        while (input() > 0) { t := new K; t.f := x; x := t; }
        t := x.f; y := t.f;
        x.f := y; // cycles x: ε",
    );
}

#[test]
fn error_4_siblings_reach_each_other_through_their_parent() {
    check(&format!(
        "{TREE}l := new Tree; r := new Tree; t := new Tree;
        t.left := l; t.right := r;
        l.parent := t; // reach l r: right ∧ parent
        r.parent := t; // cycles l: ε ∨ parent ∧ (left ∨ right) // cycles r: ε ∨ parent ∧ (left ∨ right)"
    ));
}

#[test]
fn error_5_a_call_may_change_its_receiver() {
    check(
        "class K { K f; void link(K to) { this.f := to; } }
        a := new K; b := new K; w := new K; w.f := a;
        a.link(b);
        done := 1; // reach a b: f // reach w b: f",
    );
}

#[test]
fn error_5_a_variable_that_is_no_argument_may_reach_the_result() {
    check(
        "class K { K f; } K get(K a) { return a.f; }
        a := new K; a.f := new K; w := new K; w.f := a;
        r := get(a); // reach w r: f",
    );
}

#[test]
fn error_5_a_loop_may_take_no_turn() {
    check(
        "class K { K f; }
        a := new K; a.f := a;
        while (input() > 0) a := new K;
        done := 1; // cycles a: ε ∨ f",
    );
}

#[test]
fn error_5_return_leaves_the_method() {
    check(
        "class K { K f; } K m(K a) { if (input() > 0) return a; a.f := null; return new K; a.f := a; }
        a := new K; b := new K;
        r := m(a); // reach r a: ε // cycles a: ε",
    );
}

#[test]
fn error_6_a_store_removes_paths() {
    check(
        "class K { K f; }
        while (input() > 0) { t := new K; t.f := rest; rest := t; }
        while (rest != null) { t := rest.f; rest.f := done; done := rest; rest := t; } // expect: safe
        i := 0; // cycles done: ε",
    );
}
