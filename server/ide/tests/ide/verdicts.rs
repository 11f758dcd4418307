//! What counts as a walk, and what is said of it.

use crate::marks::{check_nodes, checked, nodes};

fn reasons(source: &str) -> Vec<String> {
    checked(&nodes(source)).walks().into_iter().map(|walk| walk.reason).collect()
}

#[test]
fn a_loop_without_a_cursor_is_no_walk() {
    check_nodes(
        "int fact(int n) { if (n < 2) return 1; return n * fact(n - 1); } // expect: none
        n := ring(); i := 0;
        while (i < 9) { m := n.next; m.value := i; i := i + 1; } // expect: none",
    );
}

#[test]
fn a_cursor_may_move_through_temporaries_and_calls() {
    check_nodes(
        "Node after(Node n) { return n.next; }
        n := list(); while (n != null) { t := n.next; u := t; n := u; } // expect: safe
        n := list(); while (n != null) n := after(n); // expect: safe
        n := ring(); while (n != null) n := after(n); // expect: may-cycle
        n := ring(); while (1) { if (n == null) return; n := n.next; } // expect: may-cycle",
    );
}

#[test]
fn mutual_recursion_is_a_walk_at_each_call() {
    check_nodes(
        "int even(Node n) { if (n == null) return 1; return odd(n.next); } // expect: safe
        int odd(Node n) { if (n == null) return 0; return even(n); } // expect: safe
        int ping(Node n) { if (n == null) return 1; return pong(n.next); } // expect: may-cycle
        int pong(Node n) { return ping(n); } // expect: may-cycle
        even(list()); ping(ring());",
    );
}

#[test]
fn each_recursive_call_has_its_own_cursor() {
    check_nodes(
        "Node merge(Node a, Node b) {
            if (a == null) return b;
            if (b == null) return a;
            if (a.value < b.value) { a.next := merge(a.next, b); return a; } // expect: safe
            b.next := merge(a, b.next); // expect: safe
            return b;
        }
        n := merge(list(), list());
        while (n != null) n := n.next; // expect: safe",
    );
}

#[test]
fn a_walk_that_may_stall_or_grow_is_never_safe() {
    check_nodes(
        "int size(Node n) { if (n == null) return 0; return 1 + size(n); } // expect: unknown
        void deeper(Node n) { if (n == null) return; n.next := new Node; deeper(n.next); } // expect: unknown
        n := list(); while (n != null) n.value := 1; // expect: unknown
        n := list(); while (n != null) { if (n.value > 0) n := n.next; } // expect: unknown
        n := list(); while (n != null) { n.next := new Node; n := n.next; } // expect: unknown
        h := new Node; h.prev := list(); while (h.prev != null) h.prev := h.prev.next; // expect: unknown
        n := list(); while (1) { if (n != null) n := n.next; else if (input() > 0) return; } // expect: unknown",
    );
}

#[test]
fn a_walk_that_starts_over_is_not_safe() {
    check_nodes(
        "head := list(); n := head; while (n != null) { if (n.value > 0) n := head; else n := n.next; } // expect: unknown",
    );
}

#[test]
fn a_cycle_that_each_turn_closes_and_opens_is_found() {
    check_nodes(
        "n := new Node; n.next := new Node;
        while (n != null) { // expect: may-cycle
            m := n.next;
            m.next := n; // closes
            n.next := null;
            n := m;
        }",
    );
}

#[test]
fn only_the_writes_of_the_walked_cycle_are_named() {
    let source = "
        a := new Node; a.next := a;
        b := new Node; b.prev := b;
        b.next := b;
        while (b != null) b := b.next;";
    let checked = checked(&nodes(source));
    let lines = checked
        .walks()
        .remove(0)
        .closed_at
        .into_iter()
        .map(|note| checked.parsed().text().line_number(note.span.start));
    assert_eq!(lines.collect::<Vec<_>>(), [4]);
}

#[test]
fn a_library_is_warned_of_the_cycles_that_it_closes_itself() {
    check_nodes(
        "void spin(Node n) {
            n.next := n; // closes
            while (n != null) n := n.next; // expect: may-cycle
        }
        void join(Node a, Node b) {
            a.next := b;
            while (a != null) a := a.next; // expect: conditional
        }",
    );
}

#[test]
fn a_condition_is_in_the_names_of_the_method() {
    assert_eq!(
        reasons("void m(Node list) { while (list != null) list := list.next; }"),
        ["ends if `list` has no cycle over `next`"]
    );
    assert_eq!(
        reasons("void m(Node a, Node b) { a.next := b; while (a != null) a := a.next; }"),
        ["ends if `a` and `b` have no cycle over `next`, and share no object"]
    );
}

#[test]
fn a_verdict_for_the_callers_seen_says_so() {
    let walk = "void walk(Node n) { while (n != null) n := n.next; } void main() { walk(list()); }";
    assert_eq!(reasons(walk), ["ends: `n` reaches no cycle (for the callers seen)"]);
    assert_eq!(reasons(&format!("{walk} void entry(Node n) {{ walk(n); }}")), ["ends if `n` has no cycle over `next`"]);
}
