// Its own writers keep one owner for each node, but a subclass can set `next`.
public class Stack {
    protected static class Node { public Node next; }

    protected Node head;

    public void push() { Node n = new Node(); n.next = head; head = n; }

    public void take(Stack other) { Node n = other.head; other.head = n.next; n.next = head; head = n; }

    public int size() {
        int count = 0;
        for (Node n = head; n != null; n = n.next) count++; // expect: conditional
        return count;
    }
}
