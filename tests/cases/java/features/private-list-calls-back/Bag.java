// The callback may walk the list while it is a ring.
public class Bag {
    private static class Node { Node next; }
    private Node head = new Node();

    public void rotate(Runnable r) {
        Node n = head;
        n.next = n;
        r.run();
        n.next = null;
    }

    public int size() {
        int size = 0;
        for (Node n = head; n != null; n = n.next) size++; // expect: unsafe
        return size;
    }
}
