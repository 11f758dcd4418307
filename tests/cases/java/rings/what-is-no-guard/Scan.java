import java.util.HashMap;
import java.util.Map;

public class Scan {
    public static class Node {
        public Node next;
        public Object value;
    }

    public static boolean has(Node n, Object wanted) {
        for (; n != null; n = n.next) { // expect: conditional
            if (n.value == wanted) return true;
        }
        return false;
    }

    public static boolean isAbove(Map<Object, Object> parents, Object node, Object wanted) {
        for (; node != null; node = parents.get(node)) { // expect: conditional
            if (node == wanted) return true;
        }
        return false;
    }

    private static final class State {
        final Map<Character, State> edges = new HashMap<>();
        State fallback;
    }

    private final State start = new State();

    public void learn(char letter) {
        State next = start.edges.computeIfAbsent(letter, key -> new State());
        next.fallback = start;
    }

    public boolean match(String text) {
        State state = start;
        for (int i = 0; i < text.length(); i++) { // expect: may-cycle
            if (state.edges.containsKey(text.charAt(i))) {
                state = state.edges.get(text.charAt(i));
            } else if (state.fallback != null) {
                state = state.fallback;
                i--;
            }
        }
        return state != start;
    }
}
