public final class Tree {
    private static final class Node { Node left, right, parent; int height; }

    private Node root = new Node(), first = root;

    public void grow() { Node old = first, n = new Node(); n.parent = old; old.right = n; first = n; }

    public void lift() { Node n = first; if (n.left != null && n.left.right != null) n.left = rotate(n.left); }

    private static Node rotate(Node n) {
        Node up = n.right, above = n.parent;
        n.right = up.left;
        if (up.left != null) up.left.parent = n;
        up.parent = above;
        if (above != null) { if (above.left == n) above.left = up; else above.right = up; }
        up.left = n;
        n.parent = up;
        measure(n, up);
        return up;
    }

    private static void measure(Node... nodes) { for (Node n : nodes) n.height++; }

    public int depth() {
        int count = 0;
        for (Node n = first; n != null; n = n.parent) count++; // expect: safe
        return count;
    }
}
