import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One style on each line, as in `colour=red like=@3`. */
public class ThemeFile {
    private final List<String> lines;
    private final Map<Integer, Item.Link> links = new HashMap<>();

    public ThemeFile(List<String> lines) {
        this.lines = lines;
    }

    public Item.Link link(int line) {
        return links.computeIfAbsent(line, key -> new Item.Link(this, key));
    }

    Item load(int line) {
        Item.Style style = new Item.Style();
        for (String pair : lines.get(line).split(" ")) {
            String[] sides = pair.split("=");
            if (sides[1].startsWith("@")) {
                style.settings.put(sides[0], link(Integer.parseInt(sides[1].substring(1))));
            } else {
                style.settings.put(sides[0], new Item.Word(sides[1]));
            }
        }
        return style;
    }
}
