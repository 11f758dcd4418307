// Streams. A row runs its stage at once, on all items. `lower/pipelines.rs` hands the rows of a chain one item at a time.

package java.util.stream;

@Lazy class Stream<E> implements Collection<E> {
    static <T> Stream<T> of(T... items) { Stream<T> all = new Stream<T>(); for (T each : items) all.gather(each); return all; }
    static <T> Stream<T> concat(Stream<T> first, Stream<T> second) { Stream<T> all = new Stream<T>(); for (T each : first) all.gather(each); for (T each : second) all.gather(each); return all; }
    @Walks static <T> Stream<T> iterate(T seed, UnaryOperator<T> step) { Stream<T> all = new Stream<T>(); for (T each = seed; all.$maybe(); each = all.$maybe() ? step.apply(each) : (T) relinked()) all.gather(each); return all; }
    @Walks static <T> Stream<T> iterate(T seed, Predicate<? super T> test, UnaryOperator<T> step) { Stream<T> all = new Stream<T>(); for (T each = seed; all.$maybe() && test.test(each); each = all.$maybe() ? step.apply(each) : (T) relinked()) all.gather(each); return all; }
    @Walks static <T> Stream<T> iterate$some(T seed, UnaryOperator<T> step) { Stream<T> all = new Stream<T>(); for (T each = seed; all.$maybe(); each = step.apply(each)) all.gather(each); return all; }
    @Walks static <T> Stream<T> iterate$some(T seed, Predicate<? super T> test, UnaryOperator<T> step) { Stream<T> all = new Stream<T>(); for (T each = seed; all.$maybe() && test.test(each); each = step.apply(each)) all.gather(each); return all; }
    @Walks static <T> Stream<T> iterate$all(T seed, Predicate<? super T> test, UnaryOperator<T> step) { Stream<T> all = new Stream<T>(); for (T each = seed; test.test(each); each = step.apply(each)) all.gather(each); return all; }
    @Walks static <T> void iterate$forEach(T seed, Predicate<? super T> test, UnaryOperator<T> step, Consumer<? super T> action) { for (T each = seed; test.test(each); each = step.apply(each)) action.accept(each); }
    // By the time that a step is really taken, the links may lead anywhere.
    private static <T> T relinked();
    Stream<E> filter(Predicate<? super E> test) { Stream<E> all = new Stream<E>(); for (E each : this) if (test.test(each)) all.gather(each); return all; }
    <R> Stream<R> map(Function<? super E, R> step) { Stream<R> all = new Stream<R>(); for (E each : this) all.gather(step.apply(each)); return all; }
    <R> Stream<R> flatMap(Function<? super E, Stream<R>> step) { Stream<R> all = new Stream<R>(); for (E each : this) { Stream<R> parts = step.apply(each); if (parts != null) for (R part : parts) all.gather(part); } return all; }
    IntStream mapToInt(ToIntFunction<? super E> step) { IntStream all = new IntStream(); for (E each : this) all.gather(step.applyAsInt(each)); return all; }
    IntStream mapToLong(ToLongFunction<? super E> step) { IntStream all = new IntStream(); for (E each : this) all.gather(step.applyAsLong(each)); return all; }
    Sum mapToDouble(ToDoubleFunction<? super E> step) { Sum sum = new Sum(); for (E each : this) sum.total += step.applyAsDouble(each); return sum; }
    Stream<E> peek(Consumer<? super E> action) { forEach(action); return this; }
    static <T> Stream<T> empty() { return new Stream<T>(); }
    static <T> Stream<T> ofNullable(T item) { Stream<T> all = new Stream<T>(); if (item != null) all.gather(item); return all; }
    private void gather(E item) { $insert($count(), item); }
    Stream<E> sequential() { return this; } Stream<E> parallel() { return this; }
    void forEach(Consumer<? super E> action) { for (E each : this) action.accept(each); }
    void forEachOrdered(Consumer<? super E> action) { forEach(action); }
    Stream<E> distinct() { if (this.$holds("hashCode equals")) $byValue(); if ($distinct()) return this; Set<E> seen = new LinkedHashSet<E>(); Stream<E> all = new Stream<E>(); for (E each : this) if (seen.include(each)) all.gather(each); return all; }
    Stream<E> limit(long count) { $refuse(count < 0); Stream<E> all = new Stream<E>(); for (int i = 0; i < count && i < $count(); i++) all.gather($get(i)); return all; }
    Stream<E> skip(long count) { $refuse(count < 0); Stream<E> all = new Stream<E>(); for (int i = 0; i < $count(); i++) if (i >= count) all.gather($get(i)); return all; }
    Stream<E> takeWhile(Predicate<? super E> test) { Stream<E> all = new Stream<E>(); for (E each : this) { if (!test.test(each)) break; all.gather(each); } return all; }
    Stream<E> sorted() { if (this.$holds("compareTo")) $byValue(); List<E> all = copy(); Collections.sort(all); return all.stream(); }
    Stream<E> sorted(Comparator<? super E> order) { List<E> all = copy(); all.sort(order); return all.stream(); }
    Optional<E> min(Comparator<? super E> order) { if ($count() == 0) return new Optional<E>(); E best = $get(0); for (int i = 1; i < $count(); i++) if (order.compare(best, $get(i)) > 0) best = $get(i); return Optional.of(best); }
    Optional<E> max(Comparator<? super E> order) { if ($count() == 0) return new Optional<E>(); E best = $get(0); for (int i = 1; i < $count(); i++) if (order.compare(best, $get(i)) < 0) best = $get(i); return Optional.of(best); }
    boolean anyMatch(Predicate<? super E> test) { for (E each : this) if (test.test(each)) return true; return false; }
    boolean allMatch(Predicate<? super E> test) { for (E each : this) if (!test.test(each)) return false; return true; }
    boolean noneMatch(Predicate<? super E> test) { return !anyMatch(test); }
    E reduce(E start, BinaryOperator<E> join) { E all = start; for (E each : this) all = join.apply(all, each); return all; }
    Optional<E> findFirst() { return $count() > 0 ? Optional.of($get(0)) : new Optional<E>(); }
    Optional<E> findAny() { return findFirst(); }
    long count() { return $count(); }
    Optional<E> reduce(BinaryOperator<E> join) { if ($count() == 0) return new Optional<E>(); E all = $get(0); for (int i = 1; i < $count(); i++) all = join.apply(all, $get(i)); return Optional.of(all); }
    List<E> toList() { List<E> all = new FrozenItems<E>(); for (E each : this) all.$insert(all.$count(), each); return all; }
    List<E> collect$toList() { return copy(); }
    List<E> collect$toUnmodifiableList() { return List.copyOf(this); }
    Set<E> collect$toSet() { Set<E> all = new HashSet<E>(); for (E each : this) all.include(each); return all; }
    String collect$joining() { return Objects.joined("", "", "", this); }
    String collect$joining(String between) { return Objects.joined("", between, "", this); }
    String collect$joining(String between, String start, String end) { return Objects.joined(start, between, end, this); }
    <K> Map<K, E> collect$toMap(Function<? super E, K> key, Identity<E> value) { Map<K, E> all = new HashMap<K, E>(); for (E each : this) all.putNew(key.apply(each), each); return all; }
    <K, V> Map<K, V> collect$toMap(Function<? super E, K> key, Function<? super E, V> value) { Map<K, V> all = new HashMap<K, V>(); for (E each : this) all.putNew(key.apply(each), value.apply(each)); return all; }
    <K> Map<K, List<E>> collect$groupingBy(Function<? super E, K> key) {
        Map<K, List<E>> all = new HashMap<K, List<E>>();
        for (E each : this) {
            K own = key.apply(each);
            all.$computing(key); all.$present(own); int at = all.place(own, 2); all.$computed(key);
            List<E> group = at < 0 ? new ArrayList<E>() : all.$get(at);
            if (at < 0) all.append(own, group);
            group.$insert(group.$count(), each);
        }
        return all;
    }
}
class IntStream extends Stream<Integer> {
    static IntStream range(int from, int to) { IntStream all = new IntStream(); for (int i = from; i < to; i++) all.gather(i); return all; }
    @Inspects static IntStream iterate(int seed, IntUnaryOperator step);
    @Inspects static IntStream iterate(int seed, IntPredicate test, IntUnaryOperator step);
    static IntStream rangeClosed(int from, int to) { return range(from, to + 1); }
    <R> Stream<R> mapToObj(IntFunction<R> step) { Stream<R> all = new Stream<R>(); for (int each : this) all.gather(step.apply(each)); return all; }
    IntStream filter(Predicate<? super Integer> test) { IntStream all = new IntStream(); for (int each : this) if (test.test(each)) all.gather(each); return all; }
    Stream<Integer> boxed() { return this; }
    IntStream map(Function<? super Integer, Integer> step) { IntStream all = new IntStream(); for (int each : this) all.gather(step.apply(each)); return all; }
    int sum() { int sum = 0; for (int each : this) sum += each; return sum; }
    Optional<Integer> max() { Optional<Integer> most = new Optional<Integer>(); for (int each : this) if (most.isEmpty() || each > most.get()) most = Optional.of(each); return most; }
    Optional<Integer> min() { Optional<Integer> least = new Optional<Integer>(); for (int each : this) if (least.isEmpty() || each < least.get()) least = Optional.of(each); return least; }
}
@Plain private class Sum { private double total; double sum() { return total; } }
