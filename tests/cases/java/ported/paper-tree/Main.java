// Zanardini and Genaim's tree: every cycle takes parent and one of left and right.
import java.util.Random;

class Tree {
    private final Tree left;
    private final Tree right;
    private Tree parent;

    Tree() {
        this(null, null);
    }

    Tree(Tree left, Tree right) {
        this.left = left;
        this.right = right;
        if (left != null) left.parent = this;
        if (right != null) right.parent = this;
    }

    Tree left() { return left; }

    Tree right() { return right; }

    Tree parent() { return parent; }
}

public class Main {
    private static final Random RANDOM = new Random();

    private static int roll() {
        return RANDOM.nextInt(10);
    }

    public static void main(String[] args) {
        Tree leaf = new Tree();
        Tree root = new Tree(leaf, new Tree());
        root = new Tree(root, new Tree());
        Tree x = root;
        while (x != null) x = x.left(); // expect: safe
        x = leaf;
        while (x != null) x = x.parent(); // expect: safe
        x = root;
        while (x != null) { // expect: safe
            x = roll() > 0 ? x.left() : x.right();
        }
        x = root;
        while (x != null) { // expect: may-cycle
            x = x.left() != null ? x.left() : x.parent();
        }
    }
}
