import java.util.Iterator;

public class Main {
    static class Causes implements Iterator<Throwable> {
        Throwable at;

        public boolean hasNext() { return at != null; }

        public Throwable next() {
            Throwable t = at;
            at = at.getCause();
            return t;
        }
    }

    public static Iterator<Throwable> causes() { return new Causes(); }

    public static void print() {
        for (Thread.State s : Thread.State.class.getEnumConstants()) System.out.println(s); // expect: none
        Iterator<Runnable> it = java.util.ServiceLoader.load(Runnable.class).iterator();
        while (it.hasNext()) it.next(); // expect: none
    }
}
