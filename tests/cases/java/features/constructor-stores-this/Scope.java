// The scope is made current before it reads the current one.
public class Scope {
    private static Scope current;
    private final Scope parent;

    public Scope() {
        current = this;
        parent = current; // closes
    }

    public Scope root() {
        Scope s = this;
        while (s.parent != null) s = s.parent; // expect: warn
        return s;
    }
}
