// Reversal in place.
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

    private static Node reverse(Node rest) {
        Node done = null;
        while (rest != null) { // expect: safe
            Node after = rest.getNext();
            rest.setNext(done);
            done = rest;
            rest = after;
        }
        return done;
    }

    public static void main(String[] args) {
        int nCount = 0;
        for (Node n = reverse(build(readInt())); n != null; n = n.getNext()) { // expect: safe
            nCount++;
        }
        System.out.println(nCount);
    }
}
