package ring;

import model.*;

public class Links {
    public static class Finisher {
        public static void finish(Node node) { node.next = node; }
    }
}
