/** Carries an exception of the program, which is an object like any other, up the Java stack. */
public final class Thrown extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient FickleException exception;

    Thrown(FickleException exception) {
        this.exception = exception == null ? new FickleNullPointerException("") : exception;
    }

    /** The object that the program threw. */
    public FickleException exception() {
        return exception;
    }

    @Override
    public String getMessage() {
        return describe(this);
    }

    /** The program's exception for one that Java has caught, or null if there is none. */
    static FickleException caught(Throwable caught) {
        if (caught instanceof Thrown thrown) {
            return thrown.exception;
        }
        if (caught instanceof NullPointerException) {
            return new FickleNullPointerException("");
        }
        if (caught instanceof ArithmeticException) {
            return new FickleArithmeticException("");
        }
        if (caught instanceof IndexOutOfBoundsException || caught instanceof NegativeArraySizeException) {
            return new FickleIndexOutOfBoundsException("");
        }
        return null;
    }

    static String describe(Throwable uncaught) {
        FickleException exception = caught(uncaught);
        if (exception == null) {
            return uncaught.toString();
        }
        return exception.$message.isEmpty() ? exception.toString() : exception + ": " + exception.$message;
    }
}
