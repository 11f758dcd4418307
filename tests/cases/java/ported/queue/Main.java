// A queue that keeps both ends in fields.
import java.util.Scanner;

class Node {
    private Node next;

    Node getNext() { return next; }

    void setNext(Node next) { this.next = next; }
}

class Queue {
    private Node first;
    private Node last;

    void add() {
        Node fresh = new Node();
        if (first == null) {
            first = fresh;
        } else {
            last.setNext(fresh);
        }
        last = fresh;
    }

    void poll() {
        if (first != null) {
            first = first.getNext();
        }
    }

    Node peek() {
        return first;
    }
}

public class Main {
    private static final Scanner IN = new Scanner(System.in);

    private static int readInt() {
        return IN.nextInt();
    }

    public static void main(String[] args) {
        Queue queue = new Queue();
        while (readInt() > 0) {
            if (readInt() > 0) {
                queue.add();
            } else {
                queue.poll();
            }
        }
        int nCount = 0;
        for (Node n = queue.peek(); n != null; n = n.getNext()) { // expect: safe
            nCount++;
        }
        System.out.println(nCount);
    }
}
