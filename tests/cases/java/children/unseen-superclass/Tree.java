import java.util.ArrayList;
import java.util.List;

// That a node is a `RuntimeException` cannot be seen.
public final class Tree {
    private static class Node extends java.nio.BufferOverflowException { final List<RuntimeException> kids = new ArrayList<>(); }

    private final Node root = new Node();

    public void loop() { RuntimeException same = root; root.kids.add(same); }

    public int size() { return size(root); }

    private static int size(Node n) {
        int count = 1;
        for (RuntimeException kid : n.kids) if (kid instanceof Node node) count += size(node); // expect: unsafe
        return count;
    }
}
