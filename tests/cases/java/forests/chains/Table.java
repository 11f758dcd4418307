public final class Table {
    private static final class Entry {
        final int hash;
        Entry next;
        Entry(int hash, Entry next) { this.hash = hash; this.next = next; }
    }

    private Entry[] buckets = new Entry[4];

    public void add(int hash) {
        int at = hash & (buckets.length - 1);
        buckets[at] = new Entry(hash, buckets[at]);
    }

    public void remove(int hash) {
        int at = hash & (buckets.length - 1);
        for (Entry e = buckets[at], before = null; e != null; before = e, e = e.next) { // expect: safe
            if (e.hash == hash) {
                if (before == null) buckets[at] = e.next; else before.next = e.next;
                return;
            }
        }
    }

    public void resize() {
        Entry[] old = buckets, fresh = new Entry[old.length * 2];
        for (int i = 0; i < old.length; i++) {
            Entry e = old[i];
            while (e != null) { // expect: safe
                Entry next = e.next;
                int at = e.hash & (fresh.length - 1);
                e.next = fresh[at];
                fresh[at] = e;
                e = next;
            }
        }
        buckets = fresh;
    }

    public boolean has(int hash) {
        for (Entry e = buckets[hash & (buckets.length - 1)]; e != null; e = e.next) { // expect: safe
            if (e.hash == hash) return true;
        }
        return false;
    }
}
