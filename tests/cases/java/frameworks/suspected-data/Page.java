// Unseen code may make a `Page` and its `Section`s from data, but it would not choose a class for a `Sink`.
public class Page {
    public interface Sink {}

    public static final class Section {
        private final Section outer;
        public Section(Section outer) { this.outer = outer; }
        public void climb() { for (Section at = this; at != null; at = at.outer) {} } // expect: conditional
    }

    public static final class Tee implements Sink {
        private final Tee next;
        public Tee(Tee next) { this.next = next; }
        public void flush() { for (Tee at = this; at != null; at = at.next) {} } // expect: safe
    }

    private Section section;
    private Sink sink;

    public static void offer(acme.Registry registry) { registry.offer(Page.class); }
}
