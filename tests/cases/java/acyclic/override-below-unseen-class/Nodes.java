import javax.imageio.metadata.IIOMetadataNode;
import org.w3c.dom.Node;

public class Nodes {
    public static class Root extends IIOMetadataNode {
        @Override
        public Node getParentNode() {
            return this;
        }
    }

    public static int depth(Node node) {
        int depth = 0;
        while (node != null) { // expect: unsafe
            node = node.getParentNode();
            depth++;
        }
        return depth;
    }
}
