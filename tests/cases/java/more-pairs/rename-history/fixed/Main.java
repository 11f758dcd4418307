import java.util.HashMap;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;

public class Main {
    private static final Logger LOG = Logger.getLogger("users");

    private final Map<String, String> renamedTo = new HashMap<>();

    private final Map<String, Integer> changes = new HashMap<>();

    public void rename(String from, String to) {
        if (from.isBlank() || to.isBlank() || from.equals(to)) {
            throw new IllegalArgumentException("bad name");
        }
        renamedTo.remove(to);
        renamedTo.put(from, to);
        changes.merge(to, 1, Integer::sum);
        LOG.log(Level.FINE, "renamed {0}", from);
    }

    public String current(String name) {
        String next;
        while ((next = renamedTo.get(name)) != null) { // expect: quiet
            name = next;
        }
        return name;
    }
}
