import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

public class Chains {
    public static class Reassigned {
        private final Reassigned next;
        public Reassigned(Reassigned next, UnaryOperator<Reassigned> other) { next = other.apply(this); this.next = next; }
        public void walk() { for (Reassigned at = this; at != null; at = at.next) {} } // expect: unsafe
    }

    public static class LoadedLate {
        private final LoadedLate next;
        public LoadedLate(LoadedLate[] box) { box[0] = this; next = box[0]; }
        public void walk() { for (LoadedLate at = this; at != null; at = at.next) {} } // expect: unsafe
    }

    public static class MadeEarly {
        private MadeEarly next;
        private MadeEarly() {}
        public MadeEarly(int size) { MadeEarly other = new MadeEarly(); other.next = this; next = other; }
        public void walk() { for (MadeEarly at = this; at != null; at = at.next) {} } // expect: unsafe
    }

    public static class Aliased {
        private Aliased next;
        public static Aliased of(Aliased rest) { Aliased made = new Aliased(), last = rest == null ? made : rest; made.next = last; return made; }
        public void walk() { for (Aliased at = this; at != null; at = at.next) {} } // expect: unsafe
    }

    public static class Registered {
        private static Registered last;
        private Registered next;
        private void register() { remember(); }
        private void remember() { Registered same = this; last = same; }
        public static Registered make() { Registered made = new Registered(); made.register(); made.next = last; return made; }
        public void walk() { for (Registered at = this; at != null; at = at.next) {} } // expect: unsafe
    }

    public static class OfLastTurn {
        private OfLastTurn next;
        public static OfLastTurn make() {
            OfLastTurn before = null;
            for (int turn = 0; turn < 2; turn++) {
                OfLastTurn made = new OfLastTurn();
                made.next = before;
                if (before != null) before.next = made;
                before = made;
            }
            return before;
        }
        public void walk() { for (OfLastTurn at = this; at != null; at = at.next) {} } // expect: unsafe
    }

    public static class Caught {
        private Caught next;
        public static Caught make(UnaryOperator<Caught> told, Supplier<Caught> asked) {
            Caught made = new Caught();
            try { return told.apply(made); } catch (RuntimeException e) { made.next = asked.get(); }
            return made;
        }
        public void walk() { for (Caught at = this; at != null; at = at.next) {} } // expect: unsafe
    }

    public static class RowOfAnother {
        private List<RowOfAnother> all;
        private RowOfAnother() {}
        public RowOfAnother(int size) {
            RowOfAnother other = new RowOfAnother();
            List<RowOfAnother> row = new ArrayList<>();
            other.all = row;
            row.add(other);
            other.visit();
        }
        public void visit() { for (RowOfAnother each : all) each.visit(); } // expect: unsafe
    }
}
