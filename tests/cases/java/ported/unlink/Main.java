// Removal from a doubly linked list.
import java.util.Random;

class Node {
    private Node next;
    private Node prev;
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
            head.setPrev(fresh);
            head = fresh;
        }
        return head;
    }

    private static void unlink(Node node) {
        Node before = node.getPrev();
        Node after = node.getNext();
        if (before != null) before.setNext(after);
        if (after != null) after.setPrev(before);
    }

    public static void main(String[] args) {
        Node head = build(roll());
        while (roll() > 0) {
            Node at = head.getNext();
            while (at != null && roll() > 0) { // expect: safe
                at = at.getNext();
            }
            if (at != null) {
                unlink(at);
            }
        }
        Node n = head;
        while (n != null) { // expect: safe
            n = n.getNext();
        }
    }
}
