public class Main {

    public static void main(String[] args) throws Exception {
        Node a = new Node();
        float f = 0.1f;
        if (f == 0.1) a.next = a;
        for (Node p = a; p != null; p = p.next) { // expect: quiet
        }
    }
}

class Node {

    Node next;
}
