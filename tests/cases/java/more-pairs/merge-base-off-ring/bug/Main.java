import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

public class Main {
    static class Peer {
        final String host;
        Peer successor = this;

        Peer(String host) { this.host = host; }
    }

    static void join(Peer at, Peer fresh) {
        fresh.successor = at.successor;
        at.successor = fresh;
    }

    static int hops(Peer from, Peer to) {
        int hops = 0;
        for (Peer p = from; p != to; p = p.successor) { // expect: warn
            hops++;
        }
        return hops;
    }

    public static void main(String[] args) {
        List<Peer> peers = Stream.of("c", "a", "b").map(Peer::new).sorted(Comparator.comparing(p -> p.host)).collect(Collectors.toList());
        Peer a = peers.get(0), b = peers.get(1), c = peers.get(2);
        join(a, b);
        join(b, c);
        a.successor = b.successor; // closes
        System.out.println(hops(a, b));
    }
}
