import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

public class Classes {
    public static void upAndOut(Class<?> type) {
        while (type != null) type = type.isInterface() ? type.getEnclosingClass() : type.getSuperclass(); // expect: unsafe
    }

    public static void inAndOut(Class<?> type) {
        for (Class<?> inner : type.getDeclaredClasses()) inAndOut(inner.getDeclaringClass()); // expect: unsafe
    }

    public static void arguments(Type type) {
        if (type instanceof ParameterizedType applied) arguments(applied.getActualTypeArguments()[0]); // expect: unsafe
        if (type instanceof Class<?> raw) arguments(raw.getGenericInterfaces()[0]); // expect: unsafe
    }

    public static void startsOver(Class<?> type) {
        for (Class<?> c = type; c != null; ) c = c == Object.class ? type : c.getSuperclass(); // expect: unsafe
    }

    public static void overwritten(Class<?> type) {
        Class<?>[] above = type.getInterfaces();
        above[0] = type;
        overwritten(above[0]); // expect: unsafe
    }

    public static void throughAnAlias(Class<?> type, Class<?>[] spare, boolean flag) {
        Class<?>[] above = type.getInterfaces(), some = flag ? above : spare;
        some[0] = type;
        throughAnAlias(above[0], spare, flag); // expect: unsafe
    }

    private static void fill(Class<?>[] all, Class<?> type) {
        all[0] = type;
    }

    public static void inACall(Class<?> type) {
        Class<?>[] above = type.getInterfaces();
        fill(above, type);
        inACall(above[0]); // expect: unsafe
    }

    private static Class<?>[] same(Class<?>[] all) {
        return all;
    }

    public static void throughAResult(Class<?> type) {
        Class<?>[] above = type.getInterfaces();
        same(above)[0] = type;
        throughAResult(above[0]); // expect: unsafe
    }

    public static void throughAView(Class<?> type) {
        Class<?>[] above = type.getInterfaces();
        Arrays.asList(above).set(0, type);
        throughAView(above[0]); // expect: unsafe
    }

    public static void withItself(Class<?> type) {
        List<Class<?>> all = new ArrayList<>(Arrays.asList(type.getInterfaces()));
        all.add(type);
        for (Class<?> each : all) withItself(each); // expect: unsafe
    }

    public static void lateItem(Class<?> type) {
        List<Class<?>> all = new ArrayList<>();
        all.add(type.getSuperclass());
        Stream<Class<?>> stream = all.stream();
        all.set(0, type);
        stream.forEach(each -> lateItem(each)); // expect: unsafe
    }

    public static void emptyForEver(Class<?>[] types) {
        while (types != null) types = types.length > 0 ? types[0].getInterfaces() : new Class<?>[0]; // expect: unsafe
    }
}
