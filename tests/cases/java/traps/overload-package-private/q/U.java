package q;

public class U {

    static void f(Node o) {}

    public static void f(Object o) {
        ((Node) o).next = (Node) o;
    }
}
