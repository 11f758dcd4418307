package probe;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * Runs the programs whose seeds it is given. Prints "walk SEED LINE OUTCOME" for each walk that took a turn, and
 * "heap SEED ..." for what {@link Heaps} saw.
 */
public final class Probe {
    private static final int RUNS = 24;
    private static final int LIBRARY_CALLS = 14;
    /** No walk begins in a larger heap, so one that takes MAX_STEPS has moved onto objects made since. */
    private static final int MAX_NODES = 200;
    private static final int MAX_STEPS = 400;
    /** A recursion over shared subtrees ends, but may take exponential time. */
    private static final int MAX_TURNS = 10_000;

    /** From best to worst. */
    private enum Outcome { TURNED, RAN_ON, REVISITED }

    private static final class Abandon extends Error {
        Abandon() {
            super(null, null, false, false);
        }
    }

    private static final Map<Integer, Outcome> OUTCOMES = new TreeMap<>();
    private static SplittableRandom random;
    private static int nodes;
    private static int turns;
    private static boolean abandoned;

    /** One execution of a loop, or one chain of nested calls. */
    public static final class Walk {
        private final int line;
        private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());

        private Walk(int line) {
            this.line = line;
        }

        public void turn(Object cursor) {
            // A finally block or a future goes on after the Error, in a state that the plain form never has.
            if (abandoned || ++turns > MAX_TURNS) throw abandon();
            Outcome outcome = !seen.add(cursor) ? Outcome.REVISITED
                    : seen.size() > MAX_STEPS ? Outcome.RAN_ON : Outcome.TURNED;
            OUTCOMES.merge(line, outcome, (a, b) -> a.compareTo(b) > 0 ? a : b);
            if (outcome != Outcome.TURNED) throw abandon();
        }
    }

    public static Walk begin(int line) {
        if (nodes > MAX_NODES) throw abandon();
        return new Walk(line);
    }

    /** The chain of calls that {@code outer}, if any, began, with one more. */
    public static Walk deeper(Walk outer, int line, Object cursor) {
        Walk walk = outer == null ? begin(line) : new Walk(line);
        if (outer != null) walk.seen.addAll(outer.seen);
        walk.turn(cursor);
        return walk;
    }

    public static void heap(int line, Object... values) {
        try {
            if (!abandoned) Heaps.observe(line, values);
        } catch (IllegalAccessException e) {
            throw new AssertionError(e);
        }
    }

    public static void made() {
        nodes++;
    }

    public static int roll(int bound) {
        return random.nextInt(bound);
    }

    private static Abandon abandon() {
        abandoned = true;
        return new Abandon();
    }

    private static <T> T pick(List<T> items) {
        return items.get(roll(items.size()));
    }

    /** Sorted, since reflection promises no order and a seed must repeat. */
    private static List<Method> publicMethods(Class<?> type) {
        return Arrays.stream(type.getDeclaredMethods())
                .filter(method -> Modifier.isPublic(method.getModifiers()))
                .sorted(Comparator.comparing(Method::toString))
                .toList();
    }

    /** Does only what code in another package could, with the nodes that it was handed. */
    private static void drive(Class<?> library, Class<?> node) throws ReflectiveOperationException {
        List<Object> owners = new ArrayList<>();
        for (int i = roll(2); i < 2; i++) owners.add(library.getConstructor().newInstance());
        List<Method> entries = publicMethods(library);
        List<Method> accessors = publicMethods(node);
        List<Field> fields = Arrays.stream(node.getFields()).sorted(Comparator.comparing(Field::getName)).toList();
        List<Object> held = new ArrayList<>();
        for (int i = 0; i < LIBRARY_CALLS; i++) {
            boolean onNode = !held.isEmpty() && roll(4) == 0;
            if (onNode && !fields.isEmpty()) {
                pick(fields).set(pick(held), pick(held));
            } else if (onNode && !accessors.isEmpty()) {
                call(pick(accessors), pick(held), held);
            } else {
                call(pick(entries), pick(owners), held);
            }
        }
    }

    private static void call(Method method, Object receiver, List<Object> held) throws ReflectiveOperationException {
        Object[] arguments = new Object[method.getParameterCount()];
        Arrays.setAll(arguments, i -> held.isEmpty() ? null : pick(held));
        try {
            Object result = method.invoke(receiver, arguments);
            if (result != null) held.add(result);
        } catch (InvocationTargetException e) {
            // A caller may catch what a library throws on purpose, and go on using it.
            if (!(e.getCause() instanceof IllegalStateException)) throw e;
        }
    }

    private static void run(Class<?> program, Class<?> node) throws ReflectiveOperationException {
        nodes = 0;
        turns = 0;
        abandoned = false;
        // Cheaper than a class loader for each run. No generated static variable has an initialiser.
        for (Field field : program.getDeclaredFields()) {
            if (Modifier.isStatic(field.getModifiers()) && !Modifier.isFinal(field.getModifiers())) {
                field.setAccessible(true);
                field.set(null, null);
            }
        }
        try {
            if (Arrays.stream(program.getMethods()).anyMatch(method -> method.getName().equals("main"))) {
                program.getMethod("main", String[].class).invoke(null, (Object) new String[0]);
            } else {
                drive(program, node);
            }
        } catch (InvocationTargetException e) {
            if (!abandoned && !(e.getCause() instanceof NullPointerException)) throw e;
        }
    }

    public static void main(String[] seeds) throws ReflectiveOperationException {
        for (String seed : seeds) {
            Class<?> program = Class.forName("p" + seed + ".Main");
            Class<?> node = Class.forName("p" + seed + ".Main$Node");
            random = new SplittableRandom(Long.parseUnsignedLong(seed));
            OUTCOMES.clear();
            Heaps.begin(node);
            for (int i = 0; i < RUNS; i++) run(program, node);
            OUTCOMES.forEach((line, outcome) -> System.out.println("walk " + seed + " " + line + " " + outcome));
            Heaps.SEEN.forEach(sight -> System.out.println("heap " + seed + " " + sight));
        }
    }
}
