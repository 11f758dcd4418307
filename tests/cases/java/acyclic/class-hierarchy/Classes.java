import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;

public class Classes {
    public static int depth(Class<?> type) {
        int depth = 0;
        for (Class<?> c = type; c != null; c = c.getSuperclass()) depth++; // expect: safe
        return depth;
    }

    public static Class<?> element(Class<?> type) {
        while (type.isArray()) type = type.getComponentType(); // expect: safe
        return type;
    }

    public static Class<?> outermost(Class<?> type) {
        while (type.getEnclosingClass() != null) type = type.getEnclosingClass(); // expect: safe
        return type;
    }

    public static void supertypes(Class<?> type) {
        if (type == null) return;
        supertypes(type.getSuperclass()); // expect: safe
        for (Class<?> each : type.getInterfaces()) supertypes(each); // expect: safe
    }

    public static void streamed(Class<?> type) {
        Arrays.stream(type.getInterfaces()).forEach(each -> streamed(each)); // expect: safe
    }

    public static void each(Class<?>[] types) {
        for (Class<?> type : types) each(type.getInterfaces()); // expect: safe
    }

    public static void generic(Type type) {
        if (type instanceof ParameterizedType applied) generic(applied.getRawType()); // expect: safe
        if (type instanceof Class<?> raw) generic(raw.getGenericSuperclass()); // expect: safe
    }

    public static void loaders(ClassLoader loader) {
        while (loader != null) loader = loader.getParent(); // expect: safe
    }
}
