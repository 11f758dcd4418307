// Nothing calls these: one verdict depends on what a caller hands in, the other does not.
public class Main {
    public static class Node {
        private Node next;

        public Node getNext() {
            return next;
        }

        public void setNext(Node next) {
            this.next = next;
        }
    }

    public static int length(Node list) {
        int count = 0;
        while (list != null) { // expect: conditional
            count++;
            list = list.getNext();
        }
        return count;
    }

    public static void local() {
        Node pair = new Node();
        pair.setNext(new Node());
        Node n = pair;
        while (n != null) { // expect: safe
            n = n.getNext();
        }
    }
}
