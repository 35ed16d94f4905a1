import java.util.concurrent.CancellationException;

/** What the Java callers share. Their checks are `assert` statements. */
final class Callers {
    private Callers() {}

    /** Starts a thread, whose failure ends the JVM. */
    static Thread start(Runnable body) {
        Thread thread = new Thread(body);
        thread.setUncaughtExceptionHandler((failed, cause) -> {
            cause.printStackTrace();
            Runtime.getRuntime().halt(1);
        });
        thread.start();
        return thread;
    }

    static Thread startWaiting(Runnable body) {
        Thread thread = start(body);
        while (thread.getState() != Thread.State.WAITING) {
            assert thread.isAlive();
            Thread.yield();
        }
        return thread;
    }

    static Thread startWaitingToBeCancelled(Runnable body) {
        return startWaiting(() -> {
            thrownBy(CancellationException.class, body);
            assert Thread.currentThread().isInterrupted();
        });
    }

    static <T extends Throwable> T thrownBy(Class<T> type, Runnable body) {
        try {
            body.run();
        } catch (RuntimeException | AssertionError thrown) {
            return type.cast(thrown);
        }
        throw new IllegalStateException("nothing was thrown");
    }
}
