// Swapping children, recursively.
import java.util.Scanner;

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
    private static final Scanner IN = new Scanner(System.in);

    private static int readInt() {
        return IN.nextInt();
    }

    private static Tree grow(int depth) {
        if (depth < 1) {
            return null;
        }
        return new Tree(grow(depth - 1), grow(depth - 1));
    }

    private static void mirror(Tree t) {
        if (t == null) {
            return;
        }
        Tree left = t.getLeft();
        t.setLeft(t.getRight());
        t.setRight(left);
        mirror(t.getLeft()); // expect: safe
        mirror(t.getRight()); // expect: safe
    }

    public static void main(String[] args) {
        Tree t = grow(readInt());
        mirror(t);
        while (t != null) { // expect: safe
            t = readInt() > 0 ? t.getLeft() : t.getRight();
        }
    }
}
