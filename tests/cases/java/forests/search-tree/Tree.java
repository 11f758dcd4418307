public final class Tree {
    private static final class Node {
        final int key;
        Node left, right;
        Node(int key) { this.key = key; }
    }

    private Node root;

    public void add(int key) { root = add(root, key); }

    private static Node add(Node n, int key) {
        if (n == null) return new Node(key);
        if (key < n.key) n.left = add(n.left, key); // expect: safe
        else n.right = add(n.right, key); // expect: safe
        return key % 2 == 0 && n.left != null ? rotate(n) : n;
    }

    private static Node rotate(Node n) {
        Node up = n.left;
        n.left = up.right;
        up.right = n;
        return up;
    }

    public boolean has(int key) {
        Node n = root;
        while (n != null && n.key != key) n = key < n.key ? n.left : n.right; // expect: safe
        return n != null;
    }
}
