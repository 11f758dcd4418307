package app;

import model.Node;

class Finisher {
    static void finish(Node node) { node.next = null; }
}
