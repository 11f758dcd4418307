import java.util.*;

class Node {

    List<Node> kids = new ArrayList<>();

    void walk() {
        for (Node k : kids) {
            k.walk(); // expect: unsafe
        }
    }
}

public class Main {

    public static void main(String[] args) throws Exception {
        Node a = new Node();
        a.kids = new AbstractList<Node>() {
            public Node get(int i) {
                return a;
            }

            public int size() {
                return 1;
            }
        };
        a.walk();
    }
}
