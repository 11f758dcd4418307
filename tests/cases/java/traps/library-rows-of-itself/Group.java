// No main. A group is a list, so users can add it to itself.
import java.util.ArrayList;
import java.util.List;

public final class Group extends ArrayList<Group> {
    private final List<Group> extras = new ArrayList<>();

    public Group extra() {
        Group extra = new Group();
        extras.add(extra);
        return extra;
    }

    public int count() {
        int count = 1;
        for (Group member : this) {
            count += member.count(); // expect: unsafe
        }
        for (Group extra : extras) {
            count += extra.count(); // expect: unsafe
        }
        return count;
    }
}
