// A private static handle links a node to itself.
import java.lang.invoke.*;

public class Link {
    private static final VarHandle NEXT;
    private volatile Link next;

    static {
        try {
            NEXT = MethodHandles.lookup().findVarHandle(Link.class, "next", Link.class);
        } catch (ReflectiveOperationException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    public void retire() {
        NEXT.setRelease(this, this); // closes
    }

    public Link last() {
        Link n = this;
        while (n.next != null) n = n.next; // expect: warn
        return n;
    }
}
