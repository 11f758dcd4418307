import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

public class Main {
    record Page<T>(List<T> rows, Page<T> following) {}

    static final class RowIterator<T> implements Iterator<T> {
        private Page<T> page;
        private Iterator<T> rows;

        RowIterator(Page<T> first) {
            page = first;
            rows = first.rows().iterator();
        }

        @Override
        public boolean hasNext() {
            while (!rows.hasNext()) { // expect: warn
                Page<T> candidate = page.following();
                if (candidate == null) return false;
                rows = candidate.rows().iterator();
                if (rows.hasNext()) page = candidate;
            }
            return true;
        }

        @Override
        public T next() {
            if (!hasNext()) throw new NoSuchElementException();
            return rows.next();
        }
    }

    public static void main(String[] args) {
        Page<String> third = new Page<>(List.of("gamma"), null);
        Page<String> second = new Page<>(List.of(), third);
        Page<String> first = new Page<>(List.of("alpha", "beta"), second);
        Iterator<String> it = new RowIterator<>(first);
        while (it.hasNext()) {
            System.out.println(it.next());
        }
    }
}
