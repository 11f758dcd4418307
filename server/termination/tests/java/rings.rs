//! Holds ring trials against concrete runs: a loop that is said to hang on a ring does, and one that is `guarded` by a
//! test ends on each small ring that it starts on.

use cyclens_ir::Program;
use cyclens_termination::Verdict;
use fastrand::Rng;

use crate::{analysed, compiled, method, outlasts, seeds};

const CASES: u64 = 150;
/// No run that ends takes this many.
const STEPS: u64 = 6000;

/// `drive` builds a ring behind a tail, with flags from the bits of a number.
const FRAME: &str = "
    import java.util.*;
    public class Walks {
        public static final class Node {
            public Node next;
            public boolean flag;
        }
        public static void walk(Node head) {
            Node n = head;
            int count = 0;
            Set<Node> seen = new HashSet<>();
            while (n != null) { BODY n = n.next; }
        }
        public static void drive(int tail, int ring, int bits) {
            Node last = new Node(), head = last;
            for (int i = 1; i < ring + tail; i++) {
                if (i == ring) last.next = head;
                Node n = new Node();
                n.next = head;
                head = n;
            }
            if (tail == 0) last.next = head;
            Node n = head;
            for (int i = 0; i < ring + tail; i++, bits /= 2, n = n.next) n.flag = bits % 2 == 1;
            walk(head);
        }
    }";

const STATEMENTS: [&str; 10] = [
    "if (n.next == n) break;",
    "if (n.next == head) break;",
    "if (!seen.add(n)) break;",
    "if (seen.contains(n)) return;",
    "seen.add(n);",
    "seen = new HashSet<>();",
    "if (++count > 20) break;",
    "if (n.flag) break;",
    "if (n.flag) seen.clear();",
    "count++;",
];

fn hangs(program: &Program, tails: &[i64]) -> bool {
    let drive = method(program, "drive");
    let shapes = tails.iter().flat_map(|&tail| (1..=3).map(move |ring| (tail, ring)));
    shapes
        .flat_map(|(tail, ring)| (0..1 << (tail + ring)).map(move |bits| [tail, ring, bits]))
        .any(|args| outlasts(program, drive, args, STEPS))
}

#[test]
fn a_hang_on_a_ring_is_real_and_a_guard_works() {
    let (mut hanging, mut guarded) = (0, 0);
    for seed in seeds(CASES) {
        let rng = &mut Rng::with_seed(seed);
        let body: String = (0..rng.usize(1..4)).map(|_| rng.choice(STATEMENTS).unwrap()).collect();
        let program = compiled("Walks.java", &FRAME.replace("BODY", &body));
        let analysis = analysed(&program);
        let walk = analysis.walks().find(|walk| program.methods[&walk.method].name == "walk").unwrap();
        if walk.rings.as_ref().is_some_and(|rings| rings.hang.is_some()) {
            assert!(hangs(&program, &[0, 1, 2]), "seed {seed}: it is said to hang, and ends on every ring: {body}");
            hanging += 1;
        }
        if matches!(walk.verdict, Verdict::Guarded(_)) {
            assert!(!hangs(&program, &[0]), "seed {seed}: it is guarded, and hangs: {body}");
            guarded += 1;
        }
    }
    assert!(hanging > 20 && guarded > 20, "{hanging} hang, and {guarded} are guarded");
}
