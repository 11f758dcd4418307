// Three walks round a ring that end, and one whose end is not on the ring.
import java.util.Random;

class Node {
    private Node next;
    private int value;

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

    void setValue(int value) {
        this.value = value;
    }
}

public class Main {
    private static final Random RANDOM = new Random();

    private static int roll() {
        return RANDOM.nextInt(10);
    }

    private static Node ring(int extra) {
        Node last = new Node(0, null);
        Node head = last;
        for (int i = 0; i < extra; i++) {
            head = new Node(0, head);
        }
        last.setNext(head); // closes
        return head;
    }

    public static void main(String[] args) {
        Node head = ring(roll());
        Node n = head;
        for (int steps = roll(); steps > 0; steps--) { // expect: guarded
            n = n.getNext();
        }
        n = head.getNext();
        while (n != head) { // expect: guarded
            n = n.getNext();
        }
        n = head;
        while (n.getValue() == 0) { // expect: guarded
            n.setValue(1);
            n = n.getNext();
        }
        Node stranger = new Node(0, null);
        while (n != stranger) { // expect: may-cycle
            n = n.getNext();
        }
    }
}
