import java.lang.reflect.*;

public class Causes {
    public static Throwable root(Throwable error) {
        while (error instanceof acme.InvocationTargetException) error = error.getCause(); // expect: unsafe
        return error;
    }
}
