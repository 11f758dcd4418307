// The cursor is a static field, and its list is a ring.
public class Main {
    static class Token {
        Token next;
    }

    static Token current;

    static void advance() { current = current.next; }

    public static void main(String[] args) {
        current = new Token();
        current.next = current; // closes
        while (current != null) advance(); // expect: warn
    }
}
