import java.util.*;

public class Main {
    Main left, right;

    public static void main(String[] args) {
        Main root = new Main();
        root.left = root;
        Deque<Main> pending = new ArrayDeque<>();
        pending.push(root);
        while (!pending.isEmpty()) { // expect: warn
            Main n = pending.pop();
            if (n.left != null) pending.push(n.left);
        }
    }
}
