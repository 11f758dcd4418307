// Only the override closes a cycle.
import java.util.Scanner;

class Node {
    private Node next;

    Node getNext() {
        return next;
    }

    void setNext(Node next) {
        this.next = next;
    }

    void seal() {
        next = null;
    }
}

class Looping extends Node {
    @Override
    void seal() {
        setNext(this); // closes
    }
}

public class Main {
    private static final Scanner IN = new Scanner(System.in);

    private static int readInt() {
        return IN.nextInt();
    }

    public static void main(String[] args) {
        Node n = readInt() > 0 ? new Looping() : new Node();
        n.seal();
        while (n != null) { // expect: may-cycle
            n = n.getNext();
        }
    }
}
