import java.util.HashMap;
import java.util.Map;

/** Line n of a file lists the numbers of the sections below section n. */
public class ValueReader {
    private final String[] lines;
    private final Map<Integer, Value.Pointer> pointers = new HashMap<>();

    public ValueReader(String[] lines) {
        this.lines = lines;
    }

    public Value read(int number) {
        Value.Table section = new Value.Table();
        Value.Row below = new Value.Row();
        for (String each : lines[number].split(" ")) {
            below.items.add(pointers.computeIfAbsent(Integer.parseInt(each), key -> new Value.Pointer(key, this)));
        }
        section.entries.put("below", below);
        return section;
    }
}
