// A queue with a tail, searched with equals.
public class Fifo<T> {
    private static class Node<T> {
        final T item;
        Node<T> next;

        Node(T item) { this.item = item; }
    }

    private Node<T> head, tail;

    public void add(T item) {
        Node<T> node = new Node<>(item);
        if (tail == null) head = tail = node;
        else tail = tail.next = node;
    }

    public T take() {
        T item = head.item;
        if ((head = head.next) == null) tail = null;
        return item;
    }

    public int size() {
        int size = 0;
        for (Node<T> n = head; n != null; n = n.next) size++; // expect: safe
        return size;
    }

    public boolean contains(T item) {
        for (Node<T> n = head; n != null; n = n.next) { // expect: safe
            if (n.item.equals(item)) return true;
        }
        return false;
    }
}
