enum Colour { RED, GREEN }

public class Lights {
    public static void main(String[] args) {
        Colour now = Colour.RED;
        char sign = '!';
        System.out.println((now == Colour.RED ? "stop" : "go") + sign);
    }
}
