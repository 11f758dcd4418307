// The field is written by its offset.
import java.lang.reflect.Field;
import sun.misc.Unsafe;

class Node {
    Node next;
}

public class Main {
    public static void main(String[] args) throws ReflectiveOperationException {
        Field instance = Unsafe.class.getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        Unsafe unsafe = (Unsafe) instance.get(null);
        long offset = unsafe.objectFieldOffset(Node.class.getDeclaredField("next"));
        Node head = new Node();
        unsafe.putObject(head, offset, head);
        int length = 0;
        for (Node n = head; n != null; n = n.next) { // expect: unsafe
            length++;
        }
        System.out.println(length);
    }
}
