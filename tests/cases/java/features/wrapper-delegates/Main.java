// A wrapper can only wrap what was made before it.
public class Main {
    public interface Sink { void write(String s); }

    public static final class Upper implements Sink {
        private final Sink out;
        public Upper(Sink out) { this.out = out; }
        public void write(String s) { out.write(s.toUpperCase()); } // expect: safe
    }
}
