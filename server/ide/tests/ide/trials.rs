//! What a trial says, what it leaves alone, and when it runs again.

use cyclens_ide::{Checked, File, Host, LensKind, Options, Policy, Severity};

const NODE: &str = "public static class Node { public Node next; public boolean hidden; }";

fn check_with(host: &mut Host, members: &str) -> Checked {
    let text =
        format!("import java.util.*; import java.util.concurrent.atomic.*; public class Main {{ {NODE}\n{members} }}");
    host.check_file(File::java("Main.java".into(), text, true), &Options::default())
}

/// The warnings before any search, so only those of trials.
fn warnings(members: &str) -> Vec<String> {
    let all = check_with(&mut Host::default(), members).diagnostics(&Policy::default());
    all.into_iter().filter(|each| each.severity >= Severity::Warning).map(|each| each.message).collect()
}

#[test]
fn it_names_the_branch_that_skips_the_step() {
    let members = "public void f(Node n) { while (n != null) { if (n.hidden) continue; n = n.next; } }";
    assert_eq!(warnings(members), ["this loop never ends when `n.hidden` holds: the turn skips the step of `n`"]);
    let diagnostic = check_with(&mut Host::default(), members).diagnostics(&Policy::default()).remove(0);
    assert_eq!(diagnostic.related[0].text, "if this holds, nothing moves `n`");
}

#[test]
fn it_names_a_reload_and_a_missing_step() {
    assert_eq!(
        warnings("public void f(Node head) { for (Node n = head; n != null; n = head.next) {} }"),
        ["this loop never ends when `n != null` holds: line 2 gives `n` the same value in each turn"]
    );
    assert_eq!(
        warnings("public void f(Node n, Object[] all) { for (int i = 0; n != null; ) all[i++] = n; }"),
        ["this loop never ends when `n != null` holds: nothing in the loop moves `n`"]
    );
}

#[test]
fn it_says_which_unseen_answer_it_takes_to_be_stable() {
    let members = "public void f(lib.View v) { while (v != null) { if (v.isHidden()) continue; v = v.getParent(); } }";
    assert!(
        warnings(members)[0].ends_with("(assuming that `v.isHidden()` keeps its answer)"),
        "{:?}",
        warnings(members)
    );
    assert!(check_with(&mut Host::default(), members).walks()[0].assumes.contains(&"stable-getters"));
}

#[test]
fn a_loop_may_stall_on_a_text_or_a_collection_and_while_it_logs() {
    for members in [
        "public void f(lib.Reader r) { String s = r.readLine(); while (s != null) { if (s.isEmpty()) continue; s = r.readLine(); } }",
        "static class Own extends AbstractMap<Node, Node> { public Set<Entry<Node, Node>> entrySet() { return Set.of(); } }
         public void f(Map<Node, Node> all, Node n, Node end) { while (n != end) { if (all.get(n) != null) return; } }",
        "public void f(List<String> all) { while (!all.isEmpty()) System.out.println(all.get(0)); }",
        "public void f(lib.Logger log, lib.View v) { while (v != null) { log.debug(\"{}\", v); if (v.isShown()) v = v.getParent(); } }",
    ] {
        assert_eq!(warnings(members).len(), 1, "{members}");
    }
}

#[test]
fn self_calls_are_stalls() {
    for members in [
        "static final Main ONE = new Main(); public int size() { return ONE.size(); }",
        "public int size(String key) { return size(key); }",
        "public void a(int x) { b(x); } public void b(int x) { if (x > 0) a(x); }",
        "@Override public boolean equals(Object other) { return other.equals(other); }",
    ] {
        assert!(
            warnings(members).first().is_some_and(|text| text.contains("entered again with the same arguments")),
            "{members}"
        );
    }
}

#[test]
fn what_may_change_between_turns_is_no_stall() {
    for members in [
        // A getter that consumes, and a call that may advance its object.
        "public void f(lib.Jar jar) { while (jar.getNextEntry() != null) {} }",
        "public void f(lib.Parser p) { while (p.getCurrent() != null) p.advance(); }",
        "public void f(Iterator<Node> all) { while (all.hasNext()) skip(all); } void skip(Iterator<Node> all) { all.next(); }",
        // Another thread.
        "public volatile Node owner; public void f() { while (owner != null) {} }",
        "public Node owner; public void f() throws Exception { while (owner != null) Thread.sleep(1); }",
        "public void f(AtomicReference<Node> slot) { while (slot.get() != null) {} }",
        // Something that may fail, and a counter with any step.
        "public void f(lib.Socket s) { while (s != null) { try { s.read(); } catch (Exception e) { break; } } }",
        "public void f(Node n, int left, int step) { while (n != null && left > 0) left -= step; }",
        "public void f(Map<String, Node> all, String s) { while (all.get(s) == null && !s.isEmpty()) s = s.substring(s.indexOf(46) + 1); }",
        // No class is left for the branch without a step.
        "sealed interface T {} record A(T in) implements T {} record B() implements T {}
         public static void f(T t) { while (t != null) { if (t instanceof A a) t = a.in(); else if (t instanceof B) return; } }",
        // Its only caller passes what keeps it moving.
        "private void f(Node n, boolean all) { while (n != null) { if (all) n = n.next; } } public void g(Node n) { f(n, true); }",
        // What holds of the links of real objects, which made-up ones need not keep.
"private final Link head = new Link(); static class Link { Link prev = this, next = this; }
         public void f() { while (head.next != head) { Link n = head.next; n.prev.next = n.next; n.next.prev = n.prev; } }",
"final List<Kid> kids = new ArrayList<>(); static class Kid { Main up; void close() { up.kids.remove(this); } }
         public void f() { while (!kids.isEmpty()) kids.get(0).close(); }",
// Unseen objects that may be wired together, a generated setter, and a getter that moves a reader on.
"final lib.Client c = lib.Client.open(); final lib.Auth auth = c.auth(); public void f() { if (!c.isIn()) { auth.login(); f(); } }",
"private Object cur; public void f() { while (cur != null) setCur(null); }",
"public void f(lib.Rows rows) { while (rows.hasMoreRows()) rows.getRow(); }",
// It puts its arguments in order, or goes down by keys.
"public static int f(String a, String b) { return a.compareTo(b) > 0 ? f(b, a) : 0; }",
"record Row(Long id, Long up) {} public void f(Row r, List<Row> all) { all.stream().filter(x -> x.up.equals(r.id)).forEach(x -> f(x, all)); }",
// Subclasses override one of the two.
        "public abstract static class Base { public int a() { return b(); } public int b() { return a(); } }",
        "public int f(int n) { return n == 0 ? 1 : f(n - 1); }",
    ] {
        assert_eq!(warnings(members), [""; 0], "{members}");
    }
}

#[test]
fn plain_delegation_has_no_lens() {
    let members = "public interface Sized { int size(); }
        public static final class Sealed implements Sized { private final Sized inner; public Sealed(Sized s) { inner = s; } public int size() { return inner.size(); } }";
    for members in [members, &members.replace("private final", "protected")] {
        let checked = check_with(&mut Host::default(), members);
        assert!(checked.walks().iter().all(|walk| walk.verdict.name() == "safe"), "{members}");
        assert!(checked.lenses().iter().all(|lens| lens.kind != LensKind::Walk), "{members}");
    }
}

#[test]
fn an_edit_runs_only_the_trials_that_read_it() {
    let members = "static boolean skips(Node n) { return n.hidden; }
        public void a(Node n) { while (n != null) { if (skips(n)) continue; n = n.next; } }
        public void b(Node n) { while (n != null) { if (n.hidden) continue; n = n.next; } }
        public int c() { return 1; }";
    let mut host = Host::default();
    assert_eq!(check_with(&mut host, members).analysed(), ["Main.a", "Main.b"]);
    assert_eq!(check_with(&mut host, &members.replace("return 1", "return 2")).analysed(), [""; 0]);
    let edited = check_with(&mut host, &members.replace("return n.hidden", "return false"));
    assert_eq!(edited.analysed(), ["Main.a"]);
    assert_eq!(edited.walks().iter().map(|walk| walk.witness.is_some()).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn an_edit_analyses_only_the_slices_that_hold_it() {
    let text = "public class Main { private static class Node { Node next; } private Node head = new Node();
        public void add() { Node n = new Node(); n.next = head.next; head.next = n; }
        public void walk() { for (Node n = head; n != null; n = n.next) {} }
        public int other() { return 1; } }";
    let mut host = Host::default();
    let mut analysed = |text: String| {
        host.check_files([File::java("Main.java".into(), text, true)], &Options::default()).slices_analysed
    };
    assert_eq!(analysed(text.to_owned()), 1);
    assert_eq!(analysed(text.replace("return 1", "return 2")), 0);
    assert_eq!(analysed(text.replace("n.next = head.next", "n.next = n")), 1);
}
