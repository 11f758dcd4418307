//! Many ways to say the same few things in Java.
//!
//! `$x` and `$y` are effectively final variables that are not null. `$f` is a link field, `$F` its name with a
//! capital, and `#` a number that makes a name unique.

/// A piece of code, with the members that it needs in `Main` and in `Node`. Each member is one line.
#[derive(Clone, Copy)]
pub(crate) struct Feature {
    pub(crate) code: &'static str,
    pub(crate) main: &'static [&'static str],
    pub(crate) node: &'static [&'static str],
}

const fn code(code: &'static str) -> Feature {
    Feature { code, main: &[], node: &[] }
}

impl Feature {
    const fn main(self, main: &'static [&'static str]) -> Self {
        Self { main, ..self }
    }

    const fn node(self, node: &'static [&'static str]) -> Self {
        Self { node, ..self }
    }
}

const GETTER: &str = "Node get$F() { return $f; }";
const SETTER: &str = "void set$F(Node n) { $f = n; }";
const LINK: &str = "static void link$F(Node from, Node to) { from.$f = to; }";
const BOX: &str = "static class Box<T> { T item; Box() {} Box(T item) { this.item = item; } T get() { return item; } }";
const FAIL: &str = "static void mayFail() { if (flip()) throw new IllegalStateException(); }";
const HALFWAY: &str =
    "static void halfway$F(Node from, Node to) { Node old = from.$f; from.$f = to; mayFail(); from.$f = old; }";
const LABEL: &str = "static class Label$F { Node from, to; Label$F(Node a, Node b) { from = a; to = b; } \
    public String toString() { from.$f = to; return \"\"; } }";

/// May make `$x.$f` lead to `$y`. The first few are the ordinary ones.
pub(crate) const STORES: &[Feature] = &[
    code("$x.$f = $y;"),
    code("$x.set$F($y);").node(&[SETTER]),
    code("link$F($x, $y);").main(&[LINK]),
    code("Node t# = $x; t#.$f = t# = $y;"),
    code("Node t# = $x; link$F(t#, t# = $y);").main(&[LINK]),
    code("(flip() ? $x : new Node()).$f = $y;"),
    code("$x.$f = $y; if (flip() && ($x.$f = null) == null) flip();"),
    code("Node t# = flip() ? new Node() : new Relay$F(); t#.pass$F($y); $x.$f = t#;")
        .main(&["static class Relay$F extends Node { @Override void pass$F(Node n) { super.$f = n; } }"])
        .node(&["void pass$F(Node n) {}"]),
    code("Sink<Node> t# = new Into$F(); t#.put($x, $y);").main(&[
        "static class Sink<T> { void put(T from, T to) {} }",
        "static class Into$F extends Sink<Node> { void put(Node from, Node to) { from.$f = to; } }",
    ]),
    code("new Joins$F() {}.join($x, $y);")
        .main(&["interface Joins$F { default void join(Node from, Node to) { from.$f = to; } }"]),
    code("Object t# = $y; tie$F($x, t#);").main(&[
        "static void tie$F(Node from, Node to) { from.$f = null; }",
        "static void tie$F(Node from, Object to) { from.$f = (Node) to; }",
    ]),
    code("pair$F($x, $y);").main(&["static void pair$F(Node... both) { both[0].$f = both[1]; }"]),
    code("Mode$F.values()[roll(2)].apply($x, $y);")
        .main(&["enum Mode$F { OFF, ON { void apply(Node a, Node b) { a.$f = b; } }; void apply(Node a, Node b) {} }"]),
    code("new Tie$F($x, $y);").main(&["record Tie$F(Node from, Node to) { Tie$F { from.$f = to; } }"]),
    code("$x.new Handle$F().point($y);").node(&["class Handle$F { void point(Node n) { $f = n; } }"]),
    code("class Local# { void go() { $x.$f = $y; } } new Local#().go();"),
    code("new Object() { { $x.$f = $y; } };"),
    code("Runnable t# = new Runnable() { public void run() { $x.$f = $y; } }; $x.$f = null; t#.run();"),
    code("Runnable t# = () -> $x.$f = $y; $x.$f = null; t#.run();"),
    code("Consumer<Node> t# = $x::set$F; t#.accept($y);").node(&[SETTER]),
    code("BiConsumer<Node, Node> t# = Node::set$F; t#.accept($x, $y);").node(&[SETTER]),
    code("BiConsumer<Node, Node> t# = Main::link$F; t#.accept($x, $y);").main(&[LINK]),
    code("try { halfway$F($x, $y); } catch (IllegalStateException e#) {}").main(&[FAIL, HALFWAY]),
    code("try { try { mayFail(); } finally { $x.$f = $y; } $x.$f = null; } catch (IllegalStateException e#) {}")
        .main(&[FAIL]),
    code("late$F($x, $y);")
        .main(&["static void late$F(Node a, Node b) { try { a.$f = null; return; } finally { a.$f = b; } }"]),
    code("try (Lease t# = () -> $x.$f = $y) { $x.$f = null; }")
        .main(&["interface Lease extends AutoCloseable { void close(); }"]),
    code("Node t# = null; switch (roll(3)) { case 0: t# = $y; case 1: $x.$f = t#; break; default: $x.$f = null; }"),
    code("out#: { for (int i# = 0; i# < 2; i#++) { $x.$f = $y; if (flip()) break out#; } $x.$f = null; }"),
    code("out#: do { $x.$f = $y; while (flip()) { if (flip()) continue out#; } $x.$f = null; } while (false);"),
    code("String t# = \"at \" + new Label$F($x, $y);").main(&[LABEL]),
    code("new StringBuilder().append(List.of(new Label$F($x, $y)));").main(&[LABEL]),
    code("new Shown(new Label$F($x, $y)).toString();").main(&[LABEL, "record Shown(Object part) {}"]),
    code("new HashSet<Object>().add(new Object() { public int hashCode() { $x.$f = $y; return 0; } });"),
    code("List.of($y).contains(new Object() { public boolean equals(Object o) { $x.$f = (Node) o; return true; } });"),
    code("new ArrayList<>(List.of($y, $y)).sort((l#, r#) -> { $x.$f = l#; return 0; });"),
    code("List.of($y).forEach(t# -> $x.$f = t#);"),
    code("Optional.of($y).ifPresent($x::set$F);").node(&[SETTER]),
    code("java.util.stream.Stream.of($y).forEach(t# -> $x.$f = t#);"),
    code("CompletableFuture.completedFuture($y).thenAccept(t# -> $x.$f = t#);"),
    code("var t# = new CompletableFuture<Node>(); t#.thenAccept(n# -> $x.$f = n#); $x.$f = null; t#.complete($y);"),
    code("new FutureTask<Node>(() -> $x.$f = $y).run();"),
    code("poke$F($x, $y);").main(&["static void poke$F(Node a, Node b) { \
        try { Node.class.getDeclaredField(\"$f\").set(a, b); } catch (ReflectiveOperationException e) {} }"]),
    code("HANDLE_$F.set($x, $y);").main(&["static final java.lang.invoke.VarHandle HANDLE_$F; static { try { \
        HANDLE_$F = java.lang.invoke.MethodHandles.lookup().findVarHandle(Node.class, \"$f\", Node.class); \
        } catch (ReflectiveOperationException e) { throw new AssertionError(e); } }"]),
];

/// Declares `$z`, which may be `$y` or a copy of it, and is not null.
pub(crate) const CARRIERS: &[Feature] = &[
    code("Object t# = $y; Node $z = (Node) t#;"),
    code("Object t# = $y; Node $z = t# instanceof Node n# ? n# : new Node();"),
    code("var $z = same($y);").main(&["static <T> T same(T value) { return value; }"]),
    code("Node $z = switch (roll(3)) { case 0 -> new Node(); default -> { yield $y; } };"),
    code("shared = $y; Node $z = Main.shared;").main(&["private static Node shared;"]),
    code("Node $z = new Box<>($y).get();").main(&[BOX]),
    code("Box<Node> t# = new Box<>(), u# = t#; u#.item = $y; Node $z = t#.item;").main(&[BOX]),
    code("Function<Node, Box<Node>> t# = Box::new; Node $z = t#.apply($y).item;").main(&[BOX]),
    code("Node $z = new Wrap($y).node();").main(&["record Wrap(Node node) {}"]),
    code("Under t# = new Under(); t#.kept = $y; ((Over) t#).kept = null; Node $z = t#.kept;")
        .main(&["static class Over { Node kept; }", "static class Under extends Over { Node kept; }"]),
    code("Node[] t# = new Node[2]; t#[0] = $y; t#[1] = null; Node $z = t#[0];"),
    code("Node[][] t# = {{$y}}; Node $z = t#.clone()[0][0];"),
    code("Node[] t# = {$y}, u# = new Node[1]; System.arraycopy(t#, 0, u#, 0, 1); Node $z = u#[0];"),
    code("Node[] t# = new Node[1]; Arrays.asList(t#).set(0, $y); Node $z = t#[0];"),
    code("List<Node> t# = new ArrayList<>(); t#.add($y); Node $z = t#.get(0);"),
    code("List<Node> t# = new LinkedList<>(), u# = Collections.unmodifiableList(t#); t#.add($y); Node $z = u#.get(0);"),
    code("Node $z = Set.of($y).toArray(new Node[0])[0];"),
    code("Map<String, Node> t# = new HashMap<>(); t#.put(\"k\", $y); Node $z = t#.get(\"k\");"),
    code("Map<Node, String> t# = new HashMap<>(); t#.put($y, \"v\"); Node $z = t#.keySet().iterator().next();"),
    code("Node $z = new TreeMap<String, Node>().computeIfAbsent(\"k\", k# -> $y);"),
    code("Deque<Node> t# = new ArrayDeque<>(); t#.push($y); Node $z = t#.pollLast();"),
    code("Node $z = Optional.<Node>empty().orElse($y);"),
    code("Node $z = Objects.requireNonNull($y);"),
    code("Supplier<Node> t# = () -> $y; Node $z = t#.get();"),
    code("Node t#; try { throw new Carried($y); } catch (Carried e#) { t# = e#.node; } Node $z = t#;")
        .main(&["static class Carried extends Exception { final Node node; Carried(Node n) { node = n; } }"]),
    code("var t# = new AtomicReferenceArray<Node>(1); t#.set(0, $y); Node $z = t#.get(0);"),
    code("var t# = new AtomicReference<Node>(); t#.compareAndSet(null, $y); Node $z = t#.get();"),
    code("Node $z = CompletableFuture.completedFuture($y).join();"),
    code("Node $z = $y.copy();").node(&["Node copy() { «Probe.made(); »\
        try { return (Node) super.clone(); } catch (CloneNotSupportedException e) { throw new AssertionError(e); } }"]),
];

/// An expression for a new node whose `$f` is `$y`. Here `$y` may be any variable, even a null one.
pub(crate) const MAKERS: &[Feature] = &[
    code("new Node().with$F($y)").node(&["Node with$F(Node n) { $f = n; return this; }"]),
    code("new Before$F($y)").main(&["static class Before$F extends Node { Before$F(Node n) { super.$f = n; } }"]),
    code("before$F($y)").main(&["static Node before$F(Node n) { Node made = new Node(); made.$f = n; return made; }"]),
];

/// An expression for a node after `$x`, which here may be any variable. `$g` is a link field too.
pub(crate) const STEPS: &[Feature] = &[
    code("$x.$f"),
    code("$x.get$F()").node(&[GETTER]),
    code("after$F($x)").main(&["static Node after$F(Node n) { return n.$f; }"]),
    code("(flip() ? $x.$f : $x.$g)"),
    code("($x.$f != null ? $x.$f : $x.$g)"),
    code("($x.$f == null ? null : $x.$f.$g)"),
    code("Optional.of($x).map(Node::get$F).orElse(null)").node(&[GETTER]),
];

/// Statements around blocks. Each `$block` is filled by itself.
pub(crate) const BRANCHES: &[Feature] = &[
    code("if (flip()) {\n$block\n}"),
    code("if (flip()) {\n$block\n} else {\n$block\n}"),
    code("for (int i# = roll(4); i# > 0; i#--) {\n$block\n}"),
    code("skip#: {\n$block\nif (flip()) break skip#;\n$block\n}"),
    code("switch (roll(3)) {\ncase 0:\n$block\ncase 1:\n$block\n}"),
    code("try {\n$block\nmayFail();\n$block\n} catch (IllegalStateException e#) {\n$block\n}").main(&[FAIL]),
    code("done#: try {\nif (flip()) break done#;\n$block\n} finally {\n$block\n}"),
];

/// Leaves a library's method with its work half done.
pub(crate) const ESCAPE: Feature = code("halfway$F($x, $y);").main(&[FAIL, HALFWAY]);

/// Walks from `$start`, with one cursor. `$step` is the node after `c#`, and `$body` may use `c#`.
///
/// Each probe stands on the line of the loop keyword or of the recursive call, where cyclens lists the walk.
pub(crate) const WALKS: &[Feature] = &[
    code("«var w# = Probe.begin($line); »for (Node c# = $start; c# != null; c# = $step) {\n«w#.turn(c#); »$body\n}"),
    code(
        "Node c# = $start; «var w# = Probe.begin($line); »while (c# != null) {\n«w#.turn(c#); »$body\n\
        c# = $step;\n}",
    ),
    code(
        "Node c# = $start; «var w# = Probe.begin($line); »while (true) {\nif (c# == null) break; «w#.turn(c#);»\n\
        Node n# = $step;\n$body\nc# = n#;\n}",
    ),
    code(
        "Node c# = $start; «var w# = Probe.begin($line); »if (c# != null) do {\n«w#.turn(c#); »$body\n\
        } while ((c# = $step) != null);",
    ),
    code(
        "Node c# = $start; «var w# = Probe.begin($line); »while (c# != null && c#.$f != null) { \
        «w#.turn(c#); »c# = c#.$f; }",
    ),
    code(
        "«var w# = Probe.begin($line); »for (Object o# = $start; o# instanceof Node c#; o# = $step) {\n\
        «w#.turn(c#); »$body\n}",
    ),
    code(
        "Node c# = $start; «var w# = Probe.begin($line); »again#: while (c# != null) {\n«w#.turn(c#); »\
        switch (roll(4)) { case 0: c# = $step; continue again#; case 1: break; default: flip(); }\n\
        $body\nc# = $step;\n}",
    ),
    code(
        "Node c# = $start, d# = null; «var w# = Probe.begin($line); »while (c# != null) { \
        «w#.turn(c#); »Node n# = c#.$f; c#.$f = d#; d# = c#; c# = n#; }\n$start = d#;",
    ),
    code(
        "«var w# = Probe.begin($line); »for (at# = $start; at# != null; at# = at#.$f) {\n\
        Node c# = at#; «w#.turn(c#); »$body\n}",
    )
    .main(&["private static Node at#;"]),
    code(
        "var k# = new Cursor$F($start); «var w# = Probe.begin($line); »while (k#.at != null) {\n\
        Node c# = k#.at; «w#.turn(c#); »$body\nk#.advance();\n}",
    )
    .main(&["static class Cursor$F { Node at; Cursor$F(Node n) { at = n; } void advance() { at = at.$f; } }"]),
    code("«var w# = Probe.begin($line); »for (Node c# : new Along$F($start)) {\n«w#.turn(c#); »$body\n}").main(&[
        "record Along$F(Node first) implements Iterable<Node> { public Iterator<Node> iterator() { \
        return new Iterator<>() { Node at = first; public boolean hasNext() { return at != null; } \
        public Node next() { Node n = at; at = n.$f; return n; } }; } }",
    ]),
    code("count#($start«, null»);").main(&["static int count#(Node c#«, Probe.Walk w») { \
        if (c# == null) return 0; «w = Probe.deeper(w, $line, c#); »return 1 + count#($step«, w»); }"]),
    code("visit#($start«, null»);").main(&["static void visit#(Node c#«, Probe.Walk w») {\nif (c# == null) return;\n\
        $alone\n«w = Probe.deeper(w, $line, c#); »visit#($step«, w»);\n$alone\n}"]),
    code("size#($start«, null»);").main(&["static int size#(Node c#«, Probe.Walk w») { if (c# == null) return 0; \
        «w = Probe.deeper(w, $line, c#); »return size#(c#.$f«, w») + size#(c#.$g«, w»); }"]),
    code("if ($start != null) $start.last#(«null»);").node(&[
        "Node last#(«Probe.Walk w») { «w = Probe.deeper(w, $line, this); »return $f == null ? this : $f.last#(«w»); }",
    ]),
];
