import java.util.ArrayList;
import java.util.List;

/** The state of one object, and the waiting for it. States are numbered from 1; 0 is none yet. */
abstract class StateLock {
    final FickleObject object;
    final String[] stateNames;
    volatile int state;
    private boolean isNextAwaitMarked;

    StateLock(FickleObject object, String[] stateNames) {
        this.object = object;
        this.stateNames = stateNames;
    }

    /** With the lock held: gives it up, at every depth, for as long as the state is none of these. */
    abstract void awaitState(String method, int[] states);

    /** With the lock held: waits for one of the states, at the start of a call or of a call's next turn. */
    final void await(String method, int... states) {
        if (!isNextAwaitMarked) {
            awaitState(method, states);
            return;
        }
        isNextAwaitMarked = false;
        FickleThread.countMarkedCall(1);
        try {
            awaitState(method, states);
        } finally {
            FickleThread.countMarkedCall(-1);
        }
    }

    /** With the lock held: says that the jump that follows is a call on a line with the mark `may-wait`. */
    final void markNextAwait() {
        isNextAwaitMarked = true;
    }

    abstract void moveTo(int next);

    /** An empty list stands for every state. */
    final boolean isIn(int[] states) {
        int now = state;
        for (int wanted : states) {
            if (wanted == now) {
                return true;
            }
        }
        return states.length == 0;
    }

    final String describeWait(Thread thread, String method) {
        return "\n    " + thread.getName() + " waits to call `" + method + "` on " + object
            + ", which is in " + stateNames[state];
    }

    /** If two of these lists are equal, no thread has begun or ended a wait in between. */
    static List<Object> waits(List<FickleThread> threads) {
        List<Object> waits = new ArrayList<>();
        for (FickleThread thread : threads) {
            waits.add(thread.waiting);
        }
        return waits;
    }
}
