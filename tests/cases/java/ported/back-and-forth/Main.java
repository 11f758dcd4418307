// Each field alone is acyclic; this walk takes both.
import java.util.Random;

class Node {
    private final Node next;
    private Node prev;
    private final int value;

    Node(int value, Node next) {
        this.value = value;
        this.next = next;
    }

    Node getNext() {
        return next;
    }

    Node getPrev() {
        return prev;
    }

    void setPrev(Node prev) {
        this.prev = prev;
    }
}

public class Main {
    private static final Random RANDOM = new Random();

    private static int roll() {
        return RANDOM.nextInt(10);
    }

    private static Node build(int extra) {
        Node head = new Node(0, null);
        for (int i = 0; i < extra; i++) {
            Node fresh = new Node(roll(), head);
            head.setPrev(fresh); // closes
            head = fresh;
        }
        return head;
    }

    public static void main(String[] args) {
        Node n = build(roll());
        while (n.getNext() != null) { // expect: may-cycle
            n = n.getNext().getPrev();
        }
    }
}
