// A stack of pending folders, on a tree.
import java.util.*;

class Folder {
    final List<Folder> children = new ArrayList<>();

    void visit() {
        Deque<Folder> pending = new ArrayDeque<>();
        pending.push(this);
        while (!pending.isEmpty()) { // expect: safe
            Folder folder = pending.pop();
            for (Folder child : folder.children) pending.push(child);
        }
    }
}

public class Main {
    public static void main(String[] args) {
        Folder root = new Folder();
        Folder docs = new Folder();
        root.children.add(docs);
        root.visit();
    }
}
