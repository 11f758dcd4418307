//! A tree with parent links and a rotation, which random stores never keep in shape.

use crate::source::Program;

/// `prev` leads up. The rotation calls `peek` while that link has a cycle of its own.
const TEXT: &str = "package p0;« import probe.Probe;»
public final class Main {
public static final class Node {
private Node next, side, prev;
Node(Node up) { prev = up; }
}
public Node seed() { return new Node(null); }
public Node growLow(Node n) { return n == null || n.next != null ? null : (n.next = new Node(n)); }
public Node growHigh(Node n) { return n == null || n.side != null ? null : (n.side = new Node(n)); }
private static Node peek(Node n) {
SEE(n)
return n.next;
}
public void rotate(Node n) {
if (n == null || n.side == null) return;
Node high = n.side, up = n.prev;
n.prev = high;
n.side = peek(high);
if (n.side != null) n.side.prev = n;
high.next = n;
SEE(n)
high.prev = up;
if (up != null) { if (up.next == n) up.next = high; else up.side = high; }
}
public void look(Node n) {
SEE(n)
}
}
";

pub(crate) fn program() -> Program {
    let text = TEXT.replace("SEE(n)", "Node s0 = n;«Probe.heap($line, s0);»");
    Program { seed: 0, text }
}
