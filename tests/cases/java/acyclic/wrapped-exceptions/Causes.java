import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.UndeclaredThrowableException;

public class Causes {
    public static Throwable target(Throwable error) {
        while (error instanceof InvocationTargetException && error.getCause() != null) error = error.getCause(); // expect: safe
        return error;
    }

    public static Throwable either(Throwable error) {
        while (true) { // expect: safe
            if (error instanceof InvocationTargetException) error = ((InvocationTargetException) error).getTargetException();
            else if (error instanceof UndeclaredThrowableException wrapper) error = wrapper.getUndeclaredThrowable();
            else return error;
        }
    }

    public static Throwable twice(Throwable error) {
        while (error instanceof InvocationTargetException) error = error.getCause().getCause(); // expect: unsafe
        return error;
    }

    public static Throwable testsAnother(Throwable error, Throwable first) {
        while (first instanceof InvocationTargetException && error != null) error = error.getCause(); // expect: unsafe
        return error;
    }

    public static Throwable orAnother(Throwable error) {
        while (error instanceof InvocationTargetException || error instanceof IllegalStateException) error = error.getCause(); // expect: unsafe
        return error;
    }
}
