import java.util.HashMap;
import java.util.List;
import java.util.Map;

public final class Trie {
    private static final class Node { final Map<Character, Node> children = new HashMap<>(); }

    private final Node root = new Node();

    // To a slice, this may put any object into any collection.
    public static void fill(List<Object> list, Object item) { list.add(item); }

    public void add(char first, char second) {
        Node middle = new Node();
        root.children.put(first, middle);
        middle.children.put(second, new Node());
    }

    public int depth(char letter) {
        int depth = 0;
        for (Node n = root; n != null; n = n.children.get(letter)) depth++; // expect: safe
        return depth;
    }
}
