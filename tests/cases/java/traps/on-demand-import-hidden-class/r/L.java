package r;

public class L {

    public static void link(q.Node o) {
        o.next = o;
    }
}
