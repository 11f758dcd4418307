import java.util.*;

public class Searches {
    public static void onlyLooks(Class<?> type) {
        Deque<Class<?>> pending = new ArrayDeque<>(List.of(type));
        while (!pending.isEmpty()) pending.addAll(List.of(pending.peek().getInterfaces())); // expect: unsafe
    }

    public static void putsBack(Class<?> type, boolean again) {
        Deque<Class<?>> pending = new ArrayDeque<>(List.of(type));
        while (!pending.isEmpty()) { // expect: unsafe
            Class<?> next = pending.pop();
            pending.push(again ? next : next.getSuperclass());
        }
    }

    public static void removesAnother(Class<?> type) {
        List<Class<?>> pending = new ArrayList<>(List.of(type, type));
        while (pending.size() > 1) { // expect: unsafe
            Class<?> next = pending.get(0);
            pending.remove(1);
            pending.add(next.getSuperclass());
        }
    }

    public static void nullsForEver(Class<?> type) {
        LinkedList<Class<?>> pending = new LinkedList<>(List.of(type));
        while (!pending.isEmpty()) { // expect: unsafe
            Class<?> next = pending.pop();
            pending.push(next == null ? null : next.getSuperclass());
        }
    }

    private static void refill(Deque<Class<?>> pending) {
        pending.add(String.class);
    }

    public static void refilled(Class<?> type) {
        Deque<Class<?>> pending = new ArrayDeque<>(List.of(type));
        while (!pending.isEmpty()) { // expect: unsafe
            pending.addAll(List.of(pending.pop().getInterfaces()));
            refill(pending);
        }
    }

    public static void ofTheCaller(Deque<Class<?>> pending, Deque<Class<?>> log) {
        while (!pending.isEmpty()) { // expect: unsafe
            Class<?> next = pending.pop();
            log.add(next);
            pending.addAll(List.of(next.getInterfaces()));
        }
    }
}
