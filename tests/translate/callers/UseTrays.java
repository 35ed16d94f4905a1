import trays.*;

final class UseTrays {
    public static void main(String[] arguments) throws InterruptedException {
        constructors();
        handOver();
        interruptions();
        failures();
        guests();
    }

    static void constructors() {
        assert new Stocked(4).take() == 4;
        assert new Shelf(null).get() == null;
    }

    static void handOver() throws InterruptedException {
        Tray tray = new Tray();
        for (int i = 0; i < 4; i++) {
            Callers.start(() -> {
                for (int n = 0; n < 200; n++) {
                    tray.put(n);
                }
            });
        }
        int sum = 0;
        for (int i = 0; i < 800; i++) {
            sum += tray.take();
        }
        assert sum == 79600;
    }

    static void interruptions() throws InterruptedException {
        Tray tray = new Tray(), gate = new Tray();
        Thread outer = Callers.startWaitingToBeCancelled(tray::take);
        outer.interrupt();
        outer.join();

        // This one has to get the lock back from a thread that holds it, before it can unwind.
        Thread inner = Callers.startWaitingToBeCancelled(tray::takeOrZero);
        Thread holder = Callers.startWaiting(() -> tray.pause(gate));
        inner.interrupt();
        gate.put(0);
        inner.join();
        holder.join();

        Thread alone = Callers.startWaitingToBeCancelled(tray::takeOrZero);
        alone.interrupt();
        alone.join();
        tray.put(5);
        assert tray.take() == 5;
    }

    static void failures() {
        Cook cook = new Cook(null);
        Thrown thrown = Callers.thrownBy(Thrown.class, cook::spill);
        assert thrown.getMessage().equals("Spill: wet");
        assert thrown.exception() instanceof Spill spill && spill.litres == 3;
        Callers.thrownBy(NullPointerException.class, cook::run);
        assert Callers.thrownBy(AssertionError.class, () -> cook.check(0)).getMessage().contains("n > 0");
    }

    /** A thread that waits for Java is no deadlock, even while the main program is watched for one. */
    static void guests() throws InterruptedException {
        Tray tray = new Tray();
        new Cook(tray).start();
        FickleMain.main(new String[0]);
        tray.put(9);
        Fickle.join();
        System.out.println("joined");
    }
}
