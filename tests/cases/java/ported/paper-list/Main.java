// Zanardini and Genaim's doubly linked list: every cycle takes both n and p.
class Node {
    private final Node next;
    private Node prev;

    Node(Node next) {
        this.next = next;
    }

    Node getNext() {
        return next;
    }

    void setPrev(Node prev) {
        this.prev = prev;
    }
}

public class Main {
    public static void main(String[] args) {
        Node head = new Node(null);
        Node x = null;
        for (int i = 1; i < 10; i++) {
            x = new Node(head);
            head.setPrev(x);
            head = x;
        }
        while (x != null) { // expect: safe
            x = x.getNext();
        }
    }
}
