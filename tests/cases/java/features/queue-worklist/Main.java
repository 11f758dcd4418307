// A queue of pending folders, on a tree.
import java.util.*;

class Folder {
    final List<Folder> children = new ArrayList<>();

    void visit() {
        Queue<Folder> pending = new LinkedList<>();
        pending.add(this);
        while (!pending.isEmpty()) { // expect: safe
            Folder folder = pending.poll();
            pending.addAll(folder.children);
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
