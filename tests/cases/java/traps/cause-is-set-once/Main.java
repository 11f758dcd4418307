// The second initCause throws, since the constructor has set the cause.
public class Main {
    public static void main(String[] args) {
        Exception root = new Exception("root");
        Exception first = new Exception("first", root);
        Exception second = new Exception("second", first);
        try {
            first.initCause(second);
        } catch (IllegalStateException expected) {
            System.out.println("refused");
        }
        for (Throwable at = second; at != null; at = at.getCause()) { // expect: quiet
            System.out.println(at.getMessage());
        }
    }
}
