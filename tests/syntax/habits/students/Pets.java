class Pet {
    String name = "Rex";
    @Override public String toString() { return "pet " + name; }
    String sound() { return "?"; }
}

class Dog extends Pet {
    @Override String sound() { return name.equals("Rex") ? "woof" : "yap"; }
}

public class Pets {
    public static void main(String[] args) {
        Pet pet = new Dog();
        System.out.println(pet);
        System.out.println(((Dog) pet).sound());
    }
}
