package q;

public class B extends A {

    public void f(Node n) {}
}
