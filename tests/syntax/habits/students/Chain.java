public class Chain {
    static class Link { int value; Link next; }

    public static void main(String[] args) {
        Link head = null;
        for (int n = 1; n < 20; n *= 3) {
            Link link = new Link();
            link.value = n;
            link.next = head;
            head = link;
        }
        for (Link at = head; at != null; at = at.next) System.out.println(at.value);
    }
}
