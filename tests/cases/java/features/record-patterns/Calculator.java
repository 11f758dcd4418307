// Patterns of Java 21 take records apart.
public class Calculator {
    public sealed interface Expr {}
    public record Num(int value) implements Expr {}
    public record Add(Expr left, Expr right) implements Expr {}
    public record Neg(Expr operand) implements Expr {}

    public static int eval(Expr e) {
        return switch (e) {
            case Num(int value) -> value;
            case Add(Expr left, var right) -> eval(left) + eval(right); // expect: safe
            case Neg neg when neg.operand() != null -> -eval(neg.operand()); // expect: safe
            default -> 0;
        };
    }
}
