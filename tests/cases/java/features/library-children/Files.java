// The children come from a library.
import java.io.File;
import org.w3c.dom.Node;

public class Files {
    public static long size(File folder) {
        long size = folder.length();
        for (File child : folder.listFiles()) {
            size += size(child); // expect: conditional
        }
        return size;
    }

    public static int count(Node node) {
        int count = 1;
        for (Node child = node.getFirstChild(); child != null; child = child.getNextSibling()) { // expect: safe
            count += count(child); // expect: safe
        }
        return count;
    }
}
