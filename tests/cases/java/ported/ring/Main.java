// The last node points back at the first.
import java.util.Random;

public class Main {
    private static final Random RANDOM = new Random();

    private static final class Node {
        private Node next;
        private final int value;

        Node(int value, Node next) {
            this.value = value;
            this.next = next;
        }
    }

    private static int roll() {
        return RANDOM.nextInt(10);
    }

    private static Node ring(int extra) {
        Node last = new Node(0, null);
        Node head = last;
        for (int i = 0; i < extra; i++) {
            head = new Node(0, head);
        }
        last.next = head; // closes
        return head;
    }

    public static void main(String[] args) {
        int nCount = 0;
        for (Node n = ring(roll()); n != null; n = n.next) { // expect: may-cycle
            nCount++;
        }
        System.out.println(nCount);
    }
}
