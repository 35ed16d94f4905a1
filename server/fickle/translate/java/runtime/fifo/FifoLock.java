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
        final Thread thread = Thread.currentThread();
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
    void awaitState(String method, int[] states) {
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
        int depthHeld;
        synchronized (this) {
            boolean holds = holder == current;
            if ((holds || holder == null) && isIn(states)) {
                holder = current;
                depth += deeper;
                return;
            }
            depthHeld = holds ? depth : 0;
            wait = new StateWait(method, depthHeld + deeper);
            enqueue(wait, states);
            next = holds ? handOver() : null;
        }
        LockSupport.unpark(next);
        FickleThread.noteWait(wait);
        while (!wait.hasLock) {
            LockSupport.park(this);
            if (current.isInterrupted() && withdraw(wait)) {
                if (depthHeld > 0) {
                    retake(method, depthHeld);
                }
                throw FickleThread.cancellation();
            }
        }
        FickleThread.noteWait(null);
    }

    /** Takes a thread out of the queues, and tells whether that was before it was handed the lock. */
    private synchronized boolean withdraw(StateWait wait) {
        for (Set<StateWait> queue : queues) {
            queue.remove(wait);
        }
        return !wait.hasLock;
    }

    /** Gets the lock back in any state, since each call that a cancellation unwinds will release it. */
    private void retake(String method, int depthHeld) {
        StateWait wait = new StateWait(method, depthHeld);
        synchronized (this) {
            if (holder == null) {
                holder = wait.thread;
                depth = depthHeld;
                return;
            }
            enqueue(wait, new int[0]);
        }
        while (!wait.hasLock) {
            // A thread cannot park while its interrupt status is set.
            Thread.interrupted();
            LockSupport.park(this);
        }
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
        withdraw(first);
        holder = first.thread;
        depth = first.depth;
        first.hasLock = true;
        return holder;
    }

    /** Only a running thread hands a lock over, so if all wait and none has been given one, none will be. */
    static void stopIfDeadlocked() {
        List<FickleThread> threads = FickleThread.watched();
        List<Object> waits = waits(threads);
        if (threads.isEmpty() || waits.contains(null) || !waits.equals(waits(FickleThread.watched()))) {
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
        FickleThread.stopAtStandstill(report);
    }

    private synchronized String describeHolder() {
        return holder == null ? "" : " and locked by " + holder.getName();
    }
}
