package probe;

import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Notes the sets of fields that real paths and cycles take, as "LINE FROM TO FIELD...". A cycle's TO is "cycle". */
final class Heaps {
    /** Cycles cost the square of this. */
    private static final int MAX_NODES = 30;

    static final Set<String> SEEN = new TreeSet<>();
    private static List<Field> links;

    static void begin(Class<?> node) {
        SEEN.clear();
        links = new ArrayList<>();
        for (Field field : node.getDeclaredFields()) {
            field.setAccessible(true);
            if (field.getType() == node) links.add(field);
        }
    }

    private record Step(Object node, int taken) {}

    /** For each node that {@code start} reaches, a bit for each set of links that a path to it takes. */
    private static Map<Object, Integer> paths(Object start) throws IllegalAccessException {
        Map<Object, Integer> found = new IdentityHashMap<>();
        Deque<Step> pending = new ArrayDeque<>(List.of(new Step(start, 0)));
        while (!pending.isEmpty()) {
            Step step = pending.pop();
            int known = found.getOrDefault(step.node, 0);
            if ((known >> step.taken & 1) == 1) continue;
            found.put(step.node, known | 1 << step.taken);
            for (int i = 0; i < links.size(); i++) {
                Object next = links.get(i).get(step.node);
                if (next != null) pending.push(new Step(next, step.taken | 1 << i));
            }
        }
        return found;
    }

    private static void note(String what, int sets) {
        for (int taken = 0; sets >> taken != 0; taken++) {
            if ((sets >> taken & 1) == 0) continue;
            StringBuilder line = new StringBuilder(what);
            for (int i = 0; i < links.size(); i++) {
                if ((taken >> i & 1) == 1) line.append(' ').append(links.get(i).getName());
            }
            SEEN.add(line.toString());
        }
    }

    /** The values are those of the variables s0, s1 and so on. */
    static void observe(int line, Object[] values) throws IllegalAccessException {
        for (int from = 0; from < values.length; from++) {
            if (values[from] == null) continue;
            Map<Object, Integer> reached = paths(values[from]);
            for (int to = 0; to < values.length; to++) {
                note(line + " s" + from + " s" + to, reached.getOrDefault(values[to], 0));
            }
            if (reached.size() > MAX_NODES) continue;
            int cycles = 0;
            for (Object node : reached.keySet()) cycles |= paths(node).get(node);
            note(line + " s" + from + " cycle", cycles);
        }
    }
}
