public class Grades {
    public static void main(String args[]) {
        int marks[] = {71, 48, 90,};
        int best = 0;
        String line = "";
        for (int mark : marks) {
            best = mark > best ? mark : best;
            line += mark >= 80 ? "A" : mark >= 50 ? "B" : "F";
        }
        System.out.println(line + " " + best);
        for (String word : new String[] {"très", "bien"})
            if (!word.equals("bien")) System.out.println(word);
            else System.out.println();
    }
}
