// Recursion through a map's values, on a ring.
import java.util.*;

class Folder {
    final Map<String, Folder> children = new HashMap<>();

    void visit() {
        for (Folder child : children.values()) child.visit(); // expect: warn
    }
}

public class Main {
    public static void main(String[] args) {
        Folder root = new Folder();
        Folder docs = new Folder();
        root.children.put("docs", docs);
        docs.children.put("root", root); // closes
        root.visit();
    }
}
