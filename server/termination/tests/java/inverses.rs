//! Holds the proof of inverse links against concrete runs. Whatever is still proved after a slip in a writer must
//! keep the invariant on real heaps.

use std::sync::Arc;

use cyclens_execute::{Machine, Value};
use cyclens_facts::{Code, Facts};
use cyclens_ir::{Instr, Program};
use cyclens_shape::{Inverse, Kept, Proofs};
use fastrand::Rng;

use crate::slips::slipped;
use crate::{link, method, seeds};

const CASES: u64 = 400;
const CALLS: usize = 150;
/// No call that ends takes this many.
const STEPS: u64 = 3000;

const FRAME: &str = "
    final class Tree {
        static final class Node {
            Node left, right, parent;
            Node(Node parent) { this.parent = parent; }
        }
        static Node kept;
        static void visit(Node n) { for (int i = 0; i < 2; i++) kept = n; }
        static Node leftOf(Node n) { return n == null ? null : n.left; }
        static boolean isAbove(Node a, Node b) { for (; b != null; b = b.parent) if (a == b) return true; return false; }
        static void adopt(Node a, Node b) { if (b != null) b.parent = a; }
        static void replace(Node a, Node b) {
            Node c = a.parent;
            if (b != null) b.parent = c;
            if (c != null) { if (c.left == a) c.left = b; else c.right = b; }
        }
        static Node build(int depth) { BUILD }
        public static void plant(Node a, Node b) { kept = build(2); }
        public static void grow(Node a, Node b) { if (a != null && a.right == null) a.right = new Node(a); }
        public static void change(Node a, Node b) { Node c = null; CHANGE }
        public static void usual(Node a, Node b) { Node c = null; USUAL }
        static void helpers() { Node n = new Node(null); visit(leftOf(n)); isAbove(n, n); adopt(n, null); replace(n, null); }
    }";

const BUILD: &str =
    "if (depth == 0) return null; | Node a = null, b = null, c = null; | a = build(depth - 1); | c = new Node(null);
    | if (a != null) { c.left = a; a.parent = c; } | b = build(depth - 1); | c.right = b; | adopt(c, b); | return c;";

const WRITERS: [&str; 12] = [
    "c = b; | while (c != null) { | if (c == a) return; | c = c.parent; | } | replace(a, null); | a.parent = b; | b.left = a;",
    "if (isAbove(a, b) || a.parent != null) return; | a.parent = b; | visit(b); | c = new Node(a); | a.right = c;",
    "c = new Node(kept); | kept.right = c; | kept = c; | b = new Node(kept); | kept.left = b;",
    "b = a.right; | c = b.left; | a.right = c; | if (c != null) c.parent = a; | b.parent = a.parent;
        | if (a.parent != null) { if (a.parent.left == a) a.parent.left = b; else a.parent.right = b; } | b.left = a; | a.parent = b;",
    "b = leftOf(a); | if (b == null) return; | a.left = b.right; | adopt(a, a.left); | replace(a, b); | b.right = a; | a.parent = b;",
    "c = new Node(a); | a.left = c; | visit(c);",
    "c = a.left; | b = new Node(a); | a.left = b; | b.right = c; | adopt(b, c);",
    "b = a.left == null ? a.right : a.left; | replace(a, b); | a.left = null; | a.right = null; | a.parent = null;",
    "b = a.left; | c = a.right; | a.left = c; | a.right = b;",
    "while (a != null) { | b = a.left; | c = a.right; | a.left = c; | a.right = b; | a = b; | }",
    "if (a.parent != null || b.parent != null || a == b) return; | a.left = b; | b.parent = a;",
    "try { | b = a.left; | b.parent = null; | a.left = null; | visit(b); | } finally { | c = new Node(a); | a.right = c; | }",
];

fn mutated(writer: &str, rng: &mut Rng) -> String {
    let extras = [" visit(a);", " a = kept;", " b = kept;", " kept = c;", " c = b.parent;", " kept = a; c = kept;"];
    slipped(writer, &[&["left", "right", "parent"], &["a", "b", "c"]], &extras, rng)
}

fn compiled(build: &str, change: &str, usual: &str) -> (String, Arc<Program>) {
    let source = FRAME.replace("BUILD", build).replace("CHANGE", change).replace("USUAL", usual).replace(" | ", " ");
    let program = crate::compiled("Tree.java", &source);
    (source, program)
}

fn proved(program: &Arc<Program>) -> Option<Inverse> {
    let proved = Proofs::default()
        .of(&Facts::new(Arc::new(Code::new(program.clone()))), &[link(program, "parent")], true)
        .ok()?;
    if let Kept::Inverse(inverse) = &*proved.kept { Some(inverse.clone()) } else { None }
}

fn holds(machine: &Machine, inverse: &Inverse) -> bool {
    let (count, link) = (machine.objects().len(), |object, field| machine.slot(object, field)?.value.object());
    (0..count).all(|object| {
        let children: Vec<_> = inverse.down.iter().filter_map(|&down| link(object, down)).collect();
        children.iter().all(|&child| link(child, inverse.up) == Some(object))
            && children.windows(2).all(|pair| pair[0] != pair[1])
            && std::iter::successors(Some(object), |&object| link(object, inverse.up)).nth(count).is_none()
    })
}

/// Whether calls on any nodes, even those that were cut off, keep the invariant at each loop and after each call.
fn is_kept(program: &Program, inverse: &Inverse, rng: &mut Rng) -> bool {
    let method = |name| method(program, name);
    let (methods, class) =
        (["plant", "grow", "change", "usual", "change"].map(method), program.fields[&inverse.up].owner);
    let mut machine = Machine::idle(program, methods[0], &[]);
    (0..CALLS).all(|call| {
        if call % 10 == 0 {
            machine = Machine::idle(program, methods[0], &[]);
        }
        let nodes = (0..machine.objects().len()).filter(|&object| machine.objects()[object].class == class);
        let values: Vec<_> = nodes.map(Value::Object).chain([Value::Null]).collect();
        let args = [(); 2].map(|()| *rng.choice(&values).unwrap());
        machine.begin(if call % 10 == 0 { methods[0] } else { rng.choice(methods).unwrap() }, &args);
        let end = machine.steps() + STEPS;
        while !machine.is_finished() && machine.step().is_ok() {
            let is_seen = machine.frame().body.loops.iter().any(|each| each.head == machine.place().pc);
            if is_seen && !holds(&machine, inverse) {
                return false;
            } else if machine.steps() > end {
                // A call that never ends is given up with its heap, in which a write may be half done.
                machine = Machine::idle(program, methods[0], &[]);
                return true;
            }
        }
        holds(&machine, inverse)
    })
}

fn tree(program: &Program) -> Inverse {
    Inverse { down: vec![link(program, "left"), link(program, "right")], up: link(program, "parent") }
}

#[test]
fn each_correct_writer_is_proved() {
    for writer in WRITERS {
        let (source, program) = compiled(BUILD, writer, "");
        assert!(program.methods.values().all(|method| !method.body.instrs.contains(&Instr::Unseen)), "{source}");
        assert_eq!(proved(&program), Some(tree(&program)), "{writer}");
    }
}

#[test]
fn what_is_proved_holds_on_real_heaps() {
    let (mut kept, mut broken) = (0, 0);
    for seed in seeds(CASES) {
        let rng = &mut Rng::with_seed(seed);
        let [change, usual] = [(); 2].map(|()| rng.choice(WRITERS).unwrap());
        let (source, program) = match seed % 4 {
            0 => compiled(&mutated(BUILD, rng), change, usual),
            _ => compiled(BUILD, &mutated(change, rng), usual),
        };
        match proved(&program) {
            Some(inverse) => {
                assert!(
                    is_kept(&program, &inverse, rng),
                    "seed {seed}: {inverse:?} is proved, and a run breaks it:{source}"
                );
                kept += 1;
            }
            None => broken += usize::from(!is_kept(&program, &tree(&program), rng)),
        }
    }
    println!("{kept} are proved, and runs break {broken} of the others");
    assert!(kept > 60 && broken > 60, "{kept} are proved, and runs break {broken}");
}
