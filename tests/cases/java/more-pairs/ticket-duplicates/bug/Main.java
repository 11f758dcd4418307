import java.util.ArrayList;
import java.util.List;

public class Main {
    private static class Ticket {
        final String title;
        Ticket duplicateOf;

        Ticket(String title) { this.title = title; }

        Ticket original() {
            return duplicateOf == null ? this : duplicateOf.original(); // expect: warn
        }
    }

    private final List<Ticket> tickets = new ArrayList<>();

    public int open(String title) {
        tickets.add(new Ticket(title));
        return tickets.size() - 1;
    }

    public void markDuplicate(int id, int of) {
        Ticket t = tickets.get(id), other = tickets.get(of);
        if (t == other || t.duplicateOf != null) throw new IllegalArgumentException("cannot mark #" + id);
        t.duplicateOf = other; // closes
    }

    public String title(int id) {
        return "#%d %s".formatted(id, tickets.get(id).original().title);
    }
}
