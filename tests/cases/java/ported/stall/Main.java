// One branch forgets to advance.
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

    private static Node build(int remaining) {
        Node head = null;
        while (remaining-- > 0) {
            Node fresh = new Node(readInt(), head);
            head = fresh;
        }
        return head;
    }

    public static void main(String[] args) {
        Node n = build(readInt());
        boolean found = false;
        while (n != null) { // expect: may-stall
            if (n.value() == 1) {
                found = true;
            } else {
                n = n.next();
            }
        }
        System.out.println(found);
    }
}
