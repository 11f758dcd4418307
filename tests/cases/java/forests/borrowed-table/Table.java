// `share` is harmless as `check` calls it, but users can call it too.
public final class Table {
    private static final class Node { Node next; }

    private final Node[] buckets = new Node[4];

    public void push(int at) { Node n = new Node(); n.next = buckets[at]; buckets[at] = n; }

    public void move(int from, int to) { Node n = buckets[from]; buckets[from] = n.next; n.next = buckets[to]; buckets[to] = n; }

    public void share(Object[] other, boolean really) { if (other.length > 0 && really) buckets[1] = buckets[0]; }

    public void check() { share(buckets, false); }

    public int size(int at) {
        int count = 0;
        for (Node n = buckets[at]; n != null; n = n.next) count++; // expect: unsafe
        return count;
    }
}
