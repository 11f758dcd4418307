// Recursion through a for-each loop, on a tree.
import java.util.*;

class Folder {
    final List<Folder> children = new ArrayList<>();

    void visit() {
        for (Folder child : children) child.visit(); // expect: safe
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
