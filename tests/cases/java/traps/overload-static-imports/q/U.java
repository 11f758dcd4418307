package q;

public class U {

    public static void f(Object o) {}
}
