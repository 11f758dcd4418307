// Of these links of the library, only causes can form rings.
import java.io.File;

public class Paths {
    public static int depth(File file) {
        int depth = 0;
        for (File f = file; f != null; f = f.getParentFile()) depth++; // expect: safe
        return depth;
    }

    public static ClassLoader top(ClassLoader loader) {
        while (loader.getParent() != null) loader = loader.getParent(); // expect: safe
        return loader;
    }

    public static int fields(Class<?> type) {
        return type == null ? 0 : type.getDeclaredFields().length + fields(type.getSuperclass()); // expect: safe
    }

    public static Throwable rootCause(Throwable error) {
        while (error.getCause() != null) error = error.getCause(); // expect: warn
        return error;
    }
}
