public class Rows {
    public static class Value {}

    public interface Shown {}

    public static class Below extends Value { public Value value; }

    public static class Plain { public Shown shown; }

    public static class Both extends Plain implements Shown {}

    public static class Generic<T> { public T item; }

    public static class Cell { public Holder holder; }

    public static final class Holder extends Value {
        public final Object inner;
        public Holder(Object inner) { this.inner = inner; }
    }

    public static void below(Object item) {
        while (item instanceof Below below) item = below.value; // expect: unsafe
    }

    public static void shown(Object item) {
        while (item instanceof Plain plain) item = plain.shown; // expect: unsafe
    }

    public static void generic(Object item) {
        while (item instanceof Generic<?> generic) item = generic.item; // expect: unsafe
    }

    public static void throughOlder(Object item) {
        while (true) { // expect: unsafe
            if (item instanceof Cell cell) item = cell.holder;
            else if (item instanceof Holder holder) item = holder.inner;
            else return;
        }
    }
}
