// Records cannot be made to hold themselves.
public class Calculator {
    public sealed interface Expr permits Num, Add, Neg {}
    public record Num(int value) implements Expr {}
    public record Add(Expr left, Expr right) implements Expr {}
    public record Neg(Expr operand) implements Expr {}

    public static int eval(Expr e) {
        if (e instanceof Add add) return eval(add.left()) + eval(add.right()); // expect: safe
        if (e instanceof Neg neg) return -eval(neg.operand()); // expect: safe
        return ((Num) e).value();
    }

    public static Expr strip(Expr e) {
        while (e instanceof Neg neg) e = neg.operand(); // expect: safe
        return e;
    }
}
