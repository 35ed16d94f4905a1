public class Days {
    static String kind(int day) {
        switch (day) { case 6: case 7: return "rest"; default: return "work"; }
    }

    public static void main(String[] args) {
        int day = 5;
        do { System.out.println(kind(day)); } while (++day < 8);
    }
}
