public class Main {
    public interface Scope { Scope parent(); }

    public static void walk(Scope s) {
        while (s != null) s = s.parent(); // expect: conditional
    }
}
