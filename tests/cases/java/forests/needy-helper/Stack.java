// `mend` does nothing on a heap without cycles, but `spoil` calls it on one with a cycle.
public final class Stack {
    private static final class Node { Node next; }

    private Node head;

    public void push() { Node n = new Node(); n.next = head; head = n; }

    public void take(Stack other) { Node n = other.head; other.head = n.next; n.next = head; head = n; }

    public int size() {
        int count = 0;
        for (Node n = head; n != null; n = n.next) count++; // expect: unsafe
        return count;
    }

    public void spoil() { Node n = head; n.next = n; mend(n); }

    private void mend(Node n) { if (n.next == n) { n.next = null; close(); } }

    private void close() { if (head != null) head.next = head; }
}
