/** What a variable holds: the part of an object that a re-classification leaves alone. */
final class Identity {
    volatile FickleObject imp;

    Identity(FickleObject imp) {
        this.imp = imp;
    }

    @Override
    public String toString() {
        return imp.toString();
    }
}
