//! What an open Java file gets: its verdicts before the other files, its lenses, and the picture of a ring.

use std::path::Path;
use std::sync::atomic::AtomicBool;

use cyclens_ide::{ArrowKind, Checked, File, Host, LensKind, Options, Snapshot};

use crate::unrelated::programs;

fn checked(source: &str) -> Checked {
    Host::default().check_file(File::java("A.java".into(), source.to_owned(), true), &Options::default())
}

#[test]
fn a_file_that_is_checked_first_gets_the_verdicts_of_the_whole_check() {
    let all = programs(Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases/java")));
    let (options, cancelled, mut compared) = (Options::default(), AtomicBool::new(false), 0);
    for sources in all.iter().filter(|sources| sources.len() > 1) {
        let mut host = Host::default();
        let loaded = host.load(sources.iter().map(|(path, text)| File::java(path.clone(), text.clone(), true)));
        let whole = host.check(&loaded, &options, &cancelled, &|_, _| {}).unwrap();
        for (path, _) in sources {
            let first = host.check_first(&loaded, &[path], &options, &cancelled).unwrap();
            let verdicts = |project: &Snapshot| {
                project
                    .file(path)
                    .unwrap()
                    .walks()
                    .into_iter()
                    .map(|walk| (walk.span, walk.verdict))
                    .collect::<Vec<_>>()
            };
            assert_eq!(verdicts(&first), verdicts(&whole), "{sources:?}");
            assert!(
                first.findings().all(|(other, checked)| other == path || checked.walks().is_empty()),
                "{sources:?}"
            );
            compared += verdicts(&first).len();
        }
    }
    assert!(compared > 30, "only {compared} walks were compared");
}

#[test]
fn a_call_gets_a_lens_only_if_that_tells_something_new() {
    let checked = checked(
        "public final class A {
            private final A left, right;
            public A(A left, A right) { this.left = left; this.right = right; }
            public static int size(A a) { return a == null ? 0 : size(a.left) + size(a.left); }
            public static void retry(Object value) { if (value != null) retry(lib.Values.after(value)); }
        }",
    );
    let lenses: Vec<_> = checked.lenses().into_iter().filter(|lens| lens.kind == LensKind::Walk).collect();
    assert_eq!((checked.walks().len(), lenses.len()), (3, 1), "{lenses:?}");
    assert!(lenses[0].title.starts_with("ends"));
}

#[test]
fn the_picture_at_a_warning_is_its_ring() {
    let relation = "@lombok.Data public class A {
        private final java.util.List<B> parts = new java.util.ArrayList<>();
        public void add(B part) { parts.add(part); part.setWhole(this); }
        @lombok.Data public static class B { private A whole; } }";
    let causes = "public class A { public static void root(Throwable t) { while (t != null) t = t.getCause(); } }";
    for (source, at, expected) in
        [(relation, "@", &[(0, 1, "parts"), (1, 0, "whole")][..]), (causes, "while", &[(0, 0, "cause")])]
    {
        let picture = checked(source).picture(source.find(at).unwrap()).unwrap();
        let arrows: Vec<_> = picture.arrows.into_iter().map(|arrow| (arrow.from, arrow.to, arrow.kind)).collect();
        assert_eq!(
            arrows,
            expected.iter().map(|&(from, to, link)| (from, to, ArrowKind::Reaches(link.into()))).collect::<Vec<_>>()
        );
    }
}

#[test]
fn a_line_in_a_finally_has_the_formulas_of_each_way_out() {
    for (early, late) in [("b", "new A()"), ("new A()", "b")] {
        let source = format!(
            "public final class A {{ private A next;
                public static void run(boolean flag) {{ A a = new A(), b = new A(), seen; b.next = b;
                    try {{ a.next = {early}; if (flag) return; a = new A(); a.next = {late}; }} finally {{
                        seen = a;
                    }} }} }}"
        );
        let checked = checked(&source);
        let facts = checked.facts(Some(4)).remove(0);
        assert!(facts.reach.iter().any(|(from, to, _)| (&**from, &**to) == ("seen", "b")), "{early}: {facts:?}");
        let hover = checked.hover(source.find("seen = a").unwrap()).unwrap();
        assert_eq!(hover.formulas[0].1, "ε ∨ next", "{early}");
    }
}
