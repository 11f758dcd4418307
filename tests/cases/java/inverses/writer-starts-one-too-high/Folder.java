import java.util.ArrayList;
import java.util.List;

public final class Folder {
    private final List<Folder> children = new ArrayList<>();
    private Folder parent;

    public void moveInto(Folder target) {
        for (Folder above = target.parent; above != null; above = above.parent) { // expect: unsafe
            if (above == this) throw new IllegalArgumentException("a folder cannot hold itself");
        }
        if (parent != null) parent.children.remove(this);
        parent = target;
        target.children.add(this);
    }

    public int depth() {
        int depth = 0;
        for (Folder above = parent; above != null; above = above.parent) depth++; // expect: unsafe
        return depth;
    }
}
