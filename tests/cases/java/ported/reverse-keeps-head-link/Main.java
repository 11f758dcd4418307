// The old head keeps its link to the second node.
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

    private static Node reverse(Node head) {
        Node done = head;
        Node rest = head.getNext();
        while (rest != null) { // expect: safe
            Node after = rest.getNext();
            rest.setNext(done); // closes
            done = rest;
            rest = after;
        }
        return done;
    }

    public static void main(String[] args) {
        Node n = reverse(build(roll() + 1));
        while (n != null) { // expect: may-cycle
            n = n.getNext();
        }
    }
}
