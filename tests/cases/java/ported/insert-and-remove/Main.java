// Sorted insertion and removal, in any order.
import java.util.Scanner;

class SortedList {
    private static class Node {
        private final int value;
        private Node next;

        Node(int value, Node next) {
            this.value = value;
            this.next = next;
        }
    }

    private final Node head = new Node(0, null);

    void insert(int value) {
        Node at = head;
        while (at.next != null && at.next.value < value) { // expect: safe
            at = at.next;
        }
        at.next = new Node(value, at.next);
    }

    void remove(int value) {
        Node at = head;
        while (at.next != null && at.next.value != value) { // expect: safe
            at = at.next;
        }
        if (at.next != null) {
            at.next = at.next.next;
        }
    }

    int size() {
        int size = -1;
        for (Node n = head; n != null; n = n.next) { // expect: safe
            size++;
        }
        return size;
    }
}

public class Main {
    private static final Scanner IN = new Scanner(System.in);

    private static int readInt() {
        return IN.nextInt();
    }

    public static void main(String[] args) {
        SortedList list = new SortedList();
        while (readInt() > 0) {
            if (readInt() > 0) {
                list.insert(readInt());
            } else {
                list.remove(readInt());
            }
        }
        System.out.println(list.size());
    }
}
