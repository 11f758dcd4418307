import java.util.concurrent.Callable;

// The copy shares its nodes with the original, so `take` can put one in front of itself.
public final class Stack implements Cloneable {
    private static final class Node { Node next; }

    private Node head;

    public void push() { Node n = new Node(); n.next = head; head = n; }

    public void take(Stack other) { Node n = other.head; other.head = n.next; n.next = head; head = n; }

    public int size() {
        int count = 0;
        for (Node n = head; n != null; n = n.next) count++; // expect: unsafe
        return count;
    }

    public Stack copy() throws Exception {
        Callable<Object> copier = super::clone;
        return (Stack) copier.call();
    }
}
