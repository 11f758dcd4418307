import java.util.*;

class Node {

    List<Node> kids = List.of();

    void walk() {
        for (Node k : kids) {
            k.walk(); // expect: unsafe
        }
    }
}

class One extends AbstractList<Node> {

    final Node n;

    One(Node n) {
        this.n = n;
    }

    public Node get(int i) {
        return n;
    }

    public int size() {
        return 1;
    }
}

public class Main {

    public static void main(String[] args) throws Exception {
        Node a = new Node();
        a.kids = new One(a);
        a.walk();
    }
}
