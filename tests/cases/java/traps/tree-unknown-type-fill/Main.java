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

    static <T> T cast(Object o) {
        return (T) o;
    }

    public static void main(String[] args) throws Exception {
        Node a = new Node();
        a.kids.add(new Node());
        Collections.fill(cast(a.kids), a);
        a.walk();
    }
}
