// A loaded reference aliases a variable, and a write through it closes a cycle.
class Node {
    private Node first;
    private Node second;

    Node getFirst() {
        return first;
    }

    void setFirst(Node first) {
        this.first = first;
    }

    Node getSecond() {
        return second;
    }

    void setSecond(Node second) {
        this.second = second;
    }
}

public class Main {
    public static void main(String[] args) {
        Node x = new Node();
        Node y = new Node();
        x.setFirst(y);
        Node z = x.getFirst();
        z.setSecond(y); // closes
        while (x != null) x = x.getFirst(); // expect: safe
        while (y != null) y = y.getSecond(); // expect: may-cycle
    }
}
