import java.util.*;

public final class Main {
    private final List<Main> children;

    public Main(List<Main> children) { this.children = List.copyOf(children); }

    public int size() {
        int size = 1;
        for (Main child : children) size += child.size(); // expect: safe
        return size;
    }
}
