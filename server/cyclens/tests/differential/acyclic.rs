//! Libraries with one walk each: over reflection's types, a document, a tree that copies its children, a chain of new
//! objects, cells of several classes, or wrapped exceptions.
//!
//! cyclens sees only the library. The JVM also runs a `main`, which tries to close a cycle by all that is public.

use fastrand::Rng;

use crate::source::Program;

/// Each gives a `Type` for the `Class` in `c`.
const OF_CLASS: &[&str] =
    &["c.getSuperclass()", "c.getGenericSuperclass()", "c.getEnclosingClass()", "c.getComponentType()"];
const ROWS_OF_CLASS: &[&str] = &["c.getInterfaces()", "c.getGenericInterfaces()", "c.getDeclaredClasses()"];

/// Each sets `next` to an item of the array `$row`, or to `$x`, whose array that is.
const PICKS: &[&str] = &[
    "$T[] all = $row; if (all.length > 0) next = all[0];",
    "for ($T each : $row) next = each;",
    "for ($T each : Arrays.asList($row)) next = each;",
    "List<$T> all = new ArrayList<>(List.of($row)); if (!all.isEmpty()) next = all.get(all.size() - 1);",
    "$T[] all = $row.clone(); next = first(all);",
    "next = first($row);",
];
const BAD_PICKS: &[&str] = &[
    "$T[] all = $row; all[0] = $x; next = all[0];",
    "$T[] all = $row, same = mode < 9 ? all : null; same[0] = $x; next = all[0];",
    "$T[] all = $row; fill(all, $x); next = all[0];",
    "$T[] all = $row; same(all)[0] = $x; next = all[0];",
    "$T[] all = $row; Collections.replaceAll(Arrays.asList(all), all[0], $x); next = all[0];",
    "$T[] all = $row; Runnable task = () -> Arrays.fill(all, $x); task.run(); next = all[0];",
    "List<$T> all = new ArrayList<>(List.of($row)); all.add($x); next = all.get(all.size() - 1);",
];

const TYPES: &str = "\
public static class Node implements WildcardType {
$own
public Type[] getLowerBounds() { return new Type[0]; }
}
«static class Inner extends Main implements Comparable<Inner> { public int compareTo(Inner other) { return 0; } }»
«static Type start() { Type[] all = {String.class, Inner.class, Main.class, Thread.State[][].class, Enum.class.getTypeParameters()[0]};»
«Type[] bound = {all[Probe.roll(all.length)]}; Node own = new Node(bound); bound[0] = own; own.getUpperBounds()[0] = own;»
«return Probe.roll(3) == 0 ? own : all[Probe.roll(all.length)]; }»";
const OWN_TYPES: &[&str] = &[
    "private final Type[] bounds; public Node(Type[] all) { bounds = all.clone(); } public Type[] getUpperBounds() { return bounds.clone(); }",
    "private final Type bound; public Node(Type[] all) { bound = all[0]; } public Type[] getUpperBounds() { return new Type[] {bound}; }",
    "private final Type[] bounds; public Node(Type[] all) { bounds = all; } public Type[] getUpperBounds() { return bounds.clone(); }",
    "private final Type[] bounds; public Node(Type[] all) { bounds = all.clone(); } public Type[] getUpperBounds() { return bounds; }",
];

const DOCUMENT: &str = "\
public static class Node {}
«static org.w3c.dom.Node start() throws Exception { Document all = javax.xml.parsers.DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument();»
«List<org.w3c.dom.Node> made = new ArrayList<>(List.of(all.appendChild(all.createElement(\"a\"))));»
«while (made.size() < 8) made.add(made.get(Probe.roll(made.size())).appendChild(all.createElement(\"b\"))); return made.get(Probe.roll(8)); }»";
const OF_NODE: &[&str] = &[
    "x.getParentNode()",
    "x.getFirstChild()",
    "x.getLastChild()",
    "x.getNextSibling()",
    "x.getPreviousSibling()",
    "x.getChildNodes().item(0)",
];
const EDITS: &[&str] = &["x.getParentNode().appendChild(x.cloneNode(true));", "x.appendChild(x.cloneNode(false));"];

const TREE: &str = "\
public static class Node {
private final List<Node> parts;
public Node(List<Node> all, Consumer<Node> told) { $made }
public List<Node> parts() { return $given; }
}
«static Node start() { List<Node> all = new ArrayList<>(); Node leaf = new Node(new ArrayList<>(), it -> {}); all.add(leaf);»
«Node node = new Node(all, it -> all.set(0, it)); all.set(0, node);»
«try { node.parts().set(0, node); } catch (UnsupportedOperationException e) {} return node; }»";
const COPIES: &[&str] = &[
    "parts = List.copyOf(all); told.accept(this);",
    "parts = Collections.unmodifiableList(new ArrayList<>(all));",
    "parts = all.stream().toList();",
    "parts = new ArrayList<>(); for (Node each : all) parts.add(each); told.accept(this);",
];
const BAD_COPIES: &[&str] = &[
    "parts = all;",
    "parts = Collections.unmodifiableList(all);",
    "parts = all.size() > 1 ? List.copyOf(all) : all;",
    "told.accept(this); parts = List.copyOf(all);",
    "List<Node> own = new ArrayList<>(); parts = Collections.unmodifiableList(own); told.accept(this); own.addAll(all);",
    "parts = Collections.unmodifiableList(all.subList(0, all.size()));",
];
const GIVEN: &[&str] = &["parts", "new ArrayList<>(parts)", "List.copyOf(parts)"];

const CHAIN: &str = "\
public static class Node {
private static Node last;
private Node link;
private Node() {}
public Node(Node given, Supplier<Node> asked) { Node a = given, b = given; $made }
private void touch() {}
private void tell() { Node same = this; last = same; }
private Node self() { return this; }
public static Node make(Node a, int mode) { Node b = a; $built return b; }
public static Node last() { return last; }
}
«static Node start() { Node first = new Node(Node.make(null, Probe.roll(2)), Node::last);»
«return Probe.roll(2) == 0 ? first : Node.make(new Node(first, Node::last), Probe.roll(2)); }»";
const CONSTRUCTIONS: &[&str] = &[
    "link = a;",
    "tell(); link = given;",
    "b = asked.get(); tell(); link = b;",
    "tell(); if (a != null) link = a.link;",
    "touch(); b = new Node(); link = b;",
];
const BAD_CONSTRUCTIONS: &[&str] = &[
    "tell(); link = asked.get();",
    "tell(); given = last; link = given;",
    "if (a != null) a = this; link = a;",
    "b = new Node(); b.link = this; link = b;",
    "link = self();",
];
/// Each comes between the making of `b` and the store to its link.
const INTERLUDES: &[&str] = &["", "b.touch();", "if (mode > 0) a = null;", "a = last;", "{ Node c = b; b = c; }"];
const BAD_INTERLUDES: &[&str] = &[
    "if (mode > 0) a = b;",
    "b.tell(); a = last;",
    "a = b.self();",
    "a = new Node(); a.link = b;",
    "a = new Node(b, () -> null);",
    "if (mode > 0 && a != null) b = a;",
    "try { b.tell(); throw new IllegalStateException(); } catch (IllegalStateException e) { a = last; }",
];

const CELLS: &str = "\
public static class Value {}
public interface Shown {}
public static class Node $above { public $held held; }
public static class Both extends Node implements Shown {}
«static Object start() { Node own = new Both(); if ($held.class.isInstance(own)) own.held = $held.class.cast(own); return own; }»";

const WRAPPED: &str = "\
public static class Node {}
«static Throwable start() { Throwable inner = new IllegalStateException(), outer = inner;»
«for (int i = 0; i < 2; i++) outer = Probe.roll(2) == 0 ? new InvocationTargetException(outer) : new UndeclaredThrowableException(outer);»
«inner.initCause(outer); return outer; }»";
const UNWRAPPINGS: &[&str] = &[
    "if (x instanceof InvocationTargetException) next = x.getCause();",
    "if (x instanceof InvocationTargetException || x instanceof UndeclaredThrowableException) next = x.getCause();",
    "if (x instanceof UndeclaredThrowableException u) next = u.getUndeclaredThrowable();",
    "if (x instanceof InvocationTargetException i) next = i.getTargetException(); else next = x.getCause();",
    "if (x instanceof InvocationTargetException || x instanceof RuntimeException) next = x.getCause();",
    "if (x instanceof InvocationTargetException) next = x.getCause().getCause().getCause();",
];

/// `$turn` sets `next` from `x`.
const WALKS: &[&str] = &[
    "public static void walk($T start, int mode) {
    $T cursor = start; «Probe.Walk walk = Probe.begin($line);» while (cursor != null) {
    «walk.turn(cursor);» $T x = cursor, next = null; $turn
    cursor = next;
    }
    }",
    "public static void walk($T x, int mode«, Probe.Walk... outer») {
    $T next = null; $turn
    if (next != null) walk(next, mode«, Probe.deeper(outer.length == 0 ? null : outer[0], $line, next)»);
    }",
    "public static void walk($T start, int mode) {
    Deque<$T> pending = new ArrayDeque<>(); pending.add(start);
    «Probe.Walk walk = Probe.begin($line);» while (!pending.isEmpty()) {
    «walk.turn(new Object());» $T x = $take, next = null; $turn
    if (next != null) pending.add(next);
    }
    }",
];
const TAKES: &[&str] =
    &["pending.pop()", "pending.poll()", "pending.removeLast()", "pending.remove()", "pending.peek()"];

const FILE: &str = "\
package p$seed;
«import probe.Probe;»
import java.lang.reflect.*; import java.util.*; import java.util.function.*; import org.w3c.dom.Document;
public class Main {
$data
private static $T first($T[] all) { return all.length == 0 ? null : all[0]; }
private static $T[] same($T[] all) { return all; }
private static void fill($T[] all, $T item) { all[0] = item; }
$walk
«public static void main(String[] args) throws Exception { $T start = start(); try { walk(start, Probe.roll(2)); } catch (RuntimeException e) {} }»
}";

struct Generator(Rng);

impl Generator {
    fn pick(&mut self, items: &[&'static str]) -> &'static str {
        items[self.0.usize(..items.len())]
    }

    fn mostly(&mut self, good: &[&'static str], bad: &[&'static str]) -> &'static str {
        if self.0.u8(..4) == 0 { self.pick(bad) } else { self.pick(good) }
    }

    fn item(&mut self, row: &str) -> String {
        format!("{{ {} }}", self.mostly(PICKS, BAD_PICKS).replace("$row", row).replace("$x", "x"))
    }

    fn of_class(&mut self) -> String {
        let row = self.pick(ROWS_OF_CLASS);
        if self.0.bool() { self.item(row) } else { format!("next = {};", self.pick(OF_CLASS)) }
    }

    fn types(&mut self) -> (&'static str, String, String) {
        let of_applied =
            if self.0.bool() { "next = p.getRawType();".to_owned() } else { self.item("p.getActualTypeArguments()") };
        let mut turn =
            format!("if (x instanceof Class<?> c) {{ {} if (next == null) {} }}", self.of_class(), self.of_class());
        turn += &format!(" if (x instanceof ParameterizedType p) {of_applied}");
        if self.0.bool() {
            turn += &format!(" if (x instanceof WildcardType w) {}", self.item("w.getUpperBounds()"));
        }
        if self.0.u8(..4) == 0 {
            turn += " if (x instanceof TypeVariable<?> v) next = v.getBounds()[0];";
        }
        ("Type", TYPES.replace("$own", self.pick(OWN_TYPES)), turn)
    }

    fn document(&mut self) -> (&'static str, String, String) {
        let (edit, first, second) = (self.mostly(&[""], EDITS), self.pick(OF_NODE), self.pick(OF_NODE));
        ("org.w3c.dom.Node", DOCUMENT.to_owned(), format!("{edit} next = {first}; if (next == null) next = {second};"))
    }

    fn tree(&mut self) -> (&'static str, String, String) {
        let data = TREE.replace("$made", self.mostly(COPIES, BAD_COPIES)).replace("$given", self.pick(GIVEN));
        let turns = ["for (Node each : x.parts()) next = each;", "if (!x.parts.isEmpty()) next = x.parts.get(0);"];
        ("Node", data, self.pick(&turns).to_owned())
    }

    fn chain(&mut self) -> (&'static str, String, String) {
        let link = format!("b = new Node(); {} b.link = a;", self.mostly(INTERLUDES, BAD_INTERLUDES));
        let built = if self.0.bool() { link } else { format!("for (int i = 0; i < 2; i++) {{ {link} a = b; }}") };
        let data = CHAIN.replace("$made", self.mostly(CONSTRUCTIONS, BAD_CONSTRUCTIONS)).replace("$built", &built);
        ("Node", data, "next = x.link;".to_owned())
    }

    fn cells(&mut self) -> (&'static str, String, String) {
        let data = CELLS.replace("$above", self.mostly(&[""], &["extends Value"]));
        let data = data.replace("$held", self.mostly(&["Value"], &["Shown", "Object"]));
        ("Object", data, "if (x instanceof Node node) next = node.held;".to_owned())
    }
}

pub(crate) fn program(seed: u64) -> Program {
    let mut generator = Generator(Rng::with_seed(seed));
    let (ty, data, turn) = match seed % 7 {
        0 => generator.types(),
        1 => generator.document(),
        2 => generator.tree(),
        3 => generator.cells(),
        4 => ("Throwable", WRAPPED.to_owned(), generator.pick(UNWRAPPINGS).to_owned()),
        _ => generator.chain(),
    };
    let walk =
        generator.pick(WALKS).replace("\n    ", "\n").replace("$turn", &turn).replace("$take", generator.pick(TAKES));
    let text =
        FILE.replace("$data", &data).replace("$walk", &walk).replace("$T", ty).replace("$seed", &seed.to_string());
    Program { seed, text }
}
