import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedList;
import java.util.List;

public class Main {
    static class Task {
        final List<Task> needs = new ArrayList<>();
        boolean done;
    }

    static void runAll(Collection<Task> tasks) {
        LinkedList<Task> pending = new LinkedList<>(tasks);
        int skipped = 0;
        while (!pending.isEmpty()) { // expect: quiet
            Task t = pending.removeFirst();
            if (!t.needs.stream().allMatch(n -> n.done)) {
                pending.addLast(t);
                if (++skipped > pending.size()) throw new IllegalStateException("deadlock");
                continue;
            }
            skipped = 0;
            t.done = true;
        }
    }

    public static void main(String[] args) {
        Task compile = new Task(), generate = new Task();
        compile.needs.add(generate);
        generate.needs.add(compile);
        runAll(List.of(compile, generate));
    }
}
