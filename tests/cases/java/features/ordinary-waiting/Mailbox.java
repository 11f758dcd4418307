// Another thread ends these loops.
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.Condition;

public class Mailbox {
    private final AtomicReference<String> log = new AtomicReference<>("");
    private Object letter;
    private volatile Thread owner;

    public synchronized void put(Object value) throws InterruptedException {
        while (letter != null) wait(); // expect: none
        letter = value;
        notifyAll();
    }

    public Object take(Condition filled) throws InterruptedException {
        while (letter == null) filled.await(); // expect: none
        return letter;
    }

    public void own(Thread thread) {
        while (owner != null) Thread.onSpinWait(); // expect: none
        owner = thread;
    }

    public void append(String text) {
        String old;
        do { // expect: none
            old = log.get();
        } while (!log.compareAndSet(old, old + text));
    }
}
