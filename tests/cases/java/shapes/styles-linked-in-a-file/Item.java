import java.util.HashMap;
import java.util.Map;

/** What a theme file holds: words, styles, and links to styles by their line. */
public abstract class Item {
    public static final class Word extends Item {
        public final String text;

        Word(String text) {
            this.text = text;
        }
    }

    public static final class Style extends Item {
        final Map<String, Item> settings = new HashMap<>();

        public Item setting(String name) {
            Item found = settings.get(name);
            return found instanceof Link link ? link.follow() : found;
        }
    }

    public static final class Link extends Item {
        private final ThemeFile file;
        private final int line;
        private Item loaded;

        Link(ThemeFile file, int line) {
            this.file = file;
            this.line = line;
        }

        public Item follow() {
            if (loaded == null) loaded = file.load(line);
            return loaded;
        }
    }
}
