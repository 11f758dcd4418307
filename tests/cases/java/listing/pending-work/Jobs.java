import java.util.ArrayDeque;
import java.util.Deque;

public class Jobs {
    public static class Job {
        public Job next;
    }

    private final Deque<Job> in = new ArrayDeque<>();
    private final Deque<Job> out = new ArrayDeque<>();

    public void add(Job job) { in.push(job); }

    public void turnOver() {
        while (!in.isEmpty()) out.push(in.pop()); // expect: none
    }

    public void run() {
        while (!in.isEmpty()) finish(in.pop()); // expect: unsafe
    }

    private void finish(Job job) {
        out.push(job);
        if (job.next != null) in.push(job.next);
    }
}
