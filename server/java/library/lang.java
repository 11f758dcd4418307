// Objects, classes, enums, the system and functions. `docs/library.md` describes the format of all these files.

package java.lang;

class Object {
    String toString() { hashCode(); return describe(); }
    private native String describe();
    native int hashCode();
    native boolean equals(Object other);
    native Class getClass();
    Object clone();
}
@Plain final class Class<T> implements Type {
    native String getName(); native String getSimpleName(); native String toString(); native String getTypeName();
    native int hashCode(); native boolean equals(Object other);
    native boolean isArray(); native boolean isInterface(); native boolean isPrimitive(); native boolean isEnum(); native int getModifiers();
    native boolean isAssignableFrom(Class other);
    @Stable Class getSuperclass(); @Stable Class getEnclosingClass(); @Stable Class getDeclaringClass(); @Stable Class getComponentType();
    @Stable Class componentType(); @Stable Class[] getInterfaces(); @Stable Class[] getDeclaredClasses();
    @Stable Type getGenericSuperclass(); @Stable Type[] getGenericInterfaces(); @Stable TypeVariable[] getTypeParameters();
    @Stable Field[] getFields(); @Stable Field[] getDeclaredFields(); @Stable Method[] getMethods(); @Stable Method[] getDeclaredMethods();
    @Stable Constructor[] getDeclaredConstructors(); @Stable Method getEnclosingMethod();
    @Stable Annotation[] getAnnotations(); @Stable Annotation[] getDeclaredAnnotations(); @Stable <A> A getAnnotation(Class<A> type);
    @Stable boolean isAnnotationPresent(Class type); @Stable boolean isInstance(Object value);
    @Stable ClassLoader getClassLoader();
}
@Opaque class ClassLoader { @Stable ClassLoader getParent(); @Stable static ClassLoader getSystemClassLoader(); }
@Opaque class ThreadGroup { @Stable ThreadGroup getParent(); }
interface Cloneable {}
interface AutoCloseable { void close(); }
interface Runnable { void run(); }
interface Comparable<T> { @Functional native int compareTo(T other); }
class Enum<E> implements Comparable<E>, Serializable {
    private String name;
    private int ordinal;
    String name() { return name; }
    String toString() { return name; }
    int ordinal() { return ordinal; }
    int compareTo(Enum<E> other) { return ordinal - other.ordinal; }
}
class ThreadLocal<T> implements $Container {
    private Supplier<T> start;
    static <T> ThreadLocal<T> withInitial(Supplier<T> start) { ThreadLocal<T> local = new ThreadLocal<T>(); local.start = start; return local; }
    T initialValue() { return start == null ? null : start.get(); }
    T get() { if ($count() == 0) $insert(0, initialValue()); return $get(0); }
    void set(T value) { remove(); $insert(0, value); }
    void remove() { if ($count() > 0) $remove(0); }
}
final class System {
    static final PrintStream out = new PrintStream(), err = new PrintStream();
    static native int identityHashCode(Object value);
    static native String lineSeparator();
    static native void exit(int status);
    static <T> void arraycopy(T[] from, int start, T[] to, int at, int count) { T[] old = from.clone(); for (int i = 0; i < count; i++) to[at + i] = old[start + i]; }
}

package java.lang.reflect;

@Opaque interface Type { @Stable String getTypeName(); }

package java.lang.ref;

// Nothing is collected.
class Reference<T> implements $Container { Reference(T value) { $insert(0, value); } T get() { return $get(0); } void clear() { $set(0, null); } }
class WeakReference<T> extends Reference<T> {} class SoftReference<T> extends Reference<T> {}

package java.util.function;

interface Supplier<R> { R get(); }
interface Consumer<T> { void accept(T value); }
interface BiConsumer<T, U> { void accept(T first, U second); }
interface Function<T, R> { R apply(T value); static <T> Identity<T> identity() { return new Identity<T>(); } }
private class Identity<T> implements UnaryOperator<T> { <V> V apply(V value) { return value; } }
interface BiFunction<T, U, R> { R apply(T first, U second); }
interface UnaryOperator<T> extends Function<T, T> {}
interface BinaryOperator<T> extends BiFunction<T, T, T> {}
interface Predicate<T> { boolean test(T value); }
interface BiPredicate<T, U> { boolean test(T first, U second); }
interface ToIntFunction<T> { int applyAsInt(T value); }
interface ToLongFunction<T> { long applyAsLong(T value); }
interface ToDoubleFunction<T> { double applyAsDouble(T value); }
interface BooleanSupplier { boolean getAsBoolean(); }
interface IntSupplier { int getAsInt(); }
interface IntConsumer { void accept(int value); }
interface IntPredicate { boolean test(int value); }
interface IntFunction<R> { R apply(int value); }
interface IntUnaryOperator { int applyAsInt(int value); }
