import java.util.ArrayList;
import java.util.List;

/** The state of one object, and the waiting for it. States are numbered from 1; 0 is none yet. */
abstract class StateLock {
    final FickleObject object;
    final String[] stateNames;
    volatile int state;

    StateLock(FickleObject object, String[] stateNames) {
        this.object = object;
        this.stateNames = stateNames;
    }

    /** With the lock held: gives it up, at every depth, for as long as the state is none of these. */
    abstract void await(String method, int... states);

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

    static void reportDeadlock(CharSequence waits) {
        Fickle.stop(Fickle.FAILED, "deadlock: every remaining thread is waiting" + waits);
    }
}
