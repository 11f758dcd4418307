import java.util.*;

public class Searches {
    public record Part(List<Part> parts) {
        public Part {
            parts = List.copyOf(parts);
        }
    }

    public static int count(Part whole) {
        Queue<Part> pending = new ArrayDeque<>(List.of(whole));
        int count = 0;
        for (; !pending.isEmpty(); count++) pending.addAll(pending.remove().parts()); // expect: safe
        return count;
    }

    public static Set<Class<?>> supertypes(Class<?> type) {
        Set<Class<?>> found = new LinkedHashSet<>();
        Deque<Class<?>> pending = new ArrayDeque<>();
        pending.add(type);
        for (Class<?> next; (next = pending.poll()) != null; ) { // expect: safe
            found.add(next);
            if (next.getSuperclass() != null) pending.add(next.getSuperclass());
            pending.addAll(Arrays.asList(next.getInterfaces()));
        }
        return found;
    }

    public static class Keys {
        private static class Node {
            int key;
            Node low, high;
        }

        private Node root;

        public void add(int key) {
            root = with(root, key);
        }

        private static Node with(Node node, int key) {
            if (node == null) {
                node = new Node();
                node.key = key;
            } else if (key < node.key) {
                node.low = with(node.low, key);
            } else {
                node.high = with(node.high, key);
            }
            return node;
        }

        public int sum() {
            Stack<Node> pending = new Stack<>();
            pending.push(root);
            int sum = 0;
            while (!pending.isEmpty()) { // expect: safe
                Node node = pending.pop();
                if (node == null) continue;
                sum += node.key;
                pending.push(node.low);
                pending.push(node.high);
            }
            return sum;
        }
    }
}
