import org.w3c.dom.Node;
import org.w3c.dom.NodeList;

public class Documents {
    public static int depth(Node node) {
        int depth = 0;
        for (; node != null; node = node.getParentNode()) depth++; // expect: safe
        return depth;
    }

    public static void names(Node node, StringBuilder out) {
        out.append(node.getNodeName());
        for (Node child = node.getFirstChild(); child != null; child = child.getNextSibling()) { // expect: safe
            names(child, out); // expect: safe
        }
    }

    public static void byIndex(Node node) {
        NodeList children = node.getChildNodes();
        for (int at = 0; at < children.getLength(); at++) byIndex(children.item(at)); // expect: safe
    }

    public static void duplicates(Node parent) {
        for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) { // expect: unsafe
            copy(parent, child);
        }
    }

    private static void copy(Node parent, Node child) {
        parent.appendChild(child.cloneNode(false));
    }

    public static void handsOut(Node node) {
        for (; node != null; node = node.getNextSibling()) com.vendor.Editor.touch(node); // expect: unsafe
    }

    public static void downAndUp(Node node) {
        while (node != null) node = node.hasChildNodes() ? node.getFirstChild() : node.getParentNode(); // expect: unsafe
    }

    public static void ownList(Node node) {
        while (node != null) node = (Node) node.getChildNodes(); // expect: unsafe
    }
}
