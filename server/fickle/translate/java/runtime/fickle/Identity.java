/** What a variable holds: the part of an object that a re-classification leaves alone. */
public final class Identity {
    volatile FickleObject imp;

    Identity(FickleObject imp) {
        this.imp = imp;
    }

    /** What `instanceof` tests, in one read. */
    static FickleObject impOf(Identity object) {
        return object == null ? null : object.imp;
    }

    /** Tells Java code whether the object has this class at present. */
    public boolean is(Class<? extends FickleObject> type) {
        return type.isInstance(imp);
    }

    /** Gives Java code the present implementor, to call methods on. */
    public <T extends FickleObject> T as(Class<T> type) {
        return type.cast(imp);
    }

    @Override
    public String toString() {
        return imp.toString();
    }
}
