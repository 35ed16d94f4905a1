interface Shape {
    int area();
}

final class Square implements Shape {
    private final int side;
    Square(int side) { this.side = side; }
    @Override
    public int area() { return side * side; }
}

public class Shapes {
    public static void main(String[] args) {
        Shape[] shapes = {new Square(2), new Square(5)};
        for (final Shape shape : shapes) System.out.println(shape.area());
    }
}
