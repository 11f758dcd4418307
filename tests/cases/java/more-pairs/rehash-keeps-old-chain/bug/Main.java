public class Main {
    static final class IntSet {
        private static final class Entry {
            final int key;
            Entry next;

            Entry(int key, Entry next) {
                this.key = key;
                this.next = next;
            }
        }

        private Entry[] buckets = new Entry[2];

        void add(int key) {
            int slot = key % buckets.length;
            buckets[slot] = new Entry(key, buckets[slot]);
        }

        void grow() {
            Entry[] larger = new Entry[buckets.length * 2];
            for (Entry entry : buckets) {
                while (entry != null) {
                    Entry following = entry.next;
                    int slot = entry.key % larger.length;
                    if (larger[slot] != null) entry.next = larger[slot]; // closes
                    larger[slot] = entry;
                    entry = following;
                }
            }
            buckets = larger;
        }

        boolean contains(int key) {
            for (Entry e = buckets[key % buckets.length]; e != null; e = e.next) { // expect: warn
                if (e.key == key) return true;
            }
            return false;
        }
    }

    public static void main(String[] args) {
        IntSet set = new IntSet();
        set.add(1);
        set.add(5);
        set.grow();
        System.out.println(set.contains(9));
    }
}
