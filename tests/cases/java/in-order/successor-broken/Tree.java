// The climb tests the wrong side, and so comes back to a node that the walk has left.
public final class Tree {
    private static final class Node { int key; Node parent, left, right; }

    private final Node root = new Node();

    public void add(int key) {
        Node n = new Node(), p = root;
        while ((key < p.key ? p.left : p.right) != null) p = key < p.key ? p.left : p.right;
        if (key < p.key) p.left = n; else p.right = n;
        n.parent = p;
        n.key = key;
    }

    private static Node successor(Node n) {
        if (n.right != null) {
            n = n.right;
            while (n.left != null) n = n.left; // expect: safe
            return n;
        }
        while (n.parent != null && n == n.parent.left) n = n.parent; // expect: safe
        return n.parent;
    }

    public int sum() {
        int sum = 0;
        for (Node n = root; n != null; n = successor(n)) sum += n.key; // expect: unsafe
        return sum;
    }
}
