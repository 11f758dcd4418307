// A copy built by recursion.
import java.util.Scanner;

class Node {
    private final Node next;
    private final int value;

    Node(int value, Node next) {
        this.value = value;
        this.next = next;
    }

    Node next() {
        return next;
    }

    int value() {
        return value;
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

    private static Node copy(Node n) {
        if (n == null) {
            return null;
        }
        return new Node(n.value(), copy(n.next())); // expect: safe
    }

    public static void main(String[] args) {
        Node n = copy(build(readInt()));
        while (n != null) { // expect: safe
            n = n.next();
        }
    }
}
