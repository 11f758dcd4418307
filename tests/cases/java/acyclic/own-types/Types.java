import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;

public class Types {
    public static final class Applied implements ParameterizedType {
        private final Type raw;
        private final Type[] arguments;

        public Applied(Type raw, Type... arguments) {
            this.raw = raw;
            this.arguments = arguments.clone();
        }

        public Type getRawType() { return raw; }
        public Type getOwnerType() { return null; }
        public Type[] getActualTypeArguments() { return arguments.clone(); }
    }

    public static final class Bounded implements WildcardType {
        private final Type bound;

        public Bounded(Type bound) { this.bound = bound; }

        public Type[] getUpperBounds() { return new Type[] {bound}; }
        public Type[] getLowerBounds() { return new Type[0]; }
    }

    public static void visit(Type type) {
        if (type instanceof GenericArrayType array) visit(array.getGenericComponentType()); // expect: safe
        if (type instanceof WildcardType wildcard) visit(wildcard.getUpperBounds()[0]); // expect: safe
        if (type instanceof ParameterizedType applied) {
            for (Type argument : applied.getActualTypeArguments()) visit(argument); // expect: safe
        }
    }
}
