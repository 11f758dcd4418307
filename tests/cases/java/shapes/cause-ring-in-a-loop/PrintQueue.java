import java.util.ArrayList;
import java.util.List;

/** Runs print jobs, and keeps one line for each that fails. */
public class PrintQueue {
    private final List<String> complaints = new ArrayList<>();

    public void submit(String title, Runnable job) {
        try {
            job.run();
        } catch (RuntimeException failure) {
            complaints.add(title + ": " + innermost(failure).getMessage());
        }
    }

    private static Throwable innermost(Throwable failure) {
        Throwable deepest = failure;
        while (deepest.getCause() != null) { // expect: warn
            deepest = deepest.getCause();
        }
        return deepest;
    }
}
