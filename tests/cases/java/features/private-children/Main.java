import java.util.*;

public final class Main {
    private final List<Main> children = new ArrayList<>();

    public Main addChild() {
        Main child = new Main();
        children.add(child);
        return child;
    }

    public int size() {
        int size = 1;
        for (Main child : children) size += child.size(); // expect: safe
        return size;
    }
}
