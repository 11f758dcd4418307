import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

public class Main {
    sealed interface Type permits Prim, ArrayOf, Named {}

    record Prim(int bytes) implements Type {}

    record ArrayOf(Type element, int length) implements Type {}

    record Named(String name) implements Type {}

    private static final Map<String, Type> TYPES = new HashMap<>();

    private static final Deque<String> ACTIVE = new ArrayDeque<>();

    static int sizeOf(Type type) {
        if (type instanceof Prim p) return p.bytes();
        while (type instanceof ArrayOf a && a.length() == 1) type = a.element();
        if (type instanceof Prim p) return p.bytes();
        if (!(type instanceof Named n)) return 8;
        if (ACTIVE.contains(n.name())) throw new IllegalStateException("recursive type " + n.name());
        ACTIVE.push(n.name());
        int size = sizeOf(TYPES.get(n.name())); // expect: guarded
        ACTIVE.pop();
        return size;
    }

    public static void main(String[] args) {
        TYPES.put("int", new Prim(4));
        TYPES.put("cell", new Named("row"));
        TYPES.put("row", new ArrayOf(new Named("cell"), 1));
        System.out.println(sizeOf(new Named("row")));
    }
}
