import java.util.concurrent.atomic.AtomicReference;

public class Main {
    private static class Handler {
        Handler previous;
        int seen;

        void handle(String message) {
            seen++;
            if (previous != null) {
                previous.handle(message); // expect: warn
            }
        }
    }

    private static final Handler CRASH_REPORTER = new Handler();

    private static final AtomicReference<Handler> CURRENT = new AtomicReference<>(new Handler());

    public static void install() {
        CRASH_REPORTER.previous = CURRENT.getAndSet(CRASH_REPORTER); // closes
    }

    public static void report(String message) {
        CURRENT.get().handle("crash: " + message);
    }
}
