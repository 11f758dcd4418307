// Recursion through a stream, on a tree.
import java.util.*;

class Folder {
    final List<Folder> children = new ArrayList<>();

    int visit() {
        return 1 + children.stream().filter(child -> child != null).mapToInt(Folder::visit).sum(); // expect: safe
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
