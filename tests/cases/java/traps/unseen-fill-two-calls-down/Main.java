import java.util.Arrays;

class Node {
    Node[] kids = new Node[1];

    void walk() {
        for (Node kid : kids) {
            if (kid != null) kid.walk(); // expect: unsafe
        }
    }
}

public class Main {
    static void fill(Node node) {
        Arrays.setAll(node.kids, at -> node);
    }

    static void fail(Node node) {
        fill(node);
        throw new IllegalStateException();
    }

    public static void main(String[] args) {
        if (args.length < 1) return;
        Node node = new Node();
        try {
            fail(node);
        } catch (IllegalStateException expected) {
            node.walk();
        }
    }
}
