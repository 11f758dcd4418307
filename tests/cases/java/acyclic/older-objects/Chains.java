import java.lang.ref.WeakReference;
import java.util.Observable;
import java.util.function.Consumer;

public class Chains {
    public static class BelowUnseen extends Observable {
        private final BelowUnseen next;
        public BelowUnseen(BelowUnseen next) { this.next = next; }
        public BelowUnseen(BelowUnseen other, int skipped) { next = skipped > 0 ? other.next : null; }
        public void walk() { for (BelowUnseen at = this; at != null; at = at.next) at.hasChanged(); } // expect: safe
    }

    public static class Announced {
        private final Announced next;
        public Announced(Announced next, Consumer<Announced> told) {
            Announced skipped = next.next();
            told.accept(this);
            this.next = skipped;
        }
        public Announced next() { return next; }
        public void walk() { for (Announced at = this; at != null; at = at.next) {} } // expect: safe
    }

    public static class Weak extends WeakReference<Object> {
        private final Weak next;
        public Weak(Object item, Weak other) { super(item); next = other == null ? new Weak() : other; }
        private Weak() { super(null); next = null; }
        public void walk() { for (Weak at = this; at != null; at = at.next) {} } // expect: safe
    }

    public static class Pushed implements Cloneable {
        private Pushed next;
        private int depth;
        private void count() { depth++; }
        public static Pushed onto(Pushed top, int more) {
            while (more-- > 0) {
                Pushed made = new Pushed();
                made.count();
                made.next = top;
                top = made;
            }
            return top;
        }
        public Pushed copy() throws CloneNotSupportedException { return (Pushed) super.clone(); }
        public void walk(Consumer<Pushed> told) { for (Pushed at = this; at != null; at = at.next) told.accept(onto(at, 1)); } // expect: safe
    }
}
