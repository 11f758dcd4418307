package core;

/** Named, in another folder, cannot extend Scope, so it hides no override. */
public class Scope extends support.Named {
    public Scope getParent() { return null; }

    public static class Inner extends Scope {
        private final Scope parent;

        public Inner(Scope parent) { this.parent = parent; }

        @Override
        public Scope getParent() { return parent; }
    }

    public int depth() {
        int depth = 0;
        for (Scope s = this; s != null; s = s.getParent()) depth++; // expect: safe
        return depth;
    }
}
