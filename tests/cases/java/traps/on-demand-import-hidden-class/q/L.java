package q;

class L {

    static void link(Node o) {}
}
