// A library call stores a folder in its own list.
import java.util.*;

public class Main {
    final List<Main> children = new ArrayList<>();

    int size() {
        int size = 1;
        for (Main child : children) size += child.size(); // expect: unsafe
        return size;
    }

    public static void main(String[] args) {
        Main root = new Main();
        org.example.Lists.append(root.children, root);
        System.out.println(root.size());
    }
}
