import java.util.function.Consumer;

public final class Folder {
    private Folder parent;

    public void moveInto(Folder target, Consumer<Folder> beforeMove) {
        for (Folder above = target; above != null; above = above.parent) { // expect: unsafe
            if (above == this) throw new IllegalArgumentException("a folder cannot hold itself");
        }
        beforeMove.accept(this);
        parent = target;
    }

    public int depth() {
        int depth = 0;
        for (Folder above = parent; above != null; above = above.parent) depth++; // expect: unsafe
        return depth;
    }
}
