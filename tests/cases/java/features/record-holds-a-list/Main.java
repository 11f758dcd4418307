// The record is immutable, but its list is not.
import java.util.*;

public class Main {
    record Tree(List<Tree> children) {
        int size() {
            int size = 1;
            for (Tree child : children) size += child.size(); // expect: warn
            return size;
        }
    }

    public static void main(String[] args) {
        List<Tree> children = new ArrayList<>();
        Tree tree = new Tree(children);
        children.add(tree); // closes
        System.out.println(tree.size());
    }
}
