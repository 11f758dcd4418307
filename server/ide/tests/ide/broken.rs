//! Half-typed code: the other methods keep their results, and nothing is `safe` on the strength of it.

use cyclens_ide::VerdictKind;

use crate::cases::folder;
use crate::marks::{check_nodes, checked, nodes};

fn verdicts(source: &str) -> Vec<&'static str> {
    checked(source).walks().iter().map(|walk| walk.verdict.name()).collect()
}

#[test]
fn the_other_methods_keep_their_results_at_every_keystroke() {
    let function = "Node typed(Node n, int k) {\n  while (n.next != null && k > 0) {\n    n := n.next; /* on */\n  }\n  return n;\n}";
    let class = "class Typed extends Node {\n  Typed other;\n  void seal() {\n    this.other := this;\n  }\n}";
    for typed in [function, class] {
        for length in 0..typed.len() {
            let source = nodes(&format!(
                "\nvoid before() {{\n  n := ring();\n  while (n != null) n := n.next;\n}}\n{}\n\
                 void after() {{\n  n := list();\n  while (n != null) n := n.next;\n}}\n",
                &typed[..length]
            ));
            let found = verdicts(&source);
            assert_eq!((found.first(), found.last()), (Some(&"may-cycle"), Some(&"safe")), "{source}");
        }
    }
}

#[test]
fn a_broken_method_leaves_the_rest_of_its_class() {
    for broken in ["void a() { if (1) {", "void a() { x := ; }", "void a( {}", "void a() { this. }", "K"] {
        let source = format!(
            "class K {{\n  K f;\n  {broken}\n  void b(K k) {{ k := new K; k.f := k; while (k != null) k := k.f; }}\n}}"
        );
        assert_eq!(verdicts(&source), ["may-cycle"], "{broken}");
    }
}

#[test]
fn losing_any_one_token_never_turns_a_warning_into_safe() {
    let mut tried = 0;
    for (path, source) in folder("basic") {
        let whole = checked(&source);
        let line = |checked: &cyclens_ide::Checked, start| checked.parsed().text().line_number(start);
        let walks = whole.walks().into_iter().filter(|walk| walk.verdict == VerdictKind::MayCycle);
        let warned: Vec<usize> = walks.map(|walk| line(&whole, walk.span.start)).collect();
        let class = |c: char| if c.is_alphanumeric() { 'a' } else { c };
        let starts = source
            .char_indices()
            .filter(|&(at, c)| !c.is_whitespace() && source[..at].chars().next_back().map(class) != Some(class(c)));
        for (at, first) in starts.filter(|_| !warned.is_empty()) {
            let length = source[at..].find(|c| class(c) != class(first)).unwrap();
            let damaged = checked(&format!("{}{}", &source[..at], &source[at + length..]));
            if damaged.errors().iter().any(|error| error.code == "syntax-error") {
                tried += 1;
                let safe = damaged.walks().into_iter().filter(|walk| walk.verdict == VerdictKind::Safe);
                let wrong = safe.map(|walk| line(&damaged, walk.span.start)).find(|line| warned.contains(line));
                assert_eq!(
                    wrong,
                    None,
                    "{} without {:?} in line {}",
                    path.display(),
                    &source[at..at + length],
                    line(&whole, at)
                );
            }
        }
    }
    assert!(tried > 500);
}

#[test]
fn a_faulty_statement_may_have_done_anything() {
    check_nodes(
        "
        void spoil(Node n) { n.nxt := n; } // error: no field `nxt`
        void main() {
            a := list(); b := list();
            spoil(a);
            while (a != null) a := a.next; // expect: unknown
            while (b != null) b := b.next; // expect: safe
        }",
    );
}

#[test]
fn faulty_code_may_call_what_it_names() {
    check_nodes(
        "
        void walk(Node n) { while (n != null) n := n.next; } // expect: unknown
        void main() { walk(list()); other(); }
        void other() { walk(ring(), ); } // error:",
    );
}

#[test]
fn a_warning_stays_while_the_user_types_below_it() {
    check_nodes(
        "
        void main() {
            n := ring();
            while (n != null) n := n.next; // expect: may-cycle
            n. // error:
        }",
    );
}
