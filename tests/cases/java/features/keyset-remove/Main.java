import java.util.*;

class Node {

    Map<String, Node> kids = new HashMap<>();

    void walk() {
        for (Node k : kids.values()) {
            k.walk(); // expect: quiet
        }
    }
}

public class Main {

    public static void main(String[] args) throws Exception {
        Node a = new Node();
        a.kids.put("k", a);
        a.kids.values().removeIf(n -> n == a);
        a.walk();
    }
}
