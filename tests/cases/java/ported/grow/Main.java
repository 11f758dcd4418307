// Each turn puts a new node ahead of the cursor. Only the first loop steps over it.
import java.util.Scanner;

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
    private static final Scanner IN = new Scanner(System.in);

    private static int readInt() {
        return IN.nextInt();
    }

    private static Node build(int length) {
        Node head = null;
        for (int i = 0; i < length; i++) {
            head = new Node(readInt(), head);
        }
        return head;
    }

    public static void main(String[] args) {
        Node m = build(readInt());
        while (m != null) { // expect: safe
            Node twin = new Node(0, m.getNext());
            m.setNext(twin);
            m = twin.getNext();
        }
        for (Node n = build(readInt()); n != null; n = n.getNext()) { // expect: may-grow
            n.setNext(new Node(0, n.getNext()));
        }
    }
}
