// A right rotation.
import java.util.Random;

class Tree {
    private Tree left;
    private Tree right;

    Tree(Tree left, Tree right) {
        this.left = left;
        this.right = right;
    }

    Tree getLeft() {
        return left;
    }

    void setLeft(Tree left) {
        this.left = left;
    }

    Tree getRight() {
        return right;
    }

    void setRight(Tree right) {
        this.right = right;
    }
}

public class Main {
    private static final Random RANDOM = new Random();

    private static int roll() {
        return RANDOM.nextInt(10);
    }

    private static Tree grow(int depth) {
        if (depth < 1) {
            return null;
        }
        return new Tree(grow(depth - 1), grow(depth - 1));
    }

    private static Tree rotate(Tree top) {
        Tree pivot = top.getLeft();
        top.setLeft(pivot.getRight());
        pivot.setRight(top);
        return pivot;
    }

    public static void main(String[] args) {
        Tree t = rotate(grow(roll() + 2));
        while (t != null) { // expect: safe
            t = roll() > 0 ? t.getLeft() : t.getRight();
        }
    }
}
