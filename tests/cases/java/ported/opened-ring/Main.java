// A ring is closed, then opened again before the walk.
class Node {
    private Node next;

    Node getNext() {
        return next;
    }

    void setNext(Node next) {
        this.next = next;
    }
}

public class Main {
    public static void main(String[] args) {
        Node a = new Node();
        Node b = new Node();
        a.setNext(b);
        b.setNext(a);
        b.setNext(null);
        Node n = a;
        while (n != null) { // expect: safe
            n = n.getNext();
        }
    }
}
