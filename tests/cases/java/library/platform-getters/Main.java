import java.io.File;
import java.lang.reflect.*;
import java.nio.file.Path;
import org.w3c.dom.*;

public class Main {
    public static int depth(File file) {
        int depth = 0;
        for (File f = file; f != null; f = f.getParentFile()) depth++; // expect: safe
        return depth;
    }

    public static int stuck(Path path) {
        int depth = 0;
        for (Path p = path; p != null; p = path.getParent()) depth++; // expect: may-stall
        return depth;
    }

    public static void empty(Node node) {
        while (node.hasChildNodes()) node.removeChild(node.getFirstChild()); // expect: quiet
    }

    public static Element firstElement(Node parent) {
        Node child = parent.getFirstChild();
        while (child != null && !(child instanceof Element)) child = parent.getFirstChild(); // expect: may-stall
        return (Element) child;
    }

    public static Type innermost(Type type) {
        while (type instanceof GenericArrayType array) type = array.getGenericComponentType(); // expect: safe
        return type;
    }
}
