// Joining two separate lists.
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

    private static void append(Node front, Node back) {
        Node last = front;
        while (last.getNext() != null) { // expect: safe
            last = last.getNext();
        }
        last.setNext(back);
    }

    public static void main(String[] args) {
        Node list = build(readInt() + 1);
        append(list, build(readInt()));
        Node n = list;
        while (n != null) { // expect: safe
            n = n.getNext();
        }
    }
}
