// No main. A listener that makes its cell the head makes add link that cell to itself.
import java.util.function.Consumer;

public final class Stack {
    public static final class Cell {
        private Cell next;

        private Cell() {}
    }

    public Cell head;

    public void add(Consumer<Cell> listener) {
        Cell cell = new Cell();
        listener.accept(cell);
        cell.next = head;
        head = cell;
    }

    public int size() {
        int size = 0;
        for (Cell at = head; at != null; at = at.next) { // expect: conditional
            size++;
        }
        return size;
    }
}
