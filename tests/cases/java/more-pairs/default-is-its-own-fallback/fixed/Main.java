import java.util.Map;
import java.util.Optional;

public class Main {
    static class Messages {
        private static final Messages ENGLISH = new Messages(Map.of("yes", "Yes", "no", "No"));

        private final Map<String, String> texts;
        private Messages fallback;

        Messages(Map<String, String> texts) { this.texts = texts; }

        static Messages load(String language) {
            Messages loaded = switch (language) {
                case "de" -> new Messages(Map.of("yes", "Ja"));
                case "fr" -> new Messages(Map.of("yes", "Oui"));
                default -> ENGLISH;
            };
            if (loaded != ENGLISH) loaded.fallback = ENGLISH;
            return loaded;
        }

        Optional<String> find(String key) {
            for (var at = this; at != null; at = at.fallback) { // expect: quiet
                if (at.texts.containsKey(key)) return Optional.of(at.texts.get(key));
            }
            return Optional.empty();
        }
    }

    public static void main(String[] args) {
        System.out.println(Messages.load("de").find("no").orElse("?"));
        System.out.println(Messages.load("en").find("maybe").orElse("?"));
    }
}
