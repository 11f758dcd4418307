import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

public class Main {
    private static class Timer {
        long deadline;
        boolean armed;
        Timer next;
    }

    private final Map<String, Timer> timers = new HashMap<>();

    private Timer first;

    public void register(String name) { timers.putIfAbsent(name, new Timer()); }

    public void arm(String name, long deadline) {
        Timer t = Optional.ofNullable(timers.get(name)).orElseThrow();
        t.deadline = deadline;
        t.armed = true;
        t.next = first; // closes
        first = t;
    }

    public int due(long now) {
        int count = 0;
        for (Timer t = first; t != null; t = t.next) { // expect: warn
            if (t.deadline <= now) count++;
        }
        return count;
    }
}
