// Bypassing a node of a list cannot close a cycle.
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

    private static Node build(int remaining) {
        Node head = null;
        while (remaining-- > 0) {
            Node fresh = new Node(readInt(), head);
            head = fresh;
        }
        return head;
    }

    public static void main(String[] args) {
        Node head = build(readInt() + 3);
        head.setNext(head.getNext().getNext());
        int nCount = 0;
        for (Node n = head; n != null; n = n.getNext()) { // expect: safe
            nCount++;
        }
        System.out.println(nCount);
    }
}
