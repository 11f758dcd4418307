// Recursion through flatMap, on a ring.
import java.util.*;
import java.util.stream.Stream;

class Folder {
    final List<Folder> children = new ArrayList<>();

    Stream<Folder> visit() {
        return Stream.concat(Stream.of(this), children.stream().flatMap(Folder::visit)); // expect: warn
    }
}

public class Main {
    public static void main(String[] args) {
        Folder root = new Folder();
        Folder docs = new Folder();
        root.children.add(docs);
        docs.children.add(root); // closes
        root.visit().forEach(System.out::println);
    }
}
