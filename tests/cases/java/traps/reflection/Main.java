// Reflection writes even a final field, here named by a constant.
import java.lang.reflect.Field;

class Node {
    final Node next;

    Node(Node next) { this.next = next; }
}

public class Main {
    private static final String LINK = "next";

    public static void main(String[] args) throws ReflectiveOperationException {
        Node head = new Node(null);
        Field link = Node.class.getDeclaredField(LINK);
        link.setAccessible(true);
        link.set(head, head);
        Node n = head;
        while (n != null) { // expect: unsafe
            n = n.next;
        }
    }
}
