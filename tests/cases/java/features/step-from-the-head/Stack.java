// The cursor is set in every turn, but always to the same node.
public class Stack {
    private static class Node {
        Node next;
    }

    private Node head;

    public void push() {
        Node node = new Node();
        node.next = head;
        head = node;
    }

    public int size() {
        int size = 0;
        for (Node node = head; node != null; node = head.next) { // expect: warn
            size++;
        }
        return size;
    }

    public static int firstFree(Object[] slots) {
        int at = 0;
        while (slots[at] != null) { // expect: none
            at = (at + 1) % slots.length;
        }
        return at;
    }
}
