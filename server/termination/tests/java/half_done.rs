//! What must spoil the proof of a tree: code that sees it half rotated, and a comparison that makes it grow.

use cyclens_shape::Kept;
use cyclens_termination::{Proof, Verdict};

use crate::{analysed, compiled};

const TREE: &str = "
    package com.sun.demo;
    import java.util.*;
    public class Tree {
        private static final class Node BASE { Node left, right, parent; }
        private Node root = new Node(), last = root;
        private int count;
        public void lift() {
            Node top = root, next = top.left;
            if (next == null || top.parent != null) return;
            top.left = null; next.parent = null; next.right = top; top.parent = next; root = next;
        }
        // No other prover gets past this.
        public void blink() { Node n = root, old = n.left; n.left = n; n.left = old; }
        private void grow() { growLater(); }
        private void growLater() { growNow(); }
        private void growNow() { Node fresh = new Node(), end = last; end.left = fresh; fresh.parent = end; last = fresh; }
        public void start() { grow(); }
        MEMBERS
        public void least() { for (Node n = root; n != null; n = n.left) TURN }
    }";

fn verdict(base: &str, members: &str, turn: &str) -> Verdict {
    let source = TREE.replace("BASE", base).replace("MEMBERS", members).replace("TURN", turn);
    let program = compiled("Tree.java", &source);
    let analysis = analysed(&program);
    let walk = analysis.walks().find(|walk| program.methods[&walk.method].name == "least").unwrap();
    walk.verdict.clone()
}

fn is_proved(base: &str, members: &str, turn: &str) -> bool {
    matches!(verdict(base, members, turn), Verdict::Safe(_))
}

#[test]
fn whatever_may_throw_sees_the_tree() {
    let is_harmless = |statement: &str| {
        let members = format!(
            "enum Side {{ LEFT }} class Inner {{}}
            private Boolean flag; private Integer boxed; private Side side; private Object any; private Object[] row;
            private Tree other; private Date date; private Runnable task;
            private void set(int value) {{ count = value; }}
            private int unboxed() {{ return boxed; }}
            public void flicker() {{ Node n = root, old = n.left; n.left = n; {statement} n.left = old; }}"
        );
        is_proved("", &members, ";")
    };
    assert!(is_harmless("set(count + 1);"));
    for statement in [
        "if (flag) count = 1;",
        "count = boxed;",
        "set(boxed);",
        "count = unboxed();",
        "switch (side) { case LEFT: count = 1; }",
        "synchronized (any) { count = 1; }",
        "any = other.new Inner();",
        "task = other::start;",
        "any = (String[]) row;",
        "any = (java.sql.Timestamp) date;",
        "count = 1 / count;",
        "any = row[0];",
        "other.count = 1;",
    ] {
        assert!(!is_harmless(statement), "{statement}");
    }
}

#[test]
fn a_caller_is_checked_again_with_the_helper_of_its_helper() {
    let members = "
        private void inner(Node n) { for (int i = 0; i < 2; i++) count++; n.left = LINK; }
        private void outer(Node n, Node fresh) { n.right = fresh; fresh.parent = n; inner(n); }
        public void add() { outer(root, new Node()); }";
    assert!(is_proved("", &members.replace("LINK", "null"), ";"));
    assert!(!is_proved("", &members.replace("LINK", "n"), ";"));
}

#[test]
fn a_node_that_may_be_copied_has_no_inverse_links() {
    let is_inverse = |base| matches!(verdict(base, "", ";"), Verdict::Safe(Proof::Writers(kept)) if matches!(*kept, Kept::Inverse(_)));
    assert!(is_inverse(""));
    for base in ["implements Cloneable", "extends ArrayList<String>", "extends org.other.Base"] {
        assert!(!is_inverse(base), "{base}");
    }
}

#[test]
fn the_programs_own_comparisons_count() {
    let key = "final class Key implements CharSequence {
            public String toString() { WORK return null; } int weight() { WORK return 0; } public int length() { WORK return 0; }
            public char charAt(int at) { return 0; } public CharSequence subSequence(int from, int to) { return this; }
        }
        private final Key key = new Key();";
    let by_order = "count = order.compare(key, key);";
    assert!(is_proved("", &format!("{} private Comparator<Key> order;", key.replace("WORK", "")), by_order));
    for (members, turn) in [
        ("private final Comparator<Key> order = Comparator.comparingInt(Key::weight);", by_order),
        ("private final Comparator<Key> order = Comparator.comparing(String::valueOf);", by_order),
        ("private final Comparator<Object> order = org.other.Orders.byLength();", by_order),
        ("private int compare() { return org.other.Texts.width(key); }", "count = compare();"),
        ("private int compare() { grow(); return 0; }", "count = compare();"),
    ] {
        assert!(!is_proved("", &format!("{} {members}", key.replace("WORK", "grow();")), turn), "{members}");
    }
}
