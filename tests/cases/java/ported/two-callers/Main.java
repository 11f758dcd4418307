// One method, two callers: only the second result is cyclic.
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
    private static Node link(Node from, Node to) {
        from.setNext(to); // closes
        return from;
    }

    public static void main(String[] args) {
        Node n = link(new Node(), new Node());
        while (n != null) { // expect: safe
            n = n.getNext();
        }
        Node only = new Node();
        Node m = link(only, only);
        while (m != null) { // expect: may-cycle
            m = m.getNext();
        }
    }
}
