// Only the constructor sets the link, so no caller can close a cycle.
import java.util.*;

public class Scope {
    private final Scope parent;
    private final Map<String, Object> values = new HashMap<>();

    public Scope(Scope parent) { this.parent = parent; }

    public void define(String name, Object value) { values.put(name, value); }

    public Object lookUp(String name) {
        for (Scope s = this; s != null; s = s.parent) { // expect: safe
            if (s.values.containsKey(name)) return s.values.get(name);
        }
        return null;
    }

    public int depth() {
        return parent == null ? 0 : 1 + parent.depth(); // expect: safe
    }
}
