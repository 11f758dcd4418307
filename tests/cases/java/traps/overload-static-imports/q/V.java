package q;

public class V {

    public static void f(Node o) {
        o.next = o;
    }
}
