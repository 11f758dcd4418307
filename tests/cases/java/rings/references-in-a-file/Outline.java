import java.util.Set;

public class Outline {
    public static int size(Value.Table section) {
        int size = 1;
        if (section.get("below") instanceof Value.Row below) {
            for (Value each : below.items) {
                if (Value.direct(each) instanceof Value.Table next) size += size(next); // expect: warn
            }
        }
        return size;
    }

    public static void visit(Value.Table section, Set<Value> seen) {
        if (seen.add(section) && section.get("below") instanceof Value.Row below) {
            for (Value each : below.items) {
                if (Value.direct(each) instanceof Value.Table next) visit(next, seen); // expect: guarded
            }
        }
    }
}
