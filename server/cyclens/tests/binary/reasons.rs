//! The reason of a walk that is not proved names the right link, and who can write it.

use serde_json::Value;

use crate::{cyclens, project};

/// That of the one loop which is listed in `A.java`.
fn reason(files: &[(&str, &str)]) -> String {
    let output =
        cyclens().current_dir(project(files).path()).args(["check", "--format", "json", "."]).output().unwrap();
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let is_wanted = |walk: &&Value| walk["kind"] == "loop" && walk["file"].as_str().unwrap().ends_with("A.java");
    let walks: Vec<_> = report["walks"].as_array().unwrap().iter().filter(is_wanted).collect();
    assert_eq!(walks.len(), 1, "{walks:?}");
    walks[0]["reason"].as_str().unwrap().to_owned()
}

fn of_chain(members: &str) -> String {
    let walk = "public static A last(A a) { while (a.next() != null) a = a.next(); return a; }";
    reason(&[("A.java", &format!("public class A {{ {members}\n{walk} }}"))])
}

#[test]
fn a_chain_is_named_by_the_call_that_the_loop_makes() {
    let reason = of_chain("private A next() { return org.example.Links.after(this); }");
    assert_eq!(reason, "ends if the chain of `next()` has an end, and the loop does not add to it");
}

#[test]
fn a_condition_names_a_link_that_other_code_can_set() {
    let reason = of_chain("public Object next; private A next() { return (A) next; }");
    assert!(reason.ends_with("(other code can set `next`)"), "{reason}");
}

#[test]
fn a_condition_names_the_public_setter() {
    let reason = of_chain("private A next; private A next() { return next; } public void link(A to) { next = to; }");
    assert!(reason.ends_with("(callers can link objects by `next` through `A.link`)"), "{reason}");
}

#[test]
fn a_write_to_some_other_collection_is_not_blamed() {
    let tree = "import java.util.*; public class A { private final List<A> children = new ArrayList<>();
        public A grow() { A child = new A(); children.add(child); return child; }
        public A leaf() { A at = this; while (!at.children.isEmpty()) at = at.children.get(0); return at; } }";
    let other = "import java.util.*; public class B {
        public static <T> void swap(T[] all, int i, int j) { T one = all[i]; all[i] = all[j]; all[j] = one; }
        public static void nest(List<Object> all) { all.add(all); } }";
    let reason = reason(&[("A.java", tree), ("B.java", other)]);
    assert!(!reason.contains("B.java"), "{reason}");
}
