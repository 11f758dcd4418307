package stack;

// `hook` is harmless as `push` calls it, but the superclass calls it too.
public final class Stack extends base.Base {
    private static final class Node { Node next; }

    private Node head, fresh;

    public void push() { fresh = new Node(); hook(); head = fresh; }

    private void hook() { fresh.next = head; }

    public int size() {
        int count = 0;
        for (Node n = head; n != null; n = n.next) count++; // expect: unsafe
        return count;
    }
}
