//! Puts features together into a program.
//!
//! Most statements keep the heap free of cycles. Only a few may close one, each by one feature, so that a front end
//! that mistakes that feature has no other cause to doubt the walks.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::features::{BRANCHES, CARRIERS, ESCAPE, Feature, MAKERS, STEPS, STORES, WALKS};
use crate::source::Program;

const FIELDS: [&str; 3] = ["next", "prev", "side"];
/// How many features at the start of a table are the ordinary ones.
const ORDINARY: usize = 3;
const MAX_LINES: usize = 60;

struct Generator {
    rng: Rng,
    fields: &'static [&'static str],
    /// The variables that the method being written may read and assign.
    variables: Vec<&'static str>,
    names: usize,
    /// Lines are added at which the probe looks at the heap.
    observes: bool,
    main: BTreeSet<String>,
    node: BTreeSet<String>,
}

pub(crate) fn program(seed: u64) -> Program {
    generate(seed, false)
}

/// After each statement and in each turn, it copies its variables into `s0`, `s1` and `s2`, for the probe to look at.
pub(crate) fn observed_program(seed: u64) -> Program {
    generate(seed, true)
}

fn generate(seed: u64, observes: bool) -> Program {
    let mut rng = Rng::with_seed(seed);
    let library = rng.u8(0..3) == 0;
    loop {
        let fields = &FIELDS[..rng.usize(2..=3)];
        let (main, node) = Default::default();
        let text = Generator { rng: rng.fork(), fields, variables: vec![], names: 0, observes, main, node }
            .file(seed, library);
        if text.lines().filter(|line| !line.contains("s0")).count() <= MAX_LINES {
            return Program { seed, text };
        }
    }
}

impl Generator {
    fn one_in(&mut self, n: u8) -> bool {
        self.rng.u8(0..n) == 0
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn mostly_ordinary(&mut self, features: &[Feature]) -> Feature {
        if self.one_in(4) { self.pick(features) } else { self.pick(&features[..ORDINARY]) }
    }

    /// Favours one field, so that stores and walks meet.
    fn field(&mut self) -> &'static str {
        if self.one_in(4) { self.pick(self.fields) } else { FIELDS[0] }
    }

    /// Favours one variable, for the same reason.
    fn variable(&mut self) -> &'static str {
        if self.rng.bool() { self.variables[self.rng.usize(..self.variables.len())] } else { self.variables[0] }
    }

    fn number(&mut self) -> usize {
        self.names += 1;
        self.names
    }

    /// The feature's code with its holes filled. Adds the members that it needs.
    fn apply(&mut self, feature: Feature, holes: &[(&str, &str)]) -> String {
        let number = self.number();
        self.apply_as(number, feature, holes)
    }

    fn apply_as(&mut self, number: usize, feature: Feature, holes: &[(&str, &str)]) -> String {
        let (f, g) = (self.field(), self.pick(self.fields));
        let capital = f[..1].to_uppercase() + &f[1..];
        let fill = |text: &&str| {
            let text = text.replace("$f", f).replace("$F", &capital).replace("$g", g).replace('#', &number.to_string());
            holes.iter().fold(text, |text, (hole, value)| text.replace(hole, value))
        };
        self.main.extend(feature.main.iter().map(fill));
        self.node.extend(feature.node.iter().map(fill));
        fill(&feature.code)
    }

    fn store(&mut self, feature: Feature, from: &str, to: &str, carried: bool) -> String {
        let n = self.number();
        let (mut ends, mut carry) = ([format!("x{n}"), format!("y{n}")], String::new());
        if carried {
            let (carrier, z) = (self.pick(CARRIERS), format!("z{n}"));
            let y = std::mem::replace(&mut ends[self.rng.usize(..2)], z.clone());
            carry = self.apply(carrier, &[("$y", &y), ("$z", &z)]) + " ";
        }
        let store = self.apply(feature, &[("$x", &ends[0]), ("$y", &ends[1])]);
        format!("Node x{n} = {from}, y{n} = {to}; if (x{n} != null && y{n} != null) {{ {carry}{store} }}")
    }

    fn step(&mut self, from: &str) -> String {
        let step = self.mostly_ordinary(STEPS);
        self.apply(step, &[("$x", from)])
    }

    fn after(&mut self, variable: &str) -> String {
        format!("{variable} == null ? null : {}", self.step(variable))
    }

    fn before(&mut self, variable: &str) -> String {
        let maker = self.pick(MAKERS);
        self.apply(maker, &[("$y", variable)])
    }

    /// A line of its own, since the formulas are those after a line.
    fn observation(&self, variables: &[&str]) -> String {
        let [s0, s1, s2] = [0, 1, 2].map(|at| variables.get(at).unwrap_or(&"null"));
        let line = format!("s0 = {s0}; s1 = {s1}; s2 = {s2};«Probe.heap($line, s0, s1, s2);»\n");
        if self.observes { line } else { String::new() }
    }

    /// A store that may well close a cycle.
    fn knot(&mut self) -> String {
        let to = self.variable();
        let from = match self.rng.u8(0..4) {
            0 => self.variable().to_owned(),
            1 => self.after(to),
            _ => to.to_owned(),
        };
        let carried = self.rng.u8(0..5) < 2;
        let store = if carried { self.pick(&STORES[..ORDINARY]) } else { self.pick(STORES) };
        self.store(store, &from, to, carried)
    }

    /// A statement that closes no cycle over one field, unless the heap is tangled already.
    fn tame(&mut self) -> String {
        let (v, w, f) = (self.variable(), self.variable(), self.field());
        match self.rng.u8(0..12) {
            0..4 => format!("{v} = {};", self.before(w)),
            4 | 5 => {
                let (store, carried) = (self.mostly_ordinary(STORES), self.one_in(6));
                self.store(store, v, "new Node()", carried)
            }
            6 => format!("if ({v} != null && {v}.{f} != null) {w} = {v}.{f};"),
            7 => format!("if ({v} != null && {v}.{f} != null) {v}.{f} = {v}.{f}.{f};"),
            8 => format!("if ({v} != null && {v}.next != null) {v}.next.prev = {v};"),
            9 => format!("if ({v} != null) {v}.{f} = null;"),
            10 => format!("{v} = flip() ? {w} : new Node();"),
            _ => {
                let (n, carrier) = (self.number(), self.pick(CARRIERS));
                let carry = self.apply(carrier, &[("$y", &format!("y{n}")), ("$z", &format!("z{n}"))]);
                format!("Node y{n} = {w}; if (y{n} != null) {{ {carry} {v} = z{n}; }}")
            }
        }
    }

    /// What a walk does in a turn. It loads only from the cursor, or it could be a second cursor that ends the walk.
    fn turn(&mut self, cursor: &str, other: &str) -> String {
        let store = self.mostly_ordinary(STORES);
        match self.rng.u8(0..16) {
            0 => self.store(store, cursor, other, false),
            1 => self.store(store, other, cursor, false),
            2 => self.store(store, cursor, "new Node()", false),
            3 => {
                let after = self.step(cursor);
                self.store(store, cursor, &after, false)
            }
            4 => format!("{cursor}.{} = null;", self.pick(self.fields)),
            5 => format!("if ({cursor}.next != null) {cursor}.next.prev = {cursor};"),
            6 => format!("if (flip()) {cursor}.next = {};", self.before(&format!("{cursor}.next"))),
            _ => format!("{cursor}.value++;"),
        }
    }

    fn walk(&mut self) -> String {
        let (n, walk, start) = (self.number(), self.pick(WALKS), self.variable());
        let (cursor, text) = (format!("c{n}"), [walk.code, &walk.main.concat()].concat());
        let mut holes = vec![("$start", start.to_owned())];
        if text.contains("$step") {
            holes.push(("$step", self.step(&cursor)));
        }
        if text.contains("$body") {
            let other = self.variable();
            let jump = if self.one_in(8) { self.pick(&[" if (flip()) break;", " if (flip()) continue;"]) } else { "" };
            let seen = if self.observes { format!("\n{}", self.observation(&[&cursor, other])) } else { String::new() };
            holes.push(("$body", seen + &self.turn(&cursor, other) + jump));
        }
        // A method of its own sees no variable but the cursor. The braces let the same names stand twice.
        if text.contains("$alone") {
            holes.push(("$alone", format!("{{ {} }}", self.turn(&cursor, &cursor))));
        }
        let holes: Vec<_> = holes.iter().map(|(hole, value)| (*hole, value.as_str())).collect();
        self.apply_as(n, walk, &holes)
    }

    /// Sometimes puts the statement into one block of a branch, and tame ones into the others.
    fn branch(&mut self, statement: String) -> String {
        if !self.one_in(5) {
            return statement;
        }
        let branch = self.pick(BRANCHES);
        let mut code = self.apply(branch, &[]);
        let blocks = code.matches("$block").count();
        let chosen = self.rng.usize(..blocks);
        for block in 0..blocks {
            code = code.replacen("$block", &if block == chosen { statement.clone() } else { self.tame() }, 1);
        }
        code
    }

    fn statements(&mut self, tame: usize, knots: usize, walks: usize) -> String {
        let mut kinds: Vec<fn(&mut Self) -> String> = vec![Self::tame; tame];
        // Knots come late, since later statements often lose or undo them.
        for _ in 0..knots {
            kinds.insert(kinds.len().saturating_sub(self.rng.usize(..2)), Self::knot);
        }
        for _ in 0..walks {
            let at = if self.one_in(5) { self.rng.usize(..=kinds.len()) } else { kinds.len() };
            kinds.insert(at, Self::walk);
        }
        let mut code = if self.observes { "Node s0, s1, s2;\n" } else { "" }.to_owned();
        for kind in kinds {
            let statement = kind(self);
            code += &(self.branch(statement) + "\n");
            code += &self.observation(&self.variables);
        }
        code
    }

    fn application(&mut self) -> String {
        self.variables = vec!["a", "b", "c"];
        let grow = self.before("a");
        let (tame, knots, walks) = (self.rng.usize(1..6), self.pick(&[0, 0, 1, 1, 1, 2]), self.rng.usize(2..4));
        format!(
            "public static void main(String[] args) {{\nNode a = new Node(), b = new Node(), c = a;\n\
            for (int i = roll(4); i > 0; i--) a = {grow};\n{}}}\n",
            self.statements(tame, knots, walks)
        )
    }

    fn library(&mut self) -> String {
        let mut code = "private Node a = new Node(), b = new Node();\n".to_owned();
        code += &format!("public Node grow() {{ return a = {}; }}\n", self.before("a"));
        let methods = self.rng.usize(2..5);
        let knotted = self.rng.usize(..methods * 2);
        for method in 0..methods {
            let parameter = if self.one_in(3) { "Node p" } else { "" };
            self.variables = if parameter.is_empty() { vec!["a", "b"] } else { vec!["a", "b", "p"] };
            let (tame, walks) = (self.rng.usize(0..3), usize::from(method < 2 || self.one_in(3)));
            let mut body = self.statements(tame, usize::from(method == knotted), walks);
            if self.one_in(24) {
                let (from, to) = (self.variable(), self.variable());
                body += &(self.store(ESCAPE, from, to, false) + "\n");
            }
            code += &format!("public Node call{method}({parameter}) {{\n{body}return {};\n}}\n", self.variable());
        }
        if self.one_in(8) {
            self.node.insert("public void relink(Node n) { next = n; }".to_owned());
        }
        code
    }

    fn file(mut self, seed: u64, library: bool) -> String {
        let methods = if library { self.library() } else { self.application() };
        let access = if self.one_in(8) { "public " } else { self.pick(&["private ", ""]) };
        let lines = |members: &BTreeSet<String>| members.iter().flat_map(|member| [member, "\n"]).collect::<String>();
        format!(
            "package p{seed};\n\
            import java.util.*; import java.util.function.*;« import probe.Probe;»\n\
            import java.util.concurrent.*; import java.util.concurrent.atomic.*;\n\
            public final class Main {{\n\
            static int roll(int bound) {{ return ‹new Random().nextInt›«Probe.roll»(bound); }}\n\
            static boolean flip() {{ return roll(2) == 0; }}\n\
            public static class Node implements Cloneable {{\n\
            {access}Node {}; int value;\n\
            Node() {{«Probe.made();»}}\n\
            {}}}\n{}{methods}}}\n",
            self.fields.join(", "),
            lines(&self.node),
            lines(&self.main),
        )
    }
}
