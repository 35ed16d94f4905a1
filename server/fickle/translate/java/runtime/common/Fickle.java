import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** What the language has built in. */
public final class Fickle {
    /** Selects the Java constructor that gives the fields their initial values and runs no code. */
    enum Blank { OBJECT }

    static final Blank BLANK = Blank.OBJECT;
    static final int ENDED_WELL = 0;
    static final int FAILED = 3;
    static final int LIMIT_REACHED = 4;
    private static final int PIPE_CLOSED = 141;

    private static final FileOutputStream OUT = new FileOutputStream(FileDescriptor.out);
    private static final FileOutputStream ERR = new FileOutputStream(FileDescriptor.err);

    private Fickle() {}

    static void print(int value) {
        print(String.valueOf(value));
    }

    static void print(boolean value) {
        print(String.valueOf(value));
    }

    static void print(Object value) {
        if (FickleThread.isInMainProgram()) {
            write(OUT, String.valueOf(value));
        } else {
            System.out.println(value);
        }
    }

    static void check(boolean holds, String assertion) {
        if (!holds) {
            String reason = "the assertion " + assertion + " is false";
            if (FickleThread.isInMainProgram()) {
                stop(FAILED, reason);
            }
            throw new AssertionError(reason);
        }
    }

    static boolean spawn(Runnable body) {
        FickleThread.launch(body, 0);
        return true;
    }

    /** Starts a thread whose first call stands on a line with the mark `may-wait`. */
    static void spawnMarked(Runnable body) {
        FickleThread.launch(body, 1);
    }

    /**
     * Waits until the threads that `spawn` has started have ended. The main program waits for its own, and
     * Java code waits for all that calls from Java have started.
     */
    public static void join() {
        FickleThread.awaitPeers();
    }

    /** Ends every thread. The lock is kept, so nothing more is printed. */
    static synchronized void stop(int status, String reason) {
        write(ERR, "error: ".concat(reason));
        Runtime.getRuntime().halt(status);
    }

    private static synchronized void write(FileOutputStream stream, String line) {
        try {
            stream.write(line.concat("\n").getBytes(StandardCharsets.UTF_8));
        } catch (IOException closed) {
            if (stream == OUT) {
                Runtime.getRuntime().halt(PIPE_CLOSED);
            }
        }
    }

    /** For a value that is worked out only because doing so may throw. */
    static void ignore(int value) {}

    static void ignore(boolean value) {}

    static void ignore(Object value) {}

    /** Hides a constant divisor from javac, which warns if it is zero. */
    static int divisor(int value) {
        return value;
    }

    static boolean[] filled(boolean[] array) {
        Arrays.fill(array, true);
        return array;
    }

    static String[] filled(String[] array) {
        Arrays.fill(array, "");
        return array;
    }
}
