// A search tree with parent links.
import java.util.Scanner;

class Tree {
    private final int key;
    private Tree left, right, parent;

    Tree(int key) {
        this.key = key;
    }

    Tree getParent() {
        return parent;
    }

    Tree insert(int key) {
        Tree fresh = new Tree(key);
        Tree above = this;
        Tree at = this;
        while (at != null) { // expect: safe
            above = at;
            at = key < at.key ? at.left : at.right;
        }
        if (key < above.key) {
            above.left = fresh;
        } else {
            above.right = fresh;
        }
        fresh.parent = above;
        return fresh;
    }

    static int size(Tree t) {
        if (t == null) {
            return 0;
        }
        int onLeft = size(t.left); // expect: safe
        return 1 + onLeft + size(t.right); // expect: safe
    }
}

public class Main {
    private static final Scanner IN = new Scanner(System.in);

    private static int readInt() {
        return IN.nextInt();
    }

    public static void main(String[] args) {
        Tree root = new Tree(0);
        Tree newest = root;
        while (readInt() > 0) {
            newest = root.insert(readInt());
        }
        System.out.println(Tree.size(root));
        while (newest != null) { // expect: safe
            newest = newest.getParent();
        }
    }
}
