// The link is wrapped in an Optional.
import java.util.Optional;

public class Main {
    private Main parent;

    Optional<Main> parent() { return Optional.ofNullable(parent); }

    int depth() {
        return parent().map(Main::depth).orElse(0) + 1; // expect: warn
    }

    public static void main(String[] args) {
        Main node = new Main();
        node.parent = node; // closes
        if (System.console() != null) node.depth();
        for (var n = Optional.of(node); n.isPresent(); n = n.get().parent()) {} // expect: warn
    }
}
