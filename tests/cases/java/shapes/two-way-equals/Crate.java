import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A crate knows both the crates packed in it and the crate that it is packed in. */
public class Crate {
    private final String label;
    private final List<Crate> contents = new ArrayList<>();
    private Crate packedIn;

    public Crate(String label) {
        this.label = label;
    }

    public void pack(Crate smaller) {
        contents.add(smaller);
        smaller.packedIn = this;
    }

    @Override
    public boolean equals(Object other) {
        if (this == other) return true;
        if (!(other instanceof Crate crate) || !label.equals(crate.label)) return false;
        return Objects.equals(packedIn, crate.packedIn) && contents.equals(crate.contents); // expect: warn
    }

    @Override
    public int hashCode() {
        return label.hashCode();
    }
}
