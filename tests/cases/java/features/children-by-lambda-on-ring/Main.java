// Recursion through a lambda, on a ring.
import java.util.*;

class Folder {
    final List<Folder> children = new ArrayList<>();

    void visit() {
        children.forEach(child -> child.visit()); // expect: warn
    }
}

public class Main {
    public static void main(String[] args) {
        Folder root = new Folder();
        Folder docs = new Folder();
        root.children.add(docs);
        docs.children.add(root); // closes
        root.visit();
    }
}
