//! The rules that keep the work on a large program in step with its size.

use cyclens_ide::VerdictKind;

use crate::marks::checked;

/// Five links that many methods use. `more` runs before `main` walks `d`.
fn busy(more: &str) -> String {
    let method = |nth: usize| {
        let down = ["a", "b", "c", "d"][nth % 4];
        format!("void m{nth}(N n) {{ t := new N; t.{down} := n.{down}; n.{down} := t; t.up := n; m{}(t); }}\n", nth + 1)
    };
    let methods: String = (0..140).map(method).collect();
    format!(
        "class N {{ N a; N b; N c; N d; N up; }}\n{methods}void m140(N n) {{ while (n != null) n := n.up; }}
        void main() {{ r := new N; m0(r); {more} while (r != null) r := r.d; }}"
    )
}

#[test]
fn a_busy_family_has_a_letter_for_each_direction() {
    let (source, verdicts) =
        (busy(""), |source: &str| checked(source).walks().iter().map(|walk| walk.verdict).collect::<Vec<_>>());
    assert_eq!(verdicts(&source), [VerdictKind::Safe; 2]);
    let hover = checked(&source).hover(source.rfind("r != null").unwrap()).unwrap().plain_text();
    assert!(hover.contains("(a ∨ b ∨ c ∨ d)"), "{hover}");
    // The coarse rule for calls leaves a doubt, which only a run settles.
    let broken = checked(&busy("r.d := r;"));
    assert_eq!(broken.walks()[1].verdict, VerdictKind::Unknown);
    broken.search(&false.into()).unwrap();
    assert_eq!(broken.walks()[1].verdict, VerdictKind::MayCycle);
}

#[test]
fn a_cycle_stays_when_the_writes_that_are_named_for_it_are_undone() {
    for count in [6, 7, 9] {
        let each = |line: &dyn Fn(usize) -> String, count| (0..count).map(line).collect::<String>();
        let rings =
            each(&|nth| format!("r{nth} := new N; r{nth}.f := r{nth}; if (input() == {nth}) n := r{nth};\n"), count);
        let opened = each(&|nth| format!("r{nth}.f := null;\n"), 6);
        let source = format!("class N {{ N f; }} N n;\n{rings}{opened}while (n != null) n := n.f;");
        assert_eq!(checked(&source).walks()[0].verdict == VerdictKind::Safe, count == 6, "{count}");
    }
}
