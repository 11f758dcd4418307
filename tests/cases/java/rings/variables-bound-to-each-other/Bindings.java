import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

public class Bindings {
    public static Type actual(Map<TypeVariable<?>, Type> bound, Type type) {
        return type instanceof TypeVariable<?> ? actual(bound, bound.get(type)) : type; // expect: warn
    }

    public static Type careful(Map<TypeVariable<?>, Type> bound, Type type) {
        Set<Type> seen = new HashSet<>();
        while (type instanceof TypeVariable<?> && seen.add(type)) type = bound.get(type); // expect: guarded
        return type;
    }

    // A key with an `equals` of its own does not change how a made-up map is searched.
    public static final class Key {
        @Override public boolean equals(Object other) { return other instanceof Key; }
        @Override public int hashCode() { return 1; }
    }
}
