import java.util.Map;
import org.example.Scope;

public class Names {
    public static String resolve(Map<String, String> aliases, String name) {
        String target;
        do { // expect: conditional
            target = aliases.get(name);
            if (target != null) name = target;
        } while (target != null);
        return name;
    }

    public static Thread first(Map<Thread, Thread> waiting, Thread thread, Thread wanted) {
        while ((thread = waiting.get(thread)) != null) { // expect: conditional
            if (thread == wanted) break;
        }
        return thread;
    }

    // Past the end of the chain it looks up null for ever.
    public static void goesOnWithNull(Map<Object, Object> parents, Object node, Object wanted) {
        while (node != wanted) node = parents.get(node); // expect: may-stall
    }

    public static Scope outermost(Scope scope) {
        while (scope.getParent() != null) scope = scope.getParent(); // expect: conditional
        return scope;
    }

    // Each turn sets the cursor, but not each moves it.
    public static void mayStay(Scope scope) {
        while (scope != null) scope = scope.advance() ? scope.getParent() : scope; // expect: unknown
    }
}
