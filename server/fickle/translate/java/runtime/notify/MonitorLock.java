import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.Arrays;
import java.util.List;

/** The lock is the object's own monitor, and each transition wakes every thread that waits for it. */
final class MonitorLock extends StateLock {
    private final class StateWait {
        final MonitorLock lock = MonitorLock.this;
        final String method;
        final int[] states;

        StateWait(String method, int[] states) {
            this.method = method;
            this.states = states;
        }
    }

    MonitorLock(FickleObject object, String[] stateNames) {
        super(object, stateNames);
    }

    @Override
    void awaitState(String method, int[] states) {
        while (!isIn(states)) {
            FickleThread.noteWait(new StateWait(method, states));
            FickleThread.sleepOn(object);
            FickleThread.noteWait(null);
        }
    }

    @Override
    void moveTo(int next) {
        state = next;
        object.notifyAll();
    }

    /** Only the JVM knows who is blocked at a monitor. It answers for all threads at one instant. */
    @SuppressWarnings("deprecation") // Thread.threadId came after Java 17.
    static void stopIfDeadlocked() {
        List<FickleThread> threads = FickleThread.watched();
        List<Object> waits = waits(threads);
        long[] ids = new long[threads.size()];
        for (int i = 0; i < ids.length; i++) {
            FickleThread thread = threads.get(i);
            if (waits.get(i) == null && thread.getState() != Thread.State.BLOCKED) {
                return;
            }
            ids[i] = thread.getId();
        }
        List<Long> known = Arrays.stream(ids).boxed().toList();
        ThreadInfo[] infos = ManagementFactory.getThreadMXBean().getThreadInfo(ids, 1);
        StringBuilder report = new StringBuilder();
        for (int i = 0; i < ids.length; i++) {
            ThreadInfo info = infos[i];
            StateWait wait = (StateWait) waits.get(i);
            if (info == null || wait == null && info.getThreadState() != Thread.State.BLOCKED) {
                return;
            }
            int holder = known.indexOf(info.getLockOwnerId());
            if (wait != null && !wait.lock.isIn(wait.states)) {
                report.append(wait.lock.describeWait(threads.get(i), wait.method));
            } else if (holder >= 0 && holder != i && !isGivingUp((StateWait) waits.get(holder), info)) {
                report.append(describeBlock(info, wait));
            } else {
                return;
            }
        }
        if (ids.length > 0 && waits.equals(waits(threads)) && threads.equals(FickleThread.watched())) {
            FickleThread.stopAtStandstill(report);
        }
    }

    /** Whether the holder of the monitor that a thread wants is just starting to wait on it. */
    private static boolean isGivingUp(StateWait holder, ThreadInfo blocked) {
        return holder != null
            && System.identityHashCode(holder.lock.object) == blocked.getLockInfo().getIdentityHashCode();
    }

    private static String describeBlock(ThreadInfo info, StateWait wait) {
        String method = wait == null ? info.getStackTrace()[0].getMethodName() : wait.method;
        return "\n    " + info.getThreadName() + " waits to call `" + method + "` on "
            + info.getLockInfo().getClassName() + ", which is locked by " + info.getLockOwnerName();
    }
}
