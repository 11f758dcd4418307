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
fn a_walk_may_stall() {
    check_nodes(
        "int size(Node n) { if (n == null) return 0; return 1 + size(n); } // expect: may-stall
        n := list(); while (n != null) n.value := 1; // expect: may-stall
        n := list(); while (n != null) { if (n.value > 0) n := n.next; } // expect: may-stall
        n := list(); while (n != null && i < 9) { if (n.value > 0) { n := n.next; i := i + 1; } } // expect: may-stall
        head := list(); n := head; while (n != null) { if (n.value > 0) n := head; else n := n.next; } // expect: may-stall
        n := list(); while (1) { if (n != null) n := n.next; } // expect: may-stall",
    );
}

#[test]
fn a_walk_may_grow() {
    check_nodes(
        "void deeper(Node n) { if (n == null) return; n.next := new Node; deeper(n.next); } // expect: may-grow
        n := list(); end := list(); while (n != end) { n.next := new Node; n := n.next; } // expect: may-grow",
    );
}

#[test]
fn a_stall_points_at_its_branch_and_growth_at_its_allocation() {
    let blamed = |source: &str| {
        let source = nodes(source);
        let notes = checked(&source).walks().remove(0).blamed;
        notes.iter().map(|note| format!("{}: {}", &source[note.span.range()], note.text)).collect::<Vec<_>>()
    };
    let stall = "n := list(); while (n != null) { if (n.value == 1) skip; else n := n.next; }";
    assert_eq!(blamed(stall), ["n.value == 1: if this holds, nothing moves `n`"]);
    assert_eq!(blamed(&stall.replace("== 1) skip; else", "!= 1)")), ["n.value != 1: if this fails, nothing moves `n`"]);
    assert_eq!(blamed("h := list(); n := h; while (n != null) { n := n.next; if (n == null) n := h; }"), [""; 0]);
    let growth = "void add(Node n) { n.next := new Node; } n := list(); while (n != null) { add(n); n := n.next; }";
    assert_eq!(blamed(growth), ["new Node: `n` may move onto this object"]);
}

#[test]
fn a_guard_is_named() {
    for (walk, guard) in [
        ("while (i < 9) { n := n.next; i := i + 1; }", "the counter `i`"),
        ("while (input() > 0) n := n.next;", "fresh input"),
        ("while (n.value == 0) { n.value := 1; n := n.next; }", "the mark `value`, which it both tests and sets"),
        ("while (n != start) n := n.next;", "the comparison `n != start`"),
        ("go := 1; while (go) { n := n.next; if (n == start) go := 0; }", "the comparison `n == start`"),
        ("void f(Node n, int d) { if (d > 0) f(n.next, d - 1); } f(n, 9);", "the counter `d`"),
    ] {
        assert_eq!(reasons(&format!("start := ring(); n := start.next; {walk}")), [format!("guarded by {guard}")]);
    }
}

#[test]
fn some_ways_out_are_no_guards() {
    check_nodes(
        "n := ring(); while (n.value != 7) n := n.next; // expect: may-cycle
        n := ring(); while (n != null) { n := n.next; i := i + 1; } // expect: may-cycle
        n := ring(); while (n != null || i < 9) { n := n.next; i := i + 1; } // expect: may-cycle
        n := ring(); other := ring(); while (n != other) n := n.next; // expect: may-cycle",
    );
}

#[test]
fn a_field_can_be_a_cursor() {
    check_nodes(
        "h := new Node; h.prev := list(); while (h.prev != null) h.prev := h.prev.next; // expect: safe
        h := new Node; h.prev := ring(); while (h.prev != null) h.prev := h.prev.next; // expect: may-cycle
        h := list(); while (h.next.prev != null) h.next.prev := h.next.prev.next; // expect: safe",
    );
}

#[test]
fn a_cursor_that_is_set_back_spoils_a_proof_by_several() {
    check_nodes(
        "a := list(); b := list(); start := a;
        while (a != null && b != null) { if (a.value > 0) a := a.next; else if (b.value > 0) b := b.next; else a := start; } // expect: may-stall",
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
fn a_condition_asks_for_no_more_than_it_needs() {
    let reason = |body| reasons(&format!("void m(Node a, Node b, Node c) {{ {body} }}"));
    assert_eq!(reason("while (b != null && b != c) b := b.next;"), ["ends if `b` has no cycle over `next`"]);
    assert_eq!(reason("a.next := null; while (c != null) c := c.prev;"), ["ends if `c` has no cycle over `prev`"]);
    assert_eq!(
        reason("a.next := c; while (a != null) a := a.next;"),
        ["ends if `a` and `c` have no cycle over `next`, and share no object"]
    );
}

#[test]
fn a_verdict_for_the_callers_seen_says_so() {
    let walk = "void walk(Node n) { while (n != null) n := n.next; } void main() { walk(list()); }";
    assert_eq!(reasons(walk), ["ends: `n` reaches no cycle (for the callers seen)"]);
    assert_eq!(reasons(&format!("{walk} void entry(Node n) {{ walk(n); }}")), ["ends if `n` has no cycle over `next`"]);
}
