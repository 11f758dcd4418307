//! Warnings of rings: their origins, their causes, and what a team can turn off.

use serde_json::Value;

use crate::{ROOT, cyclens, project};

const CAUSES: &str = "public class A { public static Throwable root(Throwable e) {
    while (e.getCause() != null && e.getCause() != e) e = e.getCause();
    return e; } }";

/// The status, and all that `check` prints.
fn check(files: &[(&str, &str)], args: &[&str]) -> (i32, String) {
    let output = cyclens().current_dir(project(files).path()).args(["check", "."]).args(args).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn origins(source: &str) -> Vec<String> {
    let report: Value = serde_json::from_str(&check(&[("A.java", source)], &["--format", "json"]).1).unwrap();
    let walks = report["walks"].as_array().unwrap();
    assert!(!walks.is_empty(), "{source}");
    walks
        .iter()
        .filter(|walk| walk["witness"].is_object())
        .filter_map(|walk| Some(walk["origin"].as_str()?.to_owned()))
        .collect()
}

#[test]
fn a_half_guard_is_named_with_what_it_misses() {
    let (status, text) = check(&[("A.java", CAUSES)], &[]);
    assert!(status == 1 && text.contains("stops an object that leads to itself, but not a ring of two"), "{text}");
}

#[test]
fn a_guard_is_the_test_that_stopped_the_walk() {
    let source =
        "import java.util.*; public class A { public static String resolve(Map<String, String> all, String name) {
        Set<String> seen = new HashSet<>();
        for (; all.containsKey(name); name = all.get(name)) if (!seen.add(name)) break;
        return name; } }";
    let (status, text) = check(&[("A.java", source)], &["--walks"]);
    assert!(status == 0 && text.contains("[guarded]") && text.contains("seen.add(name)"), "{text}");
}

#[test]
fn a_queue_is_guarded_by_its_set_and_an_iterator_by_its_items() {
    let source = "import java.util.*; public class A { public List<A> next; private A up;
        public void close() { up = this; }
        public static void spread(A root) {
            Deque<A> queue = new ArrayDeque<>(List.of(root));
            Set<A> seen = new HashSet<>();
            while (!queue.isEmpty()) { A a = queue.poll(); if (seen.contains(a)) continue; seen.add(a); queue.addAll(a.next); }
        }
        public static A climb(A a, Collection<String> steps) {
            for (Iterator<String> each = steps.iterator(); each.hasNext(); each.next()) a = a.up;
            return a;
        } }";
    let (_, text) = check(&[("A.java", source)], &["--walks"]);
    assert!(text.contains("guarded by `seen.contains(a)`") && text.contains("guarded by the items"), "{text}");
}

#[test]
fn text_has_one_report_for_each_cause() {
    let case = format!("{ROOT}/tests/cases/java/reports/lombok-data-hashcode/bug");
    let output = |format| cyclens().args(["check", "--format", format, &case]).output().unwrap().stdout;
    let (text, report) =
        (String::from_utf8(output("text")).unwrap(), serde_json::from_slice::<Value>(&output("json")).unwrap());
    assert_eq!(text.matches("warning[").count(), 1, "{text}");
    assert!(
        text.contains("`@EqualsAndHashCode.Exclude` on `PortCall.voyage`") && text.ends_with("; 1 warning\n"),
        "{text}"
    );
    let [first, second] = &report["diagnostics"].as_array().unwrap()[..] else { panic!("{report:#}") };
    assert!(first["cause"].is_string() && first["cause"] == second["cause"], "{report:#}");
}

#[test]
fn a_team_sets_the_severity_of_an_origin() {
    let shown = |level: &str, args| {
        let (status, text) =
            check(&[("A.java", CAUSES), ("cyclens.toml", &format!("[origins]\nplatform = '{level}'"))], args);
        (status, text.contains("never ends"))
    };
    assert_eq!(shown("warning", &[]), (1, true));
    assert_eq!(shown("information", &[]), (0, false));
    assert_eq!(shown("information", &["--notes"]), (0, true));
    assert_eq!(shown("off", &["--notes"]), (0, false));
    let (status, text) = check(&[("A.java", CAUSES), ("cyclens.toml", "[origins]\nplatfrom = 'off'")], &[]);
    assert!(status == 2 && text.contains("no origin `platfrom`") && text.contains("two-way"), "{text}");
}

#[test]
fn links_that_are_set_apart_or_tagged_are_no_two_way_relation() {
    let relation = |link: &str, step: &str| {
        origins(&format!(
            "public class A {{ private A left, right; private boolean isThread;
                public void link(boolean first) {{ A other = new A(); {link} }}
                public int size() {{ return 1 + ({step} ? 0 : left.size()) + (right == null ? 0 : right.size()); }} }}"
        ))
    };
    assert!(relation("left = other; other.right = this;", "left == null").contains(&"two-way".to_owned()));
    assert_eq!(relation("if (first) left = other; else other.right = this;", "left == null"), [""; 0]);
    assert_eq!(relation("left = other; other.right = this; isThread = true;", "isThread || left == null"), [""; 0]);
}
