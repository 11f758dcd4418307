import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

public class Cookbook {
    private final Map<String, Recipe> recipes = new HashMap<>();
    private final Map<String, List<String>> writtenOut = new HashMap<>();

    public void add(String name, Recipe recipe) {
        recipes.put(name, recipe);
        writtenOut.clear();
    }

    public List<String> allSteps(String name) {
        List<String> ready = writtenOut.get(name);
        if (ready != null) return ready;
        Recipe recipe = recipes.get(name);
        if (recipe == null) throw new IllegalArgumentException("no recipe for " + name);
        List<String> steps = new ArrayList<>();
        String base = recipe.getBaseName();
        if (base != null) {
            if (base.equals(name)) throw new IllegalStateException(name + " builds on itself");
            steps.addAll(allSteps(base)); // expect: warn
        }
        steps.addAll(recipe.getSteps());
        writtenOut.put(name, steps);
        return steps;
    }
}
