import java.util.*;

public class Main {
    Main left, right;

    public static void main(String[] args) {
        Main root = new Main();
        root.left = root;
        Deque<Main> pending = new ArrayDeque<>();
        pending.push(root);
        for (Main n; (n = pending.poll()) != null; ) { // expect: warn
            if (n.left != null) pending.push(n.left);
        }
    }
}
