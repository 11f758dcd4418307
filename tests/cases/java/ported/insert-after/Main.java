// Insertion in the middle of a doubly linked list.
import java.util.Random;

class Node {
    private Node next;
    private Node prev;

    Node(Node prev, Node next) {
        this.prev = prev;
        this.next = next;
    }

    Node getNext() {
        return next;
    }

    void setNext(Node next) {
        this.next = next;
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

    private static void insertAfter(Node at) {
        Node after = at.getNext();
        Node fresh = new Node(at, after);
        at.setNext(fresh);
        if (after != null) {
            after.setPrev(fresh);
        }
    }

    public static void main(String[] args) {
        Node head = new Node(null, null);
        Node at = head;
        while (roll() > 0) {
            at = head;
            while (at.getNext() != null && roll() > 0) { // expect: safe
                at = at.getNext();
            }
            insertAfter(at);
        }
        Node n = head;
        while (n != null) { // expect: safe
            n = n.getNext();
        }
        Node p = at;
        while (p != null) { // expect: safe
            p = p.getPrev();
        }
    }
}
