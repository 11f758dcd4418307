// Recursion through a method reference, on a tree.
import java.util.*;

class Folder {
    final List<Folder> children = new ArrayList<>();

    void visit() {
        children.forEach(Folder::visit); // expect: safe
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
