// The two writes of a rotation, in the wrong order.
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

    private static Tree rotate(Tree top) {
        Tree pivot = top.getLeft();
        pivot.setRight(top);
        top.setLeft(pivot.getRight()); // closes
        return pivot;
    }

    public static void main(String[] args) {
        Tree t = rotate(grow(readInt() + 2)).getRight();
        while (t != null) { // expect: may-cycle
            t = t.getLeft();
        }
    }
}
