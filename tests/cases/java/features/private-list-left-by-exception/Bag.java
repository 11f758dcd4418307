// An exception leaves the ring closed.
public class Bag {
    private static class Node { Node next; }
    private Node head = new Node();

    public void rotate(int k) {
        Node n = head;
        n.next = n;
        if (k < 0) throw new IllegalArgumentException();
        n.next = null;
    }

    public int size() {
        int size = 0;
        for (Node n = head; n != null; n = n.next) size++; // expect: unsafe
        return size;
    }
}
