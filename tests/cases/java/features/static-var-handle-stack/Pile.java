// The handle is resolved, and only ever links a new node.
import java.lang.invoke.*;

public class Pile {
    private static class Node {
        Node next;
    }

    private static final VarHandle NEXT;
    private Node top;

    static {
        try {
            NEXT = MethodHandles.lookup().findVarHandle(Node.class, "next", Node.class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    public void push() {
        Node node = new Node();
        NEXT.set(node, top);
        top = node;
    }

    public int size() {
        int size = 0;
        for (Node n = top; n != null; n = n.next) size++; // expect: safe
        return size;
    }
}
