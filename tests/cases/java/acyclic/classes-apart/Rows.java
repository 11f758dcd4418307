public class Rows {
    public static class Value {}

    public static class Cell {
        public Value value;
    }

    public static class Row {
        public Cell first;
    }

    public static final class Quoted {
        public final Object inner;
        public Quoted(Object inner) { this.inner = inner; }
    }

    public static Object unwrap(Object item) {
        while (true) { // expect: safe
            if (item instanceof Quoted quoted) item = quoted.inner;
            else if (item instanceof Row row) item = row.first;
            else if (item instanceof Cell cell) item = cell.value;
            else return item;
        }
    }
}
