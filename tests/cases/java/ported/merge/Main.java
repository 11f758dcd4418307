// Merging two sorted lists by relinking.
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

    int getValue() {
        return value;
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

    private static Node merge(Node a, Node b) {
        Node front = new Node(0, null);
        Node last = front;
        while (a != null && b != null) { // expect: safe
            if (a.getValue() < b.getValue()) {
                last.setNext(a);
                last = a;
                a = a.getNext();
            } else {
                last.setNext(b);
                last = b;
                b = b.getNext();
            }
        }
        last.setNext(a != null ? a : b);
        return front.getNext();
    }

    public static void main(String[] args) {
        int nCount = 0;
        for (Node n = merge(build(readInt()), build(readInt())); n != null; n = n.getNext()) { // expect: safe
            nCount++;
        }
        System.out.println(nCount);
    }
}
