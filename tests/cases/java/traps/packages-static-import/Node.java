package model;

public class Node {
    public static final Node ROOT = new Node();

    public Node next;
}
