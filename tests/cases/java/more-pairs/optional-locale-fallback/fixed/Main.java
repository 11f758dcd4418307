import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

public class Main {
    static class Bundle {
        final Map<String, String> texts = new HashMap<>();
        Optional<Bundle> fallback = Optional.empty();

        Optional<String> find(String key) {
            return Optional.ofNullable(texts.get(key)).or(() -> fallback.flatMap(b -> b.find(key))); // expect: quiet
        }
    }

    public static void main(String[] args) {
        Map<String, Bundle> bundles = new LinkedHashMap<>();
        for (String tag : "en,de,fr".split(",")) {
            bundles.put(tag, new Bundle());
        }
        Bundle english = bundles.get("en");
        english.texts.put("hello", "Hello");
        bundles.forEach((tag, bundle) -> {
            if (bundle == english) return;
            bundle.fallback = Optional.of(english);
        });
        System.out.println(bundles.get("de").find("bye").orElse("?"));
    }
}
