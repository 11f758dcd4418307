// The callee cuts a node off its argument and ties it to itself. Its caller still holds that node.
import java.util.Scanner;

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
    private static final Scanner IN = new Scanner(System.in);

    private static int readInt() {
        return IN.nextInt();
    }

    private static void cut(Node owner, int depth) {
        Node held = owner.getNext();
        if (depth > 0) {
            cut(owner, depth - 1);
            while (held != null) { // expect: may-cycle
                held = held.getNext();
            }
        } else {
            owner.setNext(null);
            held.setNext(held); // closes
        }
    }

    public static void main(String[] args) {
        Node first = new Node();
        first.setNext(new Node());
        cut(first, readInt());
    }
}
