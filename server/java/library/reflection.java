// Reflection's types. `Class`, `ClassLoader` and `Type` are in `lang.java`.

package java.lang.reflect;

@Opaque interface ParameterizedType extends Type { @Stable Type[] getActualTypeArguments(); @Stable Type getRawType(); @Stable Type getOwnerType(); }
@Opaque interface TypeVariable<D> extends Type { @Stable Type[] getBounds(); @Stable D getGenericDeclaration(); @Stable String getName(); }
@Opaque interface WildcardType extends Type { @Stable Type[] getUpperBounds(); @Stable Type[] getLowerBounds(); }
@Opaque interface GenericArrayType extends Type { @Stable @Functional Type getGenericComponentType(); }
@Opaque interface Member { @Stable Class getDeclaringClass(); @Stable String getName(); @Stable int getModifiers(); @Stable boolean isSynthetic(); }
@Opaque class AccessibleObject {
    @Stable Annotation[] getAnnotations(); @Stable Annotation[] getDeclaredAnnotations();
    @Stable <A> A getAnnotation(Class<A> type); @Stable boolean isAnnotationPresent(Class type);
}
@Opaque final class Field extends AccessibleObject implements Member { @Stable Class getType(); @Stable Type getGenericType(); }
@Opaque class Executable extends AccessibleObject implements Member {
    @Stable Class[] getParameterTypes(); @Stable Type[] getGenericParameterTypes(); @Stable int getParameterCount();
    @Stable TypeVariable[] getTypeParameters(); @Stable Class[] getExceptionTypes();
}
@Opaque final class Method extends Executable { @Stable Class getReturnType(); @Stable Type getGenericReturnType(); @Stable boolean isBridge(); }
@Opaque final class Constructor<T> extends Executable {}
@Opaque final class Array { static Object newInstance(Class item, int... lengths); }

package java.lang.annotation;

@Opaque interface Annotation { @Stable Class annotationType(); }

package java.lang.constant;

@Opaque interface ClassDesc { @Stable ClassDesc componentType(); @Stable boolean isArray(); }
