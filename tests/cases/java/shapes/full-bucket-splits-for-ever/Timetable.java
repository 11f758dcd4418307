import java.util.ArrayList;
import java.util.List;

/** A span of time that holds so many departures, and hands the rest to its two halves. */
public class Timetable {
    private final double from;
    private final double to;
    private final int room;
    private final List<Double> departures = new ArrayList<>();
    private Timetable earlier;
    private Timetable later;

    public Timetable(double from, double to, int room) {
        this.from = from;
        this.to = to;
        this.room = room;
    }

    public boolean book(double time) {
        if (time < from || time > to) return false;
        if (departures.size() < room) return departures.add(time);
        if (earlier == null) {
            double middle = (from + to) / 2;
            earlier = new Timetable(from, middle, room);
            later = new Timetable(middle, to, room);
        }
        return earlier.book(time) || later.book(time); // expect: warn
    }
}
