import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;

/**
 * The main program's thread, or one that `spawn` has started.
 *
 * The main program owns the JVM: its threads are watched for deadlock, and a failure in one ends them all.
 * Threads that go back to a call from Java are guests in someone else's JVM, so neither holds for them. The
 * two kinds share no object, since a program has no static fields.
 */
final class FickleThread extends Thread {
    private static final long STACK_BYTES = (long) FickleMain.STACK_MEGABYTES << 20;
    private static final int WATCH_MILLISECONDS = 10;
    private static final int FRAMES_SHOWN = 10;

    private static final Set<FickleThread> OF_MAIN = new LinkedHashSet<>();
    private static final Set<FickleThread> GUESTS = new LinkedHashSet<>();
    private static int launched;

    private final Runnable body;
    /** The living threads of this one's kind. The set is also the lock for itself and for `isJoining`. */
    private final Set<FickleThread> peers;
    private boolean isJoining;

    /** While the thread waits for an object, a record of that one wait. */
    volatile Object waiting;
    /** How many calls on the thread's stack stand on a line with the mark `may-wait`. */
    volatile int markedCalls;

    private FickleThread(Runnable body, Set<FickleThread> peers) {
        super(null, null, "thread ".concat(String.valueOf(nextNumber())), STACK_BYTES);
        this.body = body;
        this.peers = peers;
    }

    private static synchronized int nextNumber() {
        return ++launched;
    }

    static void launchMain(Runnable body) {
        new FickleThread(body, OF_MAIN).enrolAndStart();
    }

    static void launch(Runnable body, int markedCalls) {
        FickleThread thread = new FickleThread(body, currentPeers());
        thread.markedCalls = markedCalls;
        thread.enrolAndStart();
    }

    private void enrolAndStart() {
        synchronized (peers) {
            peers.add(this);
        }
        start();
    }

    private static Set<FickleThread> currentPeers() {
        return currentThread() instanceof FickleThread current ? current.peers : GUESTS;
    }

    static boolean isInMainProgram() {
        return currentPeers() == OF_MAIN;
    }

    /** Tells the search for deadlock what the current thread waits for, or with null that it has gone on. */
    static void noteWait(Object wait) {
        if (currentThread() instanceof FickleThread current) {
            current.waiting = wait;
        }
    }

    /** Takes 1 before a call on a line with the mark `may-wait`, and -1 after it. */
    static void countMarkedCall(int change) {
        if (currentThread() instanceof FickleThread current) {
            current.markedCalls += change;
        }
    }

    /** Waits until no thread of the current one's kind is left, apart from itself. */
    static void awaitPeers() {
        Set<FickleThread> peers = currentPeers();
        FickleThread own = currentThread() instanceof FickleThread current ? current : null;
        synchronized (peers) {
            if (own == null) {
                while (!peers.isEmpty()) {
                    sleepOn(peers);
                }
                return;
            }
            own.isJoining = true;
            while (peers.size() > 1) {
                sleepOn(peers);
            }
            own.isJoining = false;
        }
    }

    /** The main program's threads, oldest first, without one that `join()` keeps waiting for the others. */
    static List<FickleThread> watched() {
        synchronized (OF_MAIN) {
            List<FickleThread> threads = new ArrayList<>(OF_MAIN);
            if (threads.size() > 1 && threads.get(0).isJoining) {
                threads.remove(0);
            }
            return threads;
        }
    }

    /**
     * Ends the program, none of whose threads can move. It has ended well if all of them are idle. Otherwise
     * it has deadlocked, and `waits` says what each watched thread waits for.
     */
    static void stopAtStandstill(CharSequence waits) {
        synchronized (OF_MAIN) {
            if (OF_MAIN.stream().allMatch(thread -> thread.markedCalls > 0)) {
                Runtime.getRuntime().halt(Fickle.ENDED_WELL);
            }
            FickleThread first = OF_MAIN.iterator().next();
            String join = first.isJoining
                ? "\n    " + first.getName() + " waits in `join()` for the others to end"
                : "";
            Fickle.stop(Fickle.FAILED, "deadlock: every remaining thread is waiting" + join + waits);
        }
    }

    /** Waits a little, and tells whether the main program is still running. */
    static boolean outlastsPause() throws InterruptedException {
        synchronized (OF_MAIN) {
            if (!OF_MAIN.isEmpty()) {
                OF_MAIN.wait(WATCH_MILLISECONDS);
            }
            return !OF_MAIN.isEmpty();
        }
    }

    /** Waits on a monitor that the current thread holds. An interrupt cancels the call that is waiting. */
    static void sleepOn(Object monitor) {
        try {
            monitor.wait();
        } catch (InterruptedException interrupt) {
            throw cancellation();
        }
    }

    /** Sets the interrupt status again, and gives the exception to throw. No `catch` of the program takes it. */
    static RuntimeException cancellation() {
        currentThread().interrupt();
        return new CancellationException("the thread was interrupted while it waited");
    }

    @Override
    public void run() {
        try {
            if (peers == OF_MAIN) {
                runOrStopProgram();
            } else {
                body.run();
            }
        } finally {
            synchronized (peers) {
                peers.remove(this);
                if (peers.size() <= 1) {
                    peers.notifyAll();
                }
            }
        }
    }

    private void runOrStopProgram() {
        try {
            body.run();
        } catch (StackOverflowError overflow) {
            Fickle.stop(Fickle.LIMIT_REACHED, "calls are nested too deep");
        } catch (OutOfMemoryError full) {
            Fickle.stop(Fickle.LIMIT_REACHED, "the program has run out of memory");
        } catch (RuntimeException | Error uncaught) {
            fail(uncaught);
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
