// Floyd's cycle test ends on any list.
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
        last.setNext(head);
        return head;
    }

    public static void main(String[] args) {
        Node slow = ring(readInt());
        Node fast = slow.getNext();
        while (fast != null && fast.getNext() != null && fast != slow) { // expect: guarded
            slow = slow.getNext();
            fast = fast.getNext().getNext();
        }
        System.out.println(fast == slow);
    }
}
