//! Holds the proof for collections of children against concrete runs. Whatever is still proved after a slip in a
//! writer must have no cycle on real heaps.

use std::sync::Arc;

use cyclens_execute::{Machine, Value};
use cyclens_facts::{Code, Facts};
use cyclens_ir::{FieldId, Instr, Program, Row};
use cyclens_shape::Proofs;
use fastrand::Rng;

use crate::slips::slipped;
use crate::{compiled, link, method, seeds};

const CASES: u64 = 200;
const CALLS: usize = 60;
/// No call that ends takes this many.
const STEPS: u64 = 3000;

const FRAME: &str = "
    import java.util.*;
    public final class Tree {
        private static final class Node {
            final List<Node> kids = new ArrayList<>();
            final Map<Integer, Node> named = new HashMap<>();
            Node up;
            Node() {}
            Node(Node up) { this.up = up; up.kids.add(this); }
            private void adopt(Node kid) { kids.add(kid); }
        }
        private static Node root = new Node(), kept = root;
        private static Node leaf() { return new Node(); }
        private static void keep(Node n) { for (int i = 0; i < 2; i++) kept = n; }
        public static void grow(int k) { Node n = leaf(); kept.adopt(n); kept = k % 2 == 0 ? n : root; }
        public static void change(int k) { Node a = root, b = kept, c = null; CHANGE }
    }";

const WRITERS: [&str; 7] = [
    "c = new Node(); | b.kids.add(c); | kept = c;",
    "c = new Node(); | c.kids.add(a); | c.named.put(k, b); | root = c;",
    "for (int i = 0; i < 3; i++) { | c = a.named.get(i + k); | if (c == null) { | c = leaf(); | a.named.put(i + k, c); | } | a = c; | }",
    "a = leaf(); | c = leaf(); | c.adopt(b); | a.adopt(c); | keep(a);",
    "c = new Node(b); | a = new Node(c); | keep(a);",
    "for (int i = 0; i < 3; i++) { | c = new Node(); | c.adopt(a); | a = c; | } | root = a;",
    "c = leaf(); | List<Node> row = b.kids; | if (row.isEmpty()) row.add(c); else row.set(0, c); | keep(c);",
];

const EXTRAS: [&str; 7] =
    [" keep(c);", " a = kept;", " b = c;", " c.adopt(a);", " c.kids.add(b);", " b = c.up;", " a.kids.addAll(c.kids);"];

fn program(change: &str) -> Arc<Program> {
    compiled("Tree.java", &FRAME.replace("CHANGE", change).replace(" | ", " "))
}

fn rows(program: &Program) -> [FieldId; 2] {
    ["kids", "named"].map(|name| link(program, name))
}

fn is_proved(program: &Arc<Program>) -> bool {
    Proofs::default().of_rows(&Facts::new(Arc::new(Code::new(program.clone()))), &rows(program), true).is_some()
}

fn has_cycle(machine: &Machine, rows: [FieldId; 2]) -> bool {
    let kids = |node| {
        let held = rows.into_iter().filter_map(move |row| machine.slot(node, row)?.value.object());
        held.flat_map(|row| machine.objects()[row].row(Row::Values)).filter_map(|item| item.0.object())
    };
    let mut left: Vec<usize> = (0..machine.objects().len()).filter(|&node| kids(node).next().is_some()).collect();
    while let Some(at) = left.iter().position(|&node| kids(node).all(|kid| !left.contains(&kid))) {
        left.swap_remove(at);
    }
    !left.is_empty()
}

fn is_closed_by_a_run(program: &Program, rng: &mut Rng) -> bool {
    let methods = ["grow", "change", "change"].map(|name| method(program, name));
    let mut machine = Machine::idle(program, methods[0], &[]);
    (0..CALLS).any(|call| {
        if call % 6 == 0 {
            machine = Machine::idle(program, methods[0], &[]);
        }
        machine.begin(rng.choice(methods).unwrap(), &[Value::Int(rng.i64(0..4))]);
        let end = machine.steps() + STEPS;
        while !machine.is_finished() && machine.steps() < end && machine.step().is_ok() {}
        has_cycle(&machine, rows(program))
    })
}

#[test]
fn each_correct_writer_is_proved() {
    for writer in WRITERS {
        let program = program(writer);
        assert!(program.methods.values().all(|method| !method.body.instrs.contains(&Instr::Unseen)), "{writer}");
        assert!(is_proved(&program), "{writer}");
    }
}

#[test]
fn what_is_proved_has_no_cycle_on_real_heaps() {
    let (mut proved, mut broken) = (0, 0);
    for seed in seeds(CASES) {
        let rng = &mut Rng::with_seed(seed);
        let change = slipped(rng.choice(WRITERS).unwrap(), &[&["a", "b", "c"], &["a", "c", "kept"]], &EXTRAS, rng);
        let program = program(&change);
        let (is_proved, is_closed) = (is_proved(&program), is_closed_by_a_run(&program, rng));
        assert!(!(is_proved && is_closed), "seed {seed}: {change}");
        (proved, broken) = (proved + usize::from(is_proved), broken + usize::from(is_closed));
    }
    println!("{proved} are proved, and runs close a cycle in {broken} of the others");
    assert!(proved > 40 && broken > 20, "{proved} are proved, and runs close a cycle in {broken}");
}
