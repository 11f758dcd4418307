import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Built from rows of `river,river that it flows into`. */
public class RiverAtlas {
    static final class River {
        final String name;
        final List<River> tributaries = new ArrayList<>();

        River(String name) {
            this.name = name;
        }
    }

    private final Map<String, River> rivers = new HashMap<>();

    public RiverAtlas(List<String> rows) {
        for (String row : rows) {
            String name = row.split(",")[0];
            rivers.put(name, new River(name));
        }
        for (String row : rows) {
            String[] cells = row.split(",");
            River branch = rivers.get(cells[0]);
            River trunk = rivers.get(cells[1]);
            if (branch == trunk) throw new IllegalArgumentException(branch.name + " flows into itself");
            if (trunk != null) trunk.tributaries.add(branch);
        }
    }

    public List<String> basin(String name) {
        List<String> names = new ArrayList<>();
        gather(rivers.get(name), names);
        return names;
    }

    private static void gather(River river, List<String> names) {
        names.add(river.name);
        for (River tributary : river.tributaries) {
            gather(tributary, names); // expect: warn
        }
    }
}
