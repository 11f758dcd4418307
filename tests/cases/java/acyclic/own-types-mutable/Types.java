import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;

public class Types {
    public static final class Applied implements ParameterizedType {
        private final Type[] arguments;

        public Applied(Type... arguments) { this.arguments = arguments; }

        public Type getRawType() { return this; }
        public Type getOwnerType() { return null; }
        public Type[] getActualTypeArguments() { return arguments.clone(); }
    }

    public static final class Bounded implements WildcardType {
        public Type bound;

        public Type[] getUpperBounds() { return new Type[] {bound}; }
        public Type[] getLowerBounds() { return new Type[0]; }
    }

    public static GenericArrayType arrayOf(Type[] component) {
        return () -> component[0];
    }

    public static void components(Type type) {
        while (type instanceof GenericArrayType array) type = array.getGenericComponentType(); // expect: unsafe
    }

    public static void bounds(Type type) {
        while (type instanceof WildcardType wildcard) type = wildcard.getUpperBounds()[0]; // expect: unsafe
    }

    public static void arguments(Type type) {
        while (type instanceof ParameterizedType applied) type = applied.getActualTypeArguments()[0]; // expect: unsafe
    }

    public static void raw(Type type) {
        while (type instanceof ParameterizedType applied) type = applied.getRawType(); // expect: unsafe
    }
}
