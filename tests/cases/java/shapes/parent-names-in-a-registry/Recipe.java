import java.util.ArrayList;
import java.util.List;

/** A recipe, which may add its steps to those of another. */
public class Recipe {
    private final List<String> steps = new ArrayList<>();
    private String baseName;

    public List<String> getSteps() { return steps; }
    public String getBaseName() { return baseName; }
    public void setBaseName(String baseName) { this.baseName = baseName; }
}
