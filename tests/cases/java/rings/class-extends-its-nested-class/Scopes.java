import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;

public class Scopes {
    public static void collect(Type type, List<String> names) {
        Class<?> raw;
        if (type instanceof ParameterizedType generic) {
            raw = (Class<?>) generic.getRawType();
        } else if (type instanceof Class<?> plain) {
            raw = plain;
            collect(raw.getDeclaringClass(), names); // expect: unsafe
        } else {
            return;
        }
        names.add(raw.getName());
        collect(raw.getGenericSuperclass(), names); // expect: warn
    }
}
