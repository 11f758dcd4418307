package model;

public class Node {
    public Node next;

    void seal() { next = this; }

    public void finish() { seal(); }
}
