import java.util.ArrayList;
import java.util.List;

public class Knockout {
    /** The rating of the winner, when the higher rating wins each match. */
    public int winner(List<Integer> ratings) {
        if (ratings.size() == 1) return ratings.get(0);
        List<Integer> upper = new ArrayList<>();
        List<Integer> lower = new ArrayList<>();
        for (int seat = 0; seat < ratings.size(); seat++) {
            if (seat % 2 == 0) upper.add(ratings.get(seat));
            else lower.add(ratings.get(seat));
        }
        return Math.max(winner(upper), winner(lower)); // expect: warn
    }
}
