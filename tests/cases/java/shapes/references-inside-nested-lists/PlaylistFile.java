import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One medley on each line, as in `overture @3 finale`. */
public class PlaylistFile {
    private final List<String> lines;
    private final Map<Integer, Entry.Reference> references = new HashMap<>();

    public PlaylistFile(List<String> lines) {
        this.lines = lines;
    }

    public Entry.Reference reference(int line) {
        return references.computeIfAbsent(line, key -> new Entry.Reference(this, key));
    }

    Entry load(int line) {
        Entry.Medley medley = new Entry.Medley();
        for (String word : lines.get(line).split(" ")) {
            if (word.startsWith("@")) medley.parts.add(reference(Integer.parseInt(word.substring(1))));
            else medley.parts.add(new Entry.Track(word));
        }
        return medley;
    }
}
