import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The counter that keeps top-level calls apart. For each root it is -1 while a call that may re-classify
 * its objects runs, and otherwise the number of running calls that use them.
 */
final class Gamma {
    /** The roots whose objects a method may re-classify (phi), and those that it only uses (psi). */
    record Effect(List<String> phi, List<String> psi) {
        Effect psi(String... roots) {
            return new Effect(phi, List.of(roots));
        }
    }

    /** A call that may start, with the implementor that its effect was taken from. */
    record Permit(FickleObject imp, Effect effect) {}

    private static final Map<String, Integer> COUNTS = new HashMap<>();

    private Gamma() {}

    static Effect phi(String... roots) {
        return new Effect(List.of(roots), List.of());
    }

    /** Before a static method or a constructor. */
    static synchronized Permit preCall(Effect effect) {
        while (!mayCall(effect)) {
            FickleThread.sleepOn(Gamma.class);
        }
        count(effect, 1);
        return new Permit(null, effect);
    }

    /** The receiver may change class during a wait, so the method is selected anew after each. */
    static synchronized Permit preCall(Identity receiver, Function<FickleObject, Effect> effectOf) {
        while (true) {
            FickleObject imp = receiver.imp;
            Effect effect = effectOf.apply(imp);
            if (mayCall(effect)) {
                count(effect, 1);
                return new Permit(imp, effect);
            }
            FickleThread.sleepOn(Gamma.class);
        }
    }

    static synchronized void postCall(Permit permit) {
        count(permit.effect(), -1);
        Gamma.class.notifyAll();
    }

    private static boolean mayCall(Effect effect) {
        for (String root : effect.phi()) {
            if (COUNTS.getOrDefault(root, 0) != 0) {
                return false;
            }
        }
        for (String root : effect.psi()) {
            if (COUNTS.getOrDefault(root, 0) < 0) {
                return false;
            }
        }
        return true;
    }

    private static void count(Effect effect, int sign) {
        for (String root : effect.phi()) {
            COUNTS.put(root, COUNTS.getOrDefault(root, 0) - sign);
        }
        for (String root : effect.psi()) {
            COUNTS.put(root, COUNTS.getOrDefault(root, 0) + sign);
        }
    }
}
