package model;

public class Node {
    public Node next;
}
