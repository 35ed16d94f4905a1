/** What a variable holds: the part of an object that a re-classification leaves alone. */
final class Identity {
    volatile FickleObject imp;

    Identity(FickleObject imp) {
        this.imp = imp;
    }

    /** What `instanceof` tests, in one read. */
    static FickleObject impOf(Identity object) {
        return object == null ? null : object.imp;
    }

    @Override
    public String toString() {
        return imp.toString();
    }
}
