// A queue of pending folders, on a ring, with a visited set.
import java.util.*;

class Folder {
    final List<Folder> children = new ArrayList<>();

    void visit() {
        Set<Folder> seen = new HashSet<>();
        Queue<Folder> pending = new LinkedList<>();
        pending.add(this);
        while (!pending.isEmpty()) { // expect: guarded
            Folder folder = pending.poll();
            if (!seen.add(folder)) continue;
            pending.addAll(folder.children);
        }
    }
}

public class Main {
    public static void main(String[] args) {
        Folder root = new Folder();
        Folder docs = new Folder();
        root.children.add(docs);
        docs.children.add(root);
        root.visit();
    }
}
