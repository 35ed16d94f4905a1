public class Tickets {
    static final int PRICE = 12;

    public static void main(String[] args) {
        long total = 0;
        int sold = 0;
        while (++sold < 4);
        assert sold == 4 : "sold " + sold;
        total += sold * PRICE;
        System.out.println("total " + total);
    }
}
