import lamps.*;

final class UseLamps {
    public static void main(String[] arguments) throws InterruptedException {
        referencesOutliveAChangeOfClass();
        noWriteIsLost();
        gammaKeepsCallersApart();
        System.out.println("done");
    }

    static void referencesOutliveAChangeOfClass() {
        Lamp lamp = new Lamp(2);
        assert lamp.id.is(Off.class) && lamp.used() == 2;
        lamp.press();
        On on = lamp.id.as(On.class);
        on.dim();
        assert lamp.watts() == 30 && lamp.toString().equals("On");
        assert on.equals(lamp) && on.hashCode() == lamp.hashCode() && !on.equals(new On());
        Lamp.reset(lamp.id);
        assert on.watts() == 0;
        Callers.thrownBy(ClassCastException.class, on::dim);
        lamp.press();
    }

    static void noWriteIsLost() throws InterruptedException {
        Lamp lamp = new Off();
        Runnable pressing = () -> {
            for (int i = 0; i < 5000; i++) {
                lamp.press();
            }
        };
        Thread one = Callers.start(pressing), other = Callers.start(pressing);
        for (int i = 0; i < 100000; i++) {
            lamp.use();
        }
        one.join();
        other.join();
        assert lamp.id.is(Off.class) && lamp.used() == 100000;
    }

    static void gammaKeepsCallersApart() throws InterruptedException {
        Lamp lamp = new Off();
        Latch latch = new Latch();
        Thread holder = Callers.start(() -> lamp.hold(latch.id));
        while (!latch.isReached) {
            Thread.yield();
        }
        Thread presser = Callers.startWaiting(lamp::press), maker = Callers.startWaiting(On::new);
        Thread cancelled = Callers.startWaitingToBeCancelled(lamp::press);
        cancelled.interrupt();
        cancelled.join();
        assert lamp.id.is(Off.class);
        latch.isShut = false;
        holder.join();
        presser.join();
        maker.join();
        assert lamp.watts() == 60;
    }
}
