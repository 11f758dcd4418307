// Swapping the two nodes after the head.
import java.util.Scanner;

public class Main {
    private static final Scanner IN = new Scanner(System.in);

    private static final class Node {
        private Node next;
        private final int value;

        Node(int value, Node next) {
            this.value = value;
            this.next = next;
        }
    }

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
        var a = head.next;
        var b = a.next;
        a.next = b.next;
        b.next = a;
        head.next = b;
        Node n = head;
        while (n != null) { // expect: safe
            n = n.next;
        }
    }
}
