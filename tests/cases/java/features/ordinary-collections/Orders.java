// Loops over collections are no walks.
import java.util.*;

public class Orders {
    private final Map<String, List<Integer>> amounts = new HashMap<>();
    private final Queue<Runnable> tasks = new ArrayDeque<>();

    public void prune() {
        for (Iterator<List<Integer>> it = amounts.values().iterator(); it.hasNext(); ) { // expect: none
            if (it.next().isEmpty()) it.remove();
        }
    }

    public int total() {
        int total = 0;
        for (Map.Entry<String, List<Integer>> entry : amounts.entrySet()) { // expect: none
            for (int amount : entry.getValue()) total += amount; // expect: none
        }
        return total;
    }

    public void submit(Runnable task) { tasks.add(task); }

    public void flush() {
        Runnable task;
        while ((task = tasks.poll()) != null) task.run(); // expect: none
        while (!tasks.isEmpty()) tasks.remove(); // expect: none
    }
}
