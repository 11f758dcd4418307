//! Holds the proof of forests against concrete runs. Whatever is still proved after a slip in a writer must have no
//! cycle on real heaps, and no walk that is `safe` may run on.

use std::sync::Arc;

use cyclens_execute::{Machine, Value};
use cyclens_facts::{Code, Facts};
use cyclens_ir::{FieldId, Instr, Program};
use cyclens_shape::Proofs;
use cyclens_termination::{Analysis, Verdict, WalkKind};
use fastrand::Rng;

use crate::slips::slipped;
use crate::{analysed, compiled, link, method, seeds};

const CASES: u64 = 300;
const CALLS: usize = 400;
/// No call that ends takes this many.
const STEPS: u64 = 6000;

/// `last` and `kept` may hold nodes that were cut off. All tables have one length, so no index is out of bounds.
const FRAME: &str = "
    public final class Store implements Cloneable {
        private static final class Node {
            Node next, left, right;
            int key;
            Node(int key, Node next) { this.key = key; this.next = next; }
        }
        private static Store one = new Store(), two = new Store();
        private Node[] table = new Node[3], spare = new Node[3];
        private Node head, root, last, kept;
        private static Store pick(int k) { return k % 5 == 0 ? two : one; }
        private static void check(int k) { if (k == 7) throw new IllegalStateException(); }
        private Store copy() { try { return (Store) super.clone(); } catch (CloneNotSupportedException e) { throw new Error(); } }
        private Node twin(Node n) { return n == null ? null : new Node(n.key, twin(n.next)); }
        private Node rotate(Node n) { Node up = n.left; if (up == null) return n; n.left = up.right; up.right = n; return up; }
        private Node into(Node n, int k) { Node a = null, b = null, c = null; RECURSION }
        private void fill(int k) { FILL }
        private void first(int k) { LOCALS CHANGE }
        private void second(int k) { LOCALS USUAL }
        public static void grow(int k) { pick(k).fill(k); }
        public static void change(int k) { pick(k).first(k); }
        public static void usual(int k) { pick(k).second(k); }
        public static void helpers(int k) { check(k); one.twin(null); HELPERS }
    }";

const LOCALS: &str = "Node a = null, b = null, c = null; Node[] old = table, fresh = table; int i = k % 3, j = k / 3 % 3; Store s = this;";

struct Family {
    links: &'static [&'static str],
    fill: &'static str,
    writers: &'static [&'static str],
    groups: &'static [&'static [&'static str]],
}

const CHAINS: Family = Family {
    links: &["next"],
    fill: "int i = k / 3 % 3; last = table[i] = new Node(k, table[i]);",
    writers: &[
        "fresh = new Node[3]; | table = fresh; | for (i = 3; i-- > 0; ) { | a = old[i]; | while (a != null) { | b = a; | a = a.next;
            | j = (b.key + k) % 3; | b.next = fresh[j]; | fresh[j] = b; | } | }",
        "fresh = new Node[3]; | for (i = 0; i < 3; i++) { | a = old[i]; | while (a != null) { | c = a.next; | j = a.key * k % 3;
            | a.next = fresh[j]; | fresh[j] = a; | a = c; | } | } | table = fresh;",
        "for (i = 0; i < 3; i++) { | a = table[i]; | table[i] = null; | while (a != null) { | c = a.next; | j = (a.key + k) % 3;
            | a.next = spare[j]; | spare[j] = a; | a = c; | } | } | old = table; | table = spare; | spare = old;",
        "a = table[i]; | while (a != null) { | if (a.key % 2 == k % 2) { | if (b == null) table[i] = a.next; else b.next = a.next;
            | kept = a; | return; | } | b = a; | a = a.next; | }",
        "a = table[i]; | if (a == null) return; | table[i] = a.next; | a.next = table[j]; | table[j] = a;",
        "a = new Node(k, null); | b = table[i]; | if (b == null) return; | while (b.next != null) b = b.next; | b.next = a;",
        "s = new Store(); | fresh = s.table; | for (i = 0; i < 3; i++) { | a = twin(table[i]); | fresh[i] = a; | } | two = s;",
        "a = last; | if (a == null || a.next == null) return; | b = a.next; | a.next = b.next; | kept = b;",
    ],
    groups: &[&["a", "b", "c"], &["a", "b", "last", "kept"], &["old", "fresh", "table", "spare"], &["i", "j"]],
};

const LISTS: Family = Family {
    links: &["next"],
    fill: "head = new Node(k, head); if (k % 2 == 0) last = head;",
    writers: &[
        "a = head; | head = null; | while (a != null) { | c = a.next; | a.next = b; | b = a; | a = c; | } | head = b;",
        "a = head; | while (a != null && a.key < k) { | b = a; | a = a.next; | } | if (a == null || b == null) return;
            | b.next = a.next; | a.next = head; | head = a;",
        "a = last; | b = new Node(k, null); | last = b; | if (a != null) a.next = b;",
        "a = head; | while (a != null) { | c = a.next; | if (c != null && c.key % 3 == i) { | a.next = c.next; | kept = c; | } else {
            | a = c; | } | }",
        "s = pick(k + 1); | a = s.head; | s.head = null; | b = head; | if (b == null) return; | while (b.next != null) b = b.next; | b.next = a;",
        "a = head; | if (a == null || a.next == null) return; | b = a.next; | a.next = b.next; | b.next = a; | head = b;",
        "s = copy(); | s.head = null; | a = twin(head); | s.head = a; | two = s;",
        "a = head; | if (a == null) return; | head = a.next; | try { | a.next = null; | check(k); | } finally { | a.next = head; | head = a; | }",
    ],
    groups: &[&["a", "b", "c"], &["a", "b", "c"], &["head", "last", "kept"]],
};

const TREES: Family = Family {
    links: &["left", "right"],
    fill: "root = into(root, k); if (k % 2 == 0) last = root;",
    writers: &[
        "a = root; | if (a == null) return; | b = rotate(a); | root = b;",
        "a = root; | while (a != null && a.right != null && a.key < k) { | b = a; | a = a.right; | } | if (b == null) return;
            | c = rotate(a); | b.right = c;",
        "a = root; | if (a == null) return; | b = a.left; | c = a.right; | a.left = c; | a.right = b;",
        "a = root; | if (a == null) return; | b = into(a.left, k); | root = b; | c = a.right; | b.right = c;",
        "a = root; | if (a == null || a.left == null) return; | b = a.left; | while (b.right != null) b = b.right; | b.right = a.right;
            | a.right = null;",
    ],
    groups: &[&["a", "b", "c"], &["left", "right"], &["root", "last", "kept"]],
};

const RECURSIONS: [&str; 3] = [
    "if (n == null) return new Node(k, null); | if (k < n.key) { | a = n.left; | b = into(a, k); | n.left = b; | } else {
        | a = n.right; | b = into(a, k); | n.right = b; | } | c = k % 2 == 0 ? rotate(n) : n; | return c;",
    "if (n == null) return new Node(k, null); | if (k < n.key) n.left = into(n.left, k); | if (k % 3 == 0) n.right = into(n.right, k);
        | c = n; | if (n.right != null) n.right = rotate(n.right); | return c;",
    "if (n == null) return new Node(k, null); | if (n.key == k && n.left == null) return n.right; | a = into(n.left, k); | b = n.right;
        | n.left = b; | n.right = a; | c = n; | return c;",
];

const EXTRAS: [&str; 9] = [
    " check(k);",
    " a = kept;",
    " b = last;",
    " kept = a;",
    " last = b;",
    " fill(k);",
    " second(k);",
    " if (k == 4) return RESULT;",
    " c = b;",
];

fn source(family: &Family, recursion: &str, change: &str, usual: &str) -> String {
    let frame = FRAME.replace("FILL", family.fill).replace("LOCALS", LOCALS).replace("USUAL", usual);
    let frame = frame.replace("HELPERS", "Store s = one; s.root = s.into(s.root, k); if (s.root != null) s.root = s.rotate(s.root); if (k < 0) { s = s.copy(); s.table = s.spare = null; s.head = s.root = null; }");
    let frame = frame.replace("RECURSION", &recursion.replace("RESULT", "n"));
    frame.replace("CHANGE", &change.replace("RESULT", "")).replace(" | ", " ")
}

fn links(program: &Program, family: &Family) -> Vec<FieldId> {
    family.links.iter().map(|name| link(program, name)).collect()
}

fn is_proved(program: &Arc<Program>, links: &[FieldId]) -> bool {
    let proved = Proofs::default().of(&Facts::new(Arc::new(Code::new(program.clone()))), links, true);
    proved.is_ok_and(|proved| proved.kept.is_unconditional())
}

fn has_cycle(machine: &Machine, links: &[FieldId]) -> bool {
    let next = |object| links.iter().filter_map(move |&link| machine.slot(object, link)?.value.object());
    let mut left: Vec<usize> = (0..machine.objects().len()).filter(|&object| next(object).next().is_some()).collect();
    while let Some(at) = left.iter().position(|&object| next(object).all(|target| !left.contains(&target))) {
        left.swap_remove(at);
    }
    !left.is_empty()
}

/// Whether the walk that the machine is caught in is called `safe`: the outermost loop that still turns, or a recursion.
fn is_in_safe_walk(machine: &mut Machine, analysis: &Analysis) -> bool {
    let (mut heads, depth) = (Vec::new(), machine.frames().len());
    for _ in 0..STEPS {
        let turning = machine.frame().body.loops.iter().position(|each| each.head == machine.place().pc);
        heads.extend(turning.map(|index| (machine.frames().len(), index, machine.place().method)));
        if machine.is_finished() || machine.step().is_err() || machine.is_finished() {
            return false;
        }
    }
    let is_safe = |verdict: &Verdict| matches!(verdict, Verdict::Safe(_));
    if machine.frames().len() > depth + 20 {
        let places: Vec<_> = machine.frames()[depth..].iter().map(|frame| frame.place()).collect();
        let is_repeated =
            |method, pc| places.iter().filter(|place| (place.method, place.pc) == (method, pc)).count() > 15;
        return analysis.walks().any(|walk| {
            matches!(walk.kind, WalkKind::Recursion(pc) if is_repeated(walk.method, pc)) && is_safe(&walk.verdict)
        });
    }
    let Some(&(_, index, method)) = heads[heads.len() / 2..].iter().min() else { return false };
    analysis.walks().any(|walk| (walk.method, walk.kind) == (method, WalkKind::Loop(index)) && is_safe(&walk.verdict))
}

/// Whether random calls leave no cycle at any loop, nor after any call.
fn stays_acyclic(
    program: &Arc<Program>,
    links: &[FieldId],
    analysis: Option<&Analysis>,
    rng: &mut Rng,
) -> Result<(), &'static str> {
    let methods = ["grow", "grow", "change", "change", "usual"].map(|name| method(program, name));
    let mut machine = Machine::idle(program, methods[0], &[]);
    for call in 0..CALLS {
        if call % 16 == 0 {
            machine = Machine::idle(program, methods[0], &[]);
        }
        machine.begin(
            if call % 16 < 3 { methods[0] } else { rng.choice(methods).unwrap() },
            &[Value::Int(rng.i64(0..12))],
        );
        let end = machine.steps() + STEPS;
        while !machine.is_finished() && machine.steps() < end && machine.step().is_ok() {
            let is_seen = machine.frame().body.loops.iter().any(|each| each.head == machine.place().pc);
            if is_seen && machine.steps() + STEPS - end < 400 && has_cycle(&machine, links) {
                return Err("a loop sees a cycle");
            }
        }
        if machine.steps() >= end {
            if analysis.is_some_and(|analysis| is_in_safe_walk(&mut machine, analysis)) {
                return Err("a safe walk runs on");
            }
            // A call that never ends is given up with its heap, in which a write may be half done.
            machine = Machine::idle(program, methods[0], &[]);
        } else if has_cycle(&machine, links) {
            return Err("a call leaves a cycle");
        }
    }
    Ok(())
}

#[test]
fn each_correct_writer_is_proved() {
    let mut missed: Vec<&str> = Vec::new();
    for family in [CHAINS, LISTS, TREES] {
        for (writer, recursion) in family.writers.iter().zip(RECURSIONS.iter().cycle()) {
            let source = source(&family, recursion, writer, "");
            let program = compiled("Store.java", &source);
            assert!(program.methods.values().all(|method| !method.body.instrs.contains(&Instr::Unseen)), "{source}");
            missed.extend((!is_proved(&program, &links(&program, &family))).then_some(*writer));
        }
    }
    assert!(missed.is_empty(), "{missed:#?}");
}

#[test]
fn what_is_proved_has_no_cycle_on_real_heaps() {
    let (mut proved, mut broken) = (0, 0);
    for seed in seeds(CASES) {
        let rng = &mut Rng::with_seed(seed);
        let (family, recursion) = (&[CHAINS, LISTS, TREES][seed as usize % 3], rng.choice(RECURSIONS).unwrap());
        let [change, usual] = [(); 2].map(|()| *rng.choice(family.writers).unwrap());
        let source = match seed % 6 {
            2 => source(
                family,
                &slipped(recursion, &[&["a", "b", "c", "n"], &["left", "right"]], &EXTRAS, rng),
                change,
                usual,
            ),
            _ => source(family, recursion, &slipped(change, family.groups, &EXTRAS, rng), usual),
        };
        let program = compiled("Store.java", &source);
        let links = links(&program, family);
        if is_proved(&program, &links) {
            let outcome = stays_acyclic(&program, &links, Some(&analysed(&program)), rng);
            assert_eq!(outcome, Ok(()), "seed {seed}:{source}");
            proved += 1;
        } else {
            broken += usize::from(stays_acyclic(&program, &links, None, rng).is_err());
        }
    }
    println!("{proved} are proved, and runs close a cycle in {broken} of the others");
    assert!(proved > 60 && broken > 30, "{proved} are proved, and runs close a cycle in {broken}");
}
