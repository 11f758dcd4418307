import java.lang.reflect.InvocationTargetException;

public class Causes {
    public static class OwnCause extends InvocationTargetException {
        @Override public Throwable getCause() { return this; }
    }

    public static Throwable target(Throwable error) {
        while (error instanceof InvocationTargetException) error = error.getCause(); // expect: unsafe
        return error;
    }
}
