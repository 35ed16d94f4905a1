public class Table {
    public static void main(String[] args) throws Exception {
        final int size = 3;
        int[][] table = new int[size][size + 1];
        for (int r = 0; r < size; ++r)
            for (int c = 0; c <= size; ++c)
                table[r][c] = r * c;
        int[][] extra = {{1, 2}, {3}};
        int product = 1;
        for (int[] row : table) for (int cell : row) product *= cell + 1;
        product %= 1_000;
        System.out.println(product + extra[1][0] + 0xFF + 010);
    }
}
