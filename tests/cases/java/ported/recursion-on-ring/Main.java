// Recursion round a ring.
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

    private static Node ring(int extra) {
        Node last = new Node(0, null);
        Node head = last;
        for (int i = 0; i < extra; i++) {
            head = new Node(0, head);
        }
        last.setNext(head); // closes
        return head;
    }

    private static int length(Node n) {
        if (n == null) {
            return 0;
        }
        return 1 + length(n.getNext()); // expect: may-cycle
    }

    public static void main(String[] args) {
        System.out.println(length(ring(readInt())));
    }
}
