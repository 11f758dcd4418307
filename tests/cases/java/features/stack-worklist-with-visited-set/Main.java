// A stack of pending folders, on a ring, with a visited set.
import java.util.*;

class Folder {
    final List<Folder> children = new ArrayList<>();

    void visit() {
        Set<Folder> seen = new HashSet<>();
        Deque<Folder> pending = new ArrayDeque<>();
        pending.push(this);
        while (!pending.isEmpty()) { // expect: guarded
            Folder folder = pending.pop();
            if (!seen.add(folder)) continue;
            for (Folder child : folder.children) pending.push(child);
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
