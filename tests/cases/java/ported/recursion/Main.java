// Recursion down a list.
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

    private static int length(Node n) {
        return n == null ? 0 : 1 + length(n.next()); // expect: safe
    }

    public static void main(String[] args) {
        System.out.println(length(build(readInt())));
    }
}
