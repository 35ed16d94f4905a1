import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Reads and writes elements as if they were volatile, so that all threads see them in one order. */
final class SharedArrays {
    private static final VarHandle INTS = MethodHandles.arrayElementVarHandle(int[].class);
    private static final VarHandle BOOLEANS = MethodHandles.arrayElementVarHandle(boolean[].class);
    private static final VarHandle OBJECTS = MethodHandles.arrayElementVarHandle(Object[].class);

    private SharedArrays() {}

    static int get(int[] array, int index) {
        return (int) INTS.getVolatile(array, index);
    }

    static boolean get(boolean[] array, int index) {
        return (boolean) BOOLEANS.getVolatile(array, index);
    }

    @SuppressWarnings("unchecked")
    static <T> T get(T[] array, int index) {
        return (T) OBJECTS.getVolatile(array, index);
    }

    static void set(int[] array, int index, int value) {
        INTS.setVolatile(array, index, value);
    }

    static void set(boolean[] array, int index, boolean value) {
        BOOLEANS.setVolatile(array, index, value);
    }

    static void set(Object[] array, int index, Object value) {
        OBJECTS.setVolatile(array, index, value);
    }
}
