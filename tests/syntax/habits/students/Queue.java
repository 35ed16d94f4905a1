import java.util.ArrayList;

public class Queue {
    public static void main(String[] args) {
        ArrayList<Integer> waits = new ArrayList<>();
        waits.add(4); waits.add(-9);
        int longest = 0;
        for (int minutes : waits) longest = Math.max(longest, minutes);
        if (longest < 0) throw new IllegalStateException("negative");
        System.out.println(longest);
    }
}
