import java.util.ArrayList;
import java.util.List;

/** What a playlist file holds: tracks, medleys, and references to the medley on a line. */
public abstract class Entry {
    public static final class Track extends Entry {
        final String title;

        Track(String title) {
            this.title = title;
        }
    }

    public static final class Medley extends Entry {
        final List<Entry> parts = new ArrayList<>();
    }

    public static final class Reference extends Entry {
        private final PlaylistFile file;
        private final int line;
        private Entry loaded;

        Reference(PlaylistFile file, int line) {
            this.file = file;
            this.line = line;
        }

        public Entry follow() {
            if (loaded == null) loaded = file.load(line);
            return loaded;
        }
    }
}
