package model;

public final class Nodes {
    public static void append(Node node) { Node.ROOT.next = node; }
}
