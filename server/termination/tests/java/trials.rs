//! Holds trials against concrete runs: a loop that is said to stall must hang on some small list without a cycle, and a
//! loop that hangs on one must not be `safe`.

use cyclens_ir::Program;
use cyclens_termination::Verdict;
use fastrand::Rng;

use crate::{analysed, compiled, method, outlasts, seeds};

const CASES: u64 = 300;
/// No run that ends takes this many.
const STEPS: u64 = 3000;

/// `drive` builds every list of up to four nodes, with each mix of flags, from the bits of a number.
const FRAME: &str = "
    import java.util.*;
    public class Walks {
        public static class Node {
            public Node next;
            public boolean flag;
            public Node skip() { return flag ? this : next; }
        }
        public static class Leaf extends Node {}
        static Node after(Node n) { return n.next; }
        static void log(StringBuilder out, Node n) { out.append('.'); }
        public static int walk(Node head, int left) {
            Node n = head;
            int count = 0;
            List<Node> seen = new ArrayList<>();
            StringBuilder out = new StringBuilder();
            while (TEST) { BODY }
            return count;
        }
        public static void drive(int length, int bits, int left) {
            Node head = null;
            for (int i = 0; i < length; i++, bits /= 4) {
                Node n = bits % 4 < 2 ? new Node() : new Leaf();
                n.flag = bits % 2 == 1;
                n.next = head;
                head = n;
            }
            walk(head, left);
        }
    }";

fn statement(rng: &mut Rng, depth: usize) -> String {
    let tests = [
        "n.flag",
        "!n.flag",
        "n.next == null",
        "n.next != null",
        "n instanceof Leaf",
        "left > 1",
        "count > 2",
        "n == head",
    ];
    let plain = [
        "n = n.next;",
        "n = n.next;",
        "n = after(n);",
        "n = n.skip();",
        "n = head.next;",
        "count++;",
        "left--;",
        "n.flag = false;",
        "n.flag = !n.flag;",
        "seen.add(n);",
        "log(out, n);",
        "if (seen.size() > 3) break;",
    ];
    let test = rng.choice(tests).unwrap();
    match rng.u8(0..if depth == 0 { 5 } else { 10 }) {
        0..5 => rng.choice(plain).unwrap().to_owned(),
        5 => format!("if ({test}) continue;"),
        6 => format!("if ({test}) break;"),
        7 => format!("if ({test}) {{ {} }}", statement(rng, depth - 1)),
        _ => format!("if ({test}) {{ {} }} else {{ {} }}", statement(rng, depth - 1), statement(rng, depth - 1)),
    }
}

fn source(rng: &mut Rng) -> String {
    let test =
        rng.choice(["n != null", "n != null && left > 0", "n != null && n.next != null", "n instanceof Leaf"]).unwrap();
    let body: String = (0..rng.usize(1..4)).map(|_| statement(rng, 2)).collect();
    FRAME.replace("TEST", test).replace("BODY", &body)
}

fn hangs(program: &Program) -> bool {
    let drive = method(program, "drive");
    let lists = (0..=4).flat_map(|length| (0..4_i64.pow(length)).map(move |bits| (i64::from(length), bits)));
    lists
        .flat_map(|(length, bits)| [0, 1, 2].map(|left| [length, bits, left]))
        .any(|args| outlasts(program, drive, args, STEPS))
}

#[test]
fn a_stall_is_real_and_most_are_found() {
    let (mut hanging, mut found, mut ending) = (0, 0, 0);
    for seed in seeds(CASES) {
        let source = source(&mut Rng::with_seed(seed));
        let program = compiled("Walks.java", &source);
        let analysis = analysed(&program);
        let walk = analysis.walks().find(|walk| program.methods[&walk.method].name == "walk");
        let (stalls, hangs) = (walk.is_some_and(|walk| walk.witness.is_some()), hangs(&program));
        assert!(hangs || !stalls, "seed {seed}: it is said to stall, and ends on every list\n{source}");
        assert!(
            !hangs || walk.is_none_or(|walk| !matches!(walk.verdict, Verdict::Safe(_))),
            "seed {seed}: it is safe, and hangs\n{source}"
        );
        (hanging, found, ending) = (hanging + u32::from(hangs), found + u32::from(stalls), ending + u32::from(!hangs));
    }
    println!("{found} of {hanging} stalls found, and {ending} loops end");
    assert!(found * 10 > hanging * 8 && ending > 20, "{found} of {hanging} found, {ending} end");
}
