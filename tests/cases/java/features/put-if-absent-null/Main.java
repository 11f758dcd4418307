import java.util.*;

public class Main {

    public static void main(String[] args) throws Exception {
        Node a = new Node();
        Map<String, Node> m = new HashMap<>();
        m.put("k", null);
        m.putIfAbsent("k", a);
        if (m.get("k") == null) a.next = a;
        for (Node p = a; p != null; p = p.next) { // expect: quiet
        }
    }
}

class Node {

    Node next;
}
