package base;

public abstract class Base {
    public final void start() throws Exception {
        java.lang.reflect.Method hook = getClass().getDeclaredMethod("hook");
        hook.setAccessible(true);
        hook.invoke(this);
    }
}
