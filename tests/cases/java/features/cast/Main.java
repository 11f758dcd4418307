public class Main {

    public static void main(String[] args) throws Exception {
        Node a = new Node();
        if ((int) 1e20 != Integer.MAX_VALUE || (char) -1 < 0) a.next = a;
        for (Node p = a; p != null; p = p.next) { // expect: quiet
        }
    }
}

class Node {

    Node next;
}
