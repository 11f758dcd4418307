import java.util.*;
import java.util.function.BiConsumer;

class Node {
    List<Node> kids = new ArrayList<>();

    void walk() {
        for (Node kid : kids) {
            kid.walk(); // expect: unsafe
        }
    }
}

public class Main {
    public static void main(String[] args) {
        if (args.length < 1) return;
        BiConsumer<List<Node>, Node> fill = Collections::fill;
        Node node = new Node();
        node.kids.add(new Node());
        fill.accept(node.kids, node);
        node.walk();
    }
}
