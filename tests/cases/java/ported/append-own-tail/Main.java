// Joining a list to its own tail.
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

    private static void append(Node front, Node back) {
        Node last = front;
        while (last.getNext() != null) { // expect: safe
            last = last.getNext();
        }
        last.setNext(back); // closes
    }

    public static void main(String[] args) {
        Node list = build(readInt() + 2);
        append(list, list.getNext());
        int nCount = 0;
        for (Node n = list; n != null; n = n.getNext()) { // expect: may-cycle
            nCount++;
        }
        System.out.println(nCount);
    }
}
