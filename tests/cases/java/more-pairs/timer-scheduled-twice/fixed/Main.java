/** A fixed set of timers, of which the pending ones are chained together. */
public class Main {
    private static final class Timer {
        long due;
        boolean pending;
        Timer nextPending;
    }

    private final Timer[] timers = {new Timer(), new Timer(), new Timer(), new Timer()};
    private Timer firstPending;

    public void schedule(int id, long due) {
        Timer timer = timers[id];
        timer.due = due;
        if (timer.pending) return;
        timer.pending = true;
        timer.nextPending = firstPending;
        firstPending = timer;
    }

    public boolean isPending(int id) {
        return timers[id].pending;
    }

    public long earliest() {
        long earliest = Long.MAX_VALUE;
        Timer timer = firstPending;
        while (timer != null) { // expect: quiet
            earliest = Math.min(earliest, timer.due);
            timer = timer.nextPending;
        }
        return earliest;
    }
}
