import java.util.HashMap;
import java.util.Map;

public class Scopes {
    @SuppressWarnings("unchecked")
    public static void climb(Map<String, Object> scope) {
        while (!scope.isEmpty()) scope = (Map<String, Object>) scope.getOrDefault("parent", new HashMap<>()); // expect: unsafe
    }
}
