// No order of calls closes a cycle.
public class Bag<T> {
    private static class Node<T> {
        T item;
        Node<T> next;
    }

    private Node<T> head;

    public void push(T item) {
        Node<T> node = new Node<>();
        node.item = item;
        node.next = head;
        head = node;
    }

    public void reverse() {
        Node<T> done = null;
        Node<T> n = head;
        while (n != null) { // expect: safe
            Node<T> rest = n.next;
            n.next = done;
            done = n;
            n = rest;
        }
        head = done;
    }

    public boolean remove(T item) {
        for (Node<T> n = head, before = null; n != null; before = n, n = n.next) { // expect: safe
            if (n.item == item) {
                if (before == null) head = n.next;
                else before.next = n.next;
                return true;
            }
        }
        return false;
    }

    public int size() {
        int size = 0;
        for (Node<T> n = head; n != null; n = n.next) size++; // expect: safe
        return size;
    }
}
