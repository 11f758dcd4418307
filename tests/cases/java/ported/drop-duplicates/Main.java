// One branch leaves the variable where it is, but moves the link that the exit reads.
import java.util.Random;

class Node {
    private Node next;
    private final int value;

    Node(int value, Node next) {
        this.value = value;
        this.next = next;
    }

    Node getNext() {
        return next;
    }

    void setNext(Node next) {
        this.next = next;
    }

    int getValue() {
        return value;
    }
}

public class Main {
    private static final Random RANDOM = new Random();

    private static int roll() {
        return RANDOM.nextInt(10);
    }

    private static Node build(int remaining) {
        Node head = null;
        while (remaining-- > 0) {
            Node fresh = new Node(roll(), head);
            head = fresh;
        }
        return head;
    }

    public static void main(String[] args) {
        Node n = build(roll() + 1);
        while (n.getNext() != null) { // expect: safe
            if (n.getValue() == n.getNext().getValue()) {
                n.setNext(n.getNext().getNext());
            } else {
                n = n.getNext();
            }
        }
    }
}
