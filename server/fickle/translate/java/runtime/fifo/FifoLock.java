import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;

/**
 * A re-entrant lock with a queue for each state. A thread that must wait joins the queue of every state
 * that has its method. A release hands the lock to the first in the queue of the present state.
 */
final class FifoLock extends StateLock {
    private final class StateWait {
        final FifoLock lock = FifoLock.this;
        final FickleThread thread = (FickleThread) Thread.currentThread();
        final String method;
        final int depth;
        volatile boolean hasLock;

        StateWait(String method, int depth) {
            this.method = method;
            this.depth = depth;
        }
    }

    /** Empty until a thread first waits. */
    private List<Set<StateWait>> queues = List.of();
    private Thread holder;
    private int depth;

    FifoLock(FickleObject object, String[] stateNames) {
        super(object, stateNames);
    }

    /** Takes the lock, once it is free and the state is one of these. */
    void enter(String method, int... states) {
        acquire(method, states, 1);
    }

    void leave() {
        Thread next;
        synchronized (this) {
            next = --depth == 0 ? handOver() : null;
        }
        LockSupport.unpark(next);
    }

    @Override
    void await(String method, int... states) {
        if (!isIn(states)) {
            acquire(method, states, 0);
        }
    }

    @Override
    void moveTo(int next) {
        state = next;
    }

    private void acquire(String method, int[] states, int deeper) {
        Thread current = Thread.currentThread();
        StateWait wait;
        Thread next;
        synchronized (this) {
            boolean holds = holder == current;
            if ((holds || holder == null) && isIn(states)) {
                holder = current;
                depth += deeper;
                return;
            }
            wait = new StateWait(method, holds ? depth + deeper : deeper);
            enqueue(wait, states);
            next = holds ? handOver() : null;
        }
        LockSupport.unpark(next);
        wait.thread.waiting = wait;
        while (!wait.hasLock) {
            LockSupport.park(this);
        }
        wait.thread.waiting = null;
    }

    private void enqueue(StateWait wait, int[] states) {
        if (queues.isEmpty()) {
            queues = new ArrayList<>();
            while (queues.size() < stateNames.length) {
                queues.add(new LinkedHashSet<>());
            }
        }
        for (int wanted : states) {
            queues.get(wanted).add(wait);
        }
        if (states.length == 0) {
            for (Set<StateWait> queue : queues) {
                queue.add(wait);
            }
        }
    }

    /** Gives the new holder, if any. It is woken outside this monitor, or it would only block on that. */
    private Thread handOver() {
        if (queues.isEmpty() || queues.get(state).isEmpty()) {
            holder = null;
            depth = 0;
            return null;
        }
        StateWait first = queues.get(state).iterator().next();
        for (Set<StateWait> queue : queues) {
            queue.remove(first);
        }
        holder = first.thread;
        depth = first.depth;
        first.hasLock = true;
        return holder;
    }

    /** Only a running thread hands a lock over, so if all wait and none has been given one, none will be. */
    static void stopIfDeadlocked() {
        List<FickleThread> threads = FickleThread.living();
        List<Object> waits = waits(threads);
        if (threads.isEmpty() || waits.contains(null) || !waits.equals(waits(FickleThread.living()))) {
            return;
        }
        StringBuilder report = new StringBuilder();
        for (Object each : waits) {
            StateWait wait = (StateWait) each;
            if (wait.hasLock) {
                return;
            }
            report.append(wait.lock.describeWait(wait.thread, wait.method)).append(wait.lock.describeHolder());
        }
        reportDeadlock(report);
    }

    private synchronized String describeHolder() {
        return holder == null ? "" : " and locked by " + holder.getName();
    }
}
