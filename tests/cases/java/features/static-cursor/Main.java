// The cursor is a static field that another method moves.
public class Main {
    record Token(Token next) {}

    static Token current;

    static void advance() { current = current.next(); }

    public static void main(String[] args) {
        for (String arg : args) current = new Token(current); // expect: none
        while (current != null) advance(); // expect: safe
    }
}
