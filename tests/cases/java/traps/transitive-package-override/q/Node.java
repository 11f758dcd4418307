package q;

public class Node {

    public Node next;
}
