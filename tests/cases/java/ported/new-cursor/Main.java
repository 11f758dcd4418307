// The cursor always moves and never comes back, and still the loop has no end.
class Node {
    private Node next;

    Node getNext() {
        return next;
    }
}

public class Main {
    public static void main(String[] args) {
        Node n = new Node();
        while (n != null) { // expect: may-grow
            n = n.getNext();
            if (n == null) {
                n = new Node();
            }
        }
    }
}
