package q;

public class A {

    void f(Node n) {}

    public static void go(A a, Node n) {
        a.f(n);
    }
}
