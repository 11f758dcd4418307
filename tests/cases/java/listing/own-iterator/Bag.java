import java.util.Iterator;
import java.util.List;

public class Bag implements Iterable<String> {
    public static class Cell {
        public Cell next;
        public String text;
    }

    public Cell first;

    public Iterator<String> iterator() {
        return new Iterator<String>() {
            Cell at = first;

            public boolean hasNext() { return at != null; }

            public String next() {
                String text = at.text;
                at = at.next;
                return text;
            }
        };
    }

    public static int ofList(List<String> texts) {
        int length = 0;
        for (String text : texts) length += text.length(); // expect: none
        return length;
    }

    public static int ofAny(Iterable<String> texts) {
        int length = 0;
        for (String text : texts) length += text.length(); // expect: none
        return length;
    }

    public static int ofBag(Bag texts) {
        int length = 0;
        for (String text : texts) length += text.length(); // expect: unsafe
        return length;
    }

    public static int ofBagAsIterable(Bag bag) {
        Iterable<String> texts = bag;
        int length = 0;
        for (String text : texts) length += text.length(); // expect: unsafe
        return length;
    }
}
