// The field is written through an updater.
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;

class Node {
    static final AtomicReferenceFieldUpdater<Node, Node> NEXT =
            AtomicReferenceFieldUpdater.newUpdater(Node.class, Node.class, "next");

    volatile Node next;
}

public class Main {
    public static void main(String[] args) {
        Node head = new Node();
        Node.NEXT.lazySet(head, head);
        Node n = head;
        while (n != null) { // expect: unsafe
            n = n.next;
        }
    }
}
