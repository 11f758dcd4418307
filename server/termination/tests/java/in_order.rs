//! Holds the proof for walks in the order of a tree against concrete runs. Whatever is still `safe` after a slip in the
//! step must end on real trees.

use std::sync::Arc;

use cyclens_execute::{Machine, Value};
use cyclens_ir::Program;
use cyclens_termination::{Proof, Verdict, WalkKind};
use fastrand::Rng;

use crate::slips::slipped;
use crate::{analysed, compiled, method, seeds};

const CASES: u64 = 150;
const TREES: usize = 12;
const NODES: usize = 7;
/// No walk that ends takes this many.
const STEPS: u64 = 3000;

/// A node that `add` replaces still names its parent, and `kept` may hold it.
const FRAME: &str = "
    public final class Tree {
        private static final class Node { Node left, right, parent; }
        private static Node root = new Node(), kept = root;
        public static void add(int k) {
            Node p = root, n = new Node();
            for (; k > 3; k /= 2) { Node next = k % 2 == 0 ? p.left : p.right; if (next != null) p = next; }
            if (k % 2 == 0) p.left = n; else p.right = n;
            n.parent = p;
            if (k < 2) kept = n;
        }
        private static Node least(Node n) { while (n.left != null) n = n.left; return n; }
        public static void walk(int k) { Node a = k % 2 == 0 ? root : kept, b = null, c = null; while (a != null) { STEP } }
    }";

const STEPS_IN_ORDER: [&str; 5] = [
    "if (a.right != null) { | a = least(a.right); | continue; | } | while (a.parent != null && a == a.parent.right) a = a.parent;
        | a = a.parent;",
    "if (a.right != null) { | b = a.right; | a = least(b); | } else { | b = a.parent; | while (b != null && a == b.right) { | a = b;
        | b = b.parent; | } | a = b; | }",
    "if (a.left != null) { | a = a.left; | while (a.right != null) a = a.right; | } else { | c = a; | a = a.parent;
        | while (a != null && a.right != c) { | c = a; | a = a.parent; | } | }",
    "b = a.right; | if (b != null) { | a = b; | continue; | } | do { | c = a; | a = a.parent; | } while (a != null && a.left != c);",
    "b = a.parent; | if (b == null || b.left != a) return; | c = b.right; | a = c == null ? b : c;",
];

fn program(step: &str) -> Arc<Program> {
    compiled("Tree.java", &FRAME.replace("STEP", step).replace(" | ", " "))
}

fn proof(program: &Arc<Program>) -> Option<Proof> {
    let (analysis, outer) = (analysed(program), (method(program, "walk"), WalkKind::Loop(0)));
    let walk = analysis.walks().find(|walk| (walk.method, walk.kind) == outer)?;
    if let Verdict::Safe(proof) = &walk.verdict { Some(proof.clone()) } else { None }
}

/// Whether the outer loop keeps turning on some tree.
fn runs_on(program: &Program, rng: &mut Rng) -> bool {
    let [add, walk] = ["add", "walk"].map(|name| method(program, name));
    let head = program.methods[&walk].body.loops[0].head;
    (0..TREES).any(|_| {
        let (mut machine, mut turns) = (Machine::idle(program, add, &[]), 0);
        for call in [add; NODES].into_iter().chain([walk]) {
            machine.begin(call, &[Value::Int(rng.i64(0..32))]);
            let end = machine.steps() + STEPS;
            while !machine.is_finished() && machine.steps() < end {
                turns += usize::from((machine.place().method, machine.place().pc) == (walk, head));
                if machine.step().is_err() {
                    break;
                }
            }
        }
        turns > NODES + 2
    })
}

#[test]
fn each_correct_step_is_proved() {
    for step in STEPS_IN_ORDER {
        assert_eq!(proof(&program(step)), Some(Proof::InOrder), "{step}");
    }
}

#[test]
fn what_is_safe_ends_on_real_trees() {
    let (mut proved, mut endless) = (0, 0);
    for seed in seeds(CASES) {
        let rng = &mut Rng::with_seed(seed);
        let groups: [&[&str]; 2] = [&["a", "b", "c"], &["left", "right", "parent"]];
        let extras = [" b = a;", " c = a.parent;", " a = kept;", " if (k == 3) continue;", " if (a == null) a = c;"];
        let step = slipped(rng.choice(STEPS_IN_ORDER).unwrap(), &groups, &extras, rng);
        let program = program(&step);
        let (proof, runs_on) = (proof(&program), runs_on(&program, rng));
        assert!(proof.is_none() || !runs_on, "seed {seed}: {step}");
        (proved, endless) = (proved + usize::from(proof == Some(Proof::InOrder)), endless + usize::from(runs_on));
    }
    println!("{proved} are proved by their order, and {endless} others run on");
    assert!(proved > 15 && endless > 15, "{proved} are proved by their order, and {endless} others run on");
}
