import java.util.Comparator;

public class Splay<K> {
    private static final class Node<K> {
        final K key;
        Node<K> left, right, parent;

        Node(K key, Node<K> parent) {
            this.key = key;
            this.parent = parent;
        }
    }

    private final Comparator<K> order;
    private Node<K> root;

    public Splay(Comparator<K> order) {
        this.order = order;
    }

    public void add(K key) {
        Node<K> above = null;
        int side = 0;
        for (Node<K> n = root; n != null; n = side < 0 ? n.left : n.right) { // expect: quiet
            above = n;
            side = order.compare(key, n.key);
        }
        Node<K> fresh = new Node<>(key, above);
        if (above == null) root = fresh;
        else if (side < 0) above.left = fresh;
        else above.right = fresh;
        if (above != null && side < 0) liftLeft(above);
    }

    private void liftLeft(Node<K> top) {
        Node<K> lifted = top.left, outer = top.parent;
        top.left = lifted.right;
        if (top.left != null) top.left.parent = top;
        if (outer == null) root = lifted;
        else if (outer.left == top) outer.left = lifted;
        else outer.right = lifted;
        lifted.right = top;
        top.parent = lifted;
    }

    public K least() {
        Node<K> n = root;
        while (n.left != null) n = n.left; // expect: quiet
        return n.key;
    }

    public int height() {
        return height(root);
    }

    private int height(Node<K> n) {
        return n == null ? 0 : 1 + Math.max(height(n.left), height(n.right)); // expect: quiet
    }

    public int depthOfGreatest() {
        Node<K> n = root;
        while (n.right != null) n = n.right; // expect: quiet
        int depth = 0;
        for (; n != null; n = n.parent) depth++; // expect: unsafe
        return depth;
    }
}
