import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;

public class Main {
    record Station(int id, List<Station> lines) {}

    static int reachable(Station start) {
        Queue<Station> queue = new ArrayDeque<>();
        queue.offer(start);
        int count = 0;
        while (!queue.isEmpty()) { // expect: warn
            Station s = queue.poll();
            count++;
            queue.addAll(s.lines());
        }
        return count;
    }

    public static void main(String[] args) {
        List<Station> all = IntStream.range(0, 3).mapToObj(i -> new Station(i, new ArrayList<>())).toList();
        for (int i = 0; i < all.size(); i++) {
            all.get(i).lines().add(all.get((i + 1) % all.size())); // closes
        }
        System.out.println(reachable(all.get(0)));
    }
}
