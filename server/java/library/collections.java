// Lists, sets and queues. A row works on the items itself, and `@Via` names the overrides that the library may go through.

package java.lang;

interface Iterable<E> extends $Container {
    @Functional @Via({listIterator, size}) Iterator<E> iterator() { Walker<E> walker = new Walker<E>(); walker.source = this; walker.$follow(this); return walker; }
    @Via({iterator, listIterator, size}) void forEach(Consumer<? super E> action) { $watch(action); for (E each : this) action.accept(each); $intact(action); }
    private void drop(int at) { if (this instanceof MapView view) { view.map.$remove(at); view.map.$removeKey(at); } $remove(at); }
    // As an iterator removes. That of a set may look the item up again.
    @Via(remove) private void discard(int at) { if (this.$holds("hashCode equals") && !this.$holds("getKey") && this instanceof Set && $hashes(3)) { $stop(); $get(at).hashCode(); $get(at).equals($get(at)); } drop(at); sift(); }
    // A run does not get here on a heap that is held as another type.
    private void sift() { if (this.$holds("compareTo") && this instanceof PriorityQueue) $get(0).compareTo($get(0)); }
}

package java.util;

interface RandomAccess {}
interface Iterator<E> {
    @Hidden private Iterable<E> source;
    private int at;
    boolean hasNext() { $more(); return at < source.$count(); }
    E next() { $next(); return source.$get(at++); }
    void remove() { $unlink(); source.discard(--at); $follow(); }
    void forEachRemaining(Consumer<? super E> action) { while (hasNext()) action.accept(next()); }
}
private class Walker<E> implements Iterator<E> {}

// The calls that a look-up makes on a key with methods of its own. `use` is 0 to ask, 1 to remove and 2 to add.
private final class Lookup {
    static int place($Container rows, Object key, int use) {
        if (key.$declares("compareTo") && rows instanceof Sorted sorted && sorted.order == null) return natural(rows, key, use);
        if (!key.$declares("compareTo") && rows.$holds("compareTo") && rows instanceof Sorted) { rows.$stop(); rows.$member(0).compareTo(rows.$member(0)); }
        if (key.$declares("hashCode") && !(rows instanceof List || rows instanceof Queue) && key != null && rows.$hashes(use)) rows.$probe(key, key.hashCode());
        if (key.$declares("equals")) return rows.$findMember(equal(rows, key));
        else return rows.$findMember(key);
    }
    static int natural($Container rows, Object key, int use) {
        int at = 0, side = 1;
        rows.$present(key);
        if (use == 2 && rows.$count() == 0) key.compareTo(key);
        while (at < rows.$count() && (side = key.compareTo(rows.$member(at))) > 0) at++;
        var found = side == 0 ? rows.$member(at) : key;
        rows.$probe(found, at);
        return rows.$findMember(found);
    }
    static Object equal($Container rows, Object key) {
        if (key != null && rows.$searches()) for (int i = 0; i < rows.$count(); i++) { var each = rows.$member(i); if (rows.$meets(key, each)) { if (key.equals(each)) return each; } }
        return key;
    }
}

interface Collection<E> extends Iterable<E> {
    int size() { return $count(); }
    @Via(size) boolean isEmpty() { return $count() == 0; }
    @Via({addLast, offer}) boolean add(E item) { $change(item); return include(item); }
    @Via({add, addLast, offer, addAll, size}) boolean addAll(Collection<E> items) { $change(); boolean changed = false; for (E each : items.copy()) changed |= include(each); return changed; }
    @Via({indexOf, iterator}) boolean contains(Object item) { return place(item, 0) >= 0; }
    @Via({contains, indexOf}) boolean containsAll(Collection<E> items) { for (E each : items) if (place(each, 0) < 0) return false; return true; }
    @Via({indexOf, removeFirstOccurrence, removeElement, removeElementAt}) boolean remove(Object item) { $change(); return exclude(item); }
    @Via({size, remove, iterator, listIterator}) boolean removeAll(Collection<E> items) {
        $change();
        int before = $count();
        if (this instanceof Set) $byValue();
        if (this instanceof Set && before > items.size()) { for (E each : items) exclude(each); }
        else for (int i = 0; i < $count(); i++) if (items.contains($get(i))) discard(i--);
        return before != $count();
    }
    @Via({iterator, listIterator}) boolean retainAll(Collection<E> items) { $change(); int before = $count(); for (int i = 0; i < $count(); i++) if (!items.contains($get(i))) discard(i--); return before != $count(); }
    @Via({iterator, listIterator}) boolean removeIf(Predicate<? super E> test) { $change(); int before = $count(); for (int i = 0; i < $count(); i++) { $watch(test); boolean goes = test.test($get(i)); $intact(test); if (goes) discard(i--); } return before != $count(); }
    @Via({removeAllElements, pollFirst}) void clear() { $change(); while ($count() > 0) drop($count() - 1); }
    @Via({size, iterator}) <T> T[] toArray(T[] kind) { $watch(kind); T[] all = kind.length < $count() ? new T[$count()] : kind; for (int i = 0; i < all.length && i <= $count(); i++) all[i] = i < $count() ? (T) $get(i) : null; return all; }
    @Via({spliterator, iterator, size}) Stream<E> stream() { Stream<E> all = new Stream<E>(); for (E each : this) all.$insert(all.$count(), each); all.$mirror(this); return all; }
    Stream<E> parallelStream() { return stream(); }
    @Via({iterator, listIterator}) String toString() { return Objects.joined("[", ", ", "]", this); }
    // A queue, and a map's values, compare by identity.
    @Via({iterator, listIterator}) int hashCode() {
        if (!(this instanceof List || this instanceof Set)) return System.identityHashCode(this);
        $byValue();
        int factor = this instanceof Set ? 1 : 31, hash = factor / 31;
        for (E each : this) hash = factor * hash + Objects.hashCode(each);
        return hash;
    }
    @Via({size, containsAll, contains, listIterator}) boolean equals(Object other) {
        if (other == this) return true;
        if (this instanceof Set) { $byValue(); if (other instanceof Set<E> that && that.size() == $count()) { for (E each : that) if (place(each, 0) < 0) return false; return true; } }
        else if (this instanceof List && other instanceof List<E> that) {
            if (that.$count() != $count()) { $uneven(that); return false; }
            for (int i = 0; i < $count(); i++) if (!Objects.equals($get(i), that.$get(i))) return false;
            return true;
        }
        return false;
    }
    private int place(Object item, int use) { if (item.$declares("hashCode equals compareTo") || this.$holds("compareTo")) return Lookup.place(this, item, use); else return $find(item); }
    private boolean include(E item) {
        if (this instanceof Set) { int at = place(item, 2); if (at < 0) $insert($count(), item); return at < 0; }
        else { $insert($count(), item); sift(); return true; }
    }
    private boolean exclude(Object item) { int at = place(item, 1); if (at >= 0) { drop(at); sift(); } return at >= 0; }
    private void includeOnce(E item) { boolean isNew = include(item); if (item.$declares("toString") && !isNew) item.toString(); $refuse(!isNew); }
    @Via({toArray, size, iterator, listIterator}) private void listed() {}
    private List<E> copy() { listed(); List<E> all = new ArrayList<E>(); for (E each : this) all.$insert(all.$count(), each); return all; }
    private E take(int at) { E item = $get(at); $remove(at); return item; }
    private E withdraw(int at) { if (this instanceof MapView) { E item = $get(at); drop(at); return item; } return take(at); }
    private E takeFirst() { E item = withdraw(0); sift(); return item; }
    E getFirst() { $some(); return $get(0); }
    E getLast() { $some(); return $get($count() - 1); }
    @Via(pollFirst) E removeFirst() { $change(); $some(); return takeFirst(); }
    @Via(pollLast) E removeLast() { $change(); $some(); return withdraw($count() - 1); }
    void addFirst(E item) { $change(item); if (this instanceof Set) { $stop(); place(item, 2); } $insert(0, item); }
    void addLast(E item) { $change(item); if (this instanceof Set) { $stop(); place(item, 2); } $insert($count(), item); }
}
interface List<E> extends Collection<E> {
    @Via(insertElementAt) void add(int at, E item) { $change(); $insert(at, item); }
    E get(int at) { return $get(at); }
    E set(int at, E item) { $replace(); E old = $get(at); $set(at, item); return old; }
    E remove(int at) { $change(); return take(at); }
    int indexOf(Object item) { return place(item, 0); }
    int lastIndexOf(Object item) { $ask(item); for (int i = $count() - 1; i >= 0; i--) if (item == null ? $get(i) == null : item.equals($get(i))) return i; return -1; }
    boolean addAll(int at, Collection<E> items) { $change(); $insert(at, null); $remove(at); int to = at; for (E each : items.copy()) $insert(to++, each); return to > at; }
    @Via(listIterator) void replaceAll(UnaryOperator<E> step) { $replace(); $watch(step); for (int i = 0; i < $count(); i++) { $set(i, step.apply($get(i))); $intact(step); } }
    @Via({toArray, listIterator}) void sort(Comparator<? super E> order) {
        $replace();
        for (int i = 1; i < $count(); i++) for (int j = i; j > 0 && (order == null ? $get(j).compareTo($get(j - 1)) : order.compare($get(j), $get(j - 1))) < 0; j--) exchange(j - 1, j);
    }
    private void exchange(int a, int b) { E item = $get(a); $set(a, $get(b)); $set(b, item); }
    static <T> List<T> of(T... items) { List<T> all = new FrozenList<T>(); for (T each : items) all.$insert(all.$count(), each); return all; }
    static <T> List<T> copyOf(Collection<T> items) { items.listed(); List<T> all = new FrozenList<T>(); for (T each : items) all.$insert(all.$count(), each); return all; }
}
@Hashed interface Set<E> extends Collection<E> {
    static <T> Set<T> of(T only) { Set<T> all = new SmallSet<T>(); all.$insert(0, only); return all; }
    static <T> Set<T> of(T first, T second) { Set<T> all = new SmallSet<T>(); all.$insert(0, second); all.includeOnce(first); return all; }
    static <T> Set<T> of(T... items) { Set<T> all = new FrozenSet<T>(); for (T each : items) all.includeOnce(each); return all; }
    static <T> Set<T> copyOf(Collection<T> items) { Set<T> all = new FrozenSet<T>(); for (T each : items) all.include(each); return all; }
}
interface Queue<E> extends Collection<E> {
    @Via({add, addLast, offerLast}) boolean offer(E item) { $change(item); return include(item); }
    @Via(peekFirst) E peek() { return $count() == 0 ? null : $get(0); }
    @Via(pollFirst) E poll() { $change(); return $count() == 0 ? null : takeFirst(); }
    @Via({getFirst, peek}) E element() { $some(); return $get(0); }
    @Via({removeFirst, pollFirst, poll}) E remove() { $change(); $some(); return takeFirst(); }
}
interface Deque<E> extends Queue<E> {
    @Via(addFirst) void push(E item) { $change(item); $insert(0, item); }
    @Via({removeFirst, pollFirst}) E pop() { $change(); $some(); return take(0); }
    @Via(addFirst) boolean offerFirst(E item) { $change(item); $insert(0, item); return true; }
    @Via(addLast) boolean offerLast(E item) { $change(item); $insert($count(), item); return true; }
    E peekFirst() { return $count() == 0 ? null : $get(0); }
    E pollFirst() { $change(); return $count() == 0 ? null : take(0); }
    E peekLast() { return $count() == 0 ? null : $get($count() - 1); }
    E pollLast() { $change(); return $count() == 0 ? null : take($count() - 1); }
    @Via(remove) boolean removeFirstOccurrence(Object item) { $change(); return exclude(item); }
}

class AbstractCollection<E> implements Collection<E> {
    AbstractCollection() {} AbstractCollection(int room) {}
    @Via({add, addAll, addLast}) AbstractCollection(Collection<E> items) { items.listed(); for (E each : items) include(each); }
}
class AbstractList<E> extends AbstractCollection<E> implements List<E> {} class AbstractSequentialList<E> extends AbstractList<E> {}
class AbstractSet<E> extends AbstractCollection<E> implements Set<E> {} class AbstractQueue<E> extends AbstractCollection<E> implements Queue<E> {}
@Indexed @FailFast class ArrayList<E> extends AbstractCollection<E> implements List<E> {}
@Indexed @FailFast class LinkedList<E> extends AbstractCollection<E> implements List<E>, Deque<E> {}
@NoNulls class ArrayDeque<E> extends AbstractCollection<E> implements Deque<E> {}
class Vector<E> extends AbstractCollection<E> implements List<E> {
    void addElement(E item) { $insert($count(), item); }
    E elementAt(int at) { return $get(at); }
    E firstElement() { $some(); return $get(0); }
    E lastElement() { $some(); return $get($count() - 1); }
    void removeElementAt(int at) { $remove(at); }
}
class Stack<E> extends Vector<E> {
    @Via(addElement) E push(E item) { $change(); $insert($count(), item); return item; }
    @Via({size, peek, elementAt, removeElementAt}) E pop() { $change(); $top(); return take($count() - 1); }
    @Via({size, elementAt}) E peek() { $top(); return $get($count() - 1); }
    @Via(size) boolean empty() { return $count() == 0; }
}
@Hashed @Buckets @FailFast class HashSet<E> extends AbstractCollection<E> implements Set<E> {
    HashSet() {} HashSet(int room) { $room(room); } HashSet(int room, float load) { $shuffle(); }
    @Via({add, addAll}) HashSet(Collection<E> items) { $room(Math.max(items.size() * 4 / 3 + 1, 16)); for (E each : items) include(each); }
}
@Hashed @FailFast class LinkedHashSet<E> extends HashSet<E> {}
@Identity private class IdentitySet<E> extends AbstractSet<E> {}
@Frozen @NoNulls private class FrozenList<E> extends AbstractList<E> {}
@Frozen private class FrozenItems<E> extends AbstractList<E> {}
@Frozen @NoNulls @Hashed private class FrozenSet<E> extends AbstractSet<E> {}
@Frozen @NoNulls private class SmallSet<E> extends AbstractSet<E> {}
@Fixed private class FixedList<E> extends AbstractList<E> {}
@Fixed private class FixedSet<E> extends AbstractSet<E> {}
@Sized private class ArrayView<E> extends AbstractList<E> {}
