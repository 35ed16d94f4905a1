import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A thread of the program. If it fails, the program ends. */
final class FickleThread extends Thread {
    private static final long STACK_BYTES = (long) FickleMain.STACK_MEGABYTES << 20;
    private static final int WATCH_MILLISECONDS = 10;
    private static final int FRAMES_SHOWN = 10;

    private static final Set<FickleThread> LIVING = new LinkedHashSet<>();
    private static int launched;

    private final Runnable body;

    /** While the thread waits for an object, a record of that one wait. */
    volatile Object waiting;

    private FickleThread(Runnable body, int number) {
        super(null, null, "thread ".concat(String.valueOf(number)), STACK_BYTES);
        this.body = body;
    }

    static void launch(Runnable body) {
        FickleThread thread;
        synchronized (LIVING) {
            thread = new FickleThread(body, ++launched);
            LIVING.add(thread);
        }
        thread.start();
    }

    /** Oldest first. */
    static List<FickleThread> living() {
        synchronized (LIVING) {
            return List.copyOf(LIVING);
        }
    }

    /** Waits a little, and tells whether the program is still running. */
    static boolean outlastsPause() throws InterruptedException {
        synchronized (LIVING) {
            if (!LIVING.isEmpty()) {
                LIVING.wait(WATCH_MILLISECONDS);
            }
            return !LIVING.isEmpty();
        }
    }

    /** No part of a program interrupts its threads. */
    static void sleepOn(Object monitor) {
        try {
            monitor.wait();
        } catch (InterruptedException unexpected) {
            throw new IllegalStateException(unexpected);
        }
    }

    @Override
    public void run() {
        try {
            body.run();
        } catch (StackOverflowError overflow) {
            Fickle.stop(Fickle.LIMIT_REACHED, "calls are nested too deep");
        } catch (OutOfMemoryError full) {
            Fickle.stop(Fickle.LIMIT_REACHED, "the program has run out of memory");
        } catch (RuntimeException | Error uncaught) {
            fail(uncaught);
        }
        synchronized (LIVING) {
            LIVING.remove(this);
            if (LIVING.isEmpty()) {
                LIVING.notifyAll();
            }
        }
    }

    private void fail(Throwable uncaught) {
        // The other threads must not print while the report is put together.
        synchronized (Fickle.class) {
            StringBuilder report = new StringBuilder("uncaught ").append(Thrown.describe(uncaught));
            StackTraceElement[] frames = uncaught.getStackTrace();
            for (int i = 0; i < frames.length && i < FRAMES_SHOWN; i++) {
                report.append("\n    at ").append(frames[i]);
            }
            Fickle.stop(Fickle.FAILED, report.toString());
        }
    }
}
