import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

public class Trees {
    public static class NotCopied {
        private final List<NotCopied> all;
        public NotCopied(List<NotCopied> all) { this.all = Collections.unmodifiableList(all); }
        public void visit() { for (NotCopied each : all) each.visit(); } // expect: unsafe
    }

    public static class CopiedSometimes {
        private final List<CopiedSometimes> all;
        public CopiedSometimes(List<CopiedSometimes> all) { this.all = all.isEmpty() ? all : List.copyOf(all); }
        public void visit() { for (CopiedSometimes each : all) each.visit(); } // expect: unsafe
    }

    public static class HandedOut {
        private final List<HandedOut> all;
        public HandedOut(List<HandedOut> all) { this.all = new ArrayList<>(all); }
        public List<HandedOut> all() { return all; }
        public void visit() { for (HandedOut each : all) each.visit(); } // expect: unsafe
    }

    public static class BackingKept {
        public final List<BackingKept> backing = new ArrayList<>();
        private final List<BackingKept> all = Collections.unmodifiableList(backing);
        public void visit() { for (BackingKept each : all) each.visit(); } // expect: unsafe
    }

    public static class ArrayView {
        private final List<ArrayView> all;
        public ArrayView(ArrayView... all) { this.all = Collections.unmodifiableList(Arrays.asList(all)); }
        public void visit() { for (ArrayView each : all) each.visit(); } // expect: unsafe
    }

    public static class FilledLate {
        private final List<FilledLate> all;
        public FilledLate(java.util.function.UnaryOperator<FilledLate> maker) {
            List<FilledLate> made = new ArrayList<>();
            all = Collections.unmodifiableList(made);
            made.add(maker.apply(this));
        }
        public void visit() { for (FilledLate each : all) each.visit(); } // expect: unsafe
    }

    public static class JoinsItsParent {
        private final List<JoinsItsParent> all = new ArrayList<>();
        public JoinsItsParent(JoinsItsParent parent) {
            if (parent == null) return;
            all.add(parent);
            parent.all.add(this);
        }
        public void visit() { for (JoinsItsParent each : all) each.visit(); } // expect: unsafe
    }

    public static class Nested {
        private final List<List<Nested>> rows;
        public Nested(List<List<Nested>> rows) { this.rows = List.copyOf(rows); }
        public void visit() { for (List<Nested> row : rows) for (Nested each : row) each.visit(); } // expect: unsafe
    }
}
