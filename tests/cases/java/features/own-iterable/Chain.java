// For-each calls the iterator of an inner class.
import java.util.Iterator;

public final class Chain implements Iterable<String> {
    private record Node(String item, Node next) {}

    private Node head;

    private class Cursor implements Iterator<String> {
        private Node at = head;

        public boolean hasNext() { return at != null; }

        public String next() {
            String item = at.item();
            at = at.next();
            return item;
        }
    }

    public void push(String item) { head = new Node(item, head); }

    public Iterator<String> iterator() { return new Cursor(); }

    public int letters() {
        int letters = 0;
        for (String item : this) letters += item.length(); // expect: safe
        return letters;
    }
}
