import java.util.Iterator;
import java.util.List;

public class Main {
    static class Page {
        final List<String> items;
        Page next;

        Page(String... items) { this.items = List.of(items); }
    }

    static class Pages implements Iterator<Page> {
        private Page at;

        Pages(Page first) { at = first; }

        public boolean hasNext() { return at != null; }

        public Page next() {
            Page p = at;
            at = p.next;
            return p;
        }
    }

    public static void main(String[] args) {
        List<Page> pages = List.of(new Page("a", "b"), new Page("c"));
        for (int i = 0; i < pages.size(); i++) {
            pages.get(i).next = i + 1 < pages.size() ? pages.get(i + 1) : null;
        }
        Iterable<Page> all = () -> new Pages(pages.get(0));
        long count = 0;
        for (Page p : all) { // expect: quiet
            count += p.items.size();
        }
        System.out.println(count);
    }
}
