// The field is written through a handle.
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

class Node {
    Node next;
}

public class Main {
    public static void main(String[] args) throws ReflectiveOperationException {
        VarHandle link = MethodHandles.lookup().findVarHandle(Node.class, "next", Node.class);
        Node head = new Node();
        link.compareAndSet(head, (Node) null, head);
        int length = 0;
        for (Node n = head; n != null; n = n.next) { // expect: unsafe
            length++;
        }
        System.out.println(length);
    }
}
