// The lambda may be run twice.
public class Bag {
    private static class Node { Node next; }
    private Node head = new Node();

    public Runnable undo() {
        Node n = head;
        head = n.next;
        return () -> { n.next = head; head = n; };
    }

    public int size() {
        int size = 0;
        for (Node n = head; n != null; n = n.next) size++; // expect: unsafe
        return size;
    }
}
