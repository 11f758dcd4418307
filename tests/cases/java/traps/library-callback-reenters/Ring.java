// No main. While the listener runs, the links form a ring, and the listener may call size.
public final class Ring {
    private static final class Node {
        Node next;
    }

    private Node head;

    public void add(Runnable listener) {
        Node node = new Node();
        Node rest = head;
        node.next = node;
        head = node;
        listener.run();
        node.next = rest;
    }

    public int size() {
        int size = 0;
        for (Node at = head; at != null; at = at.next) { // expect: unsafe
            size++;
        }
        return size;
    }
}
