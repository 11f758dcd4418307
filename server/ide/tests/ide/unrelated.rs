//! Unrelated code changes no verdict. Code is unrelated if it is in other packages, and neither side names the other.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use cyclens_ide::{File, Host, Options};
use fastrand::Rng;

const ROUNDS: u64 = 60;

/// Each has something that could pass for the other program's: a `main`, an override, a name in a string.
const STRANGERS: [&str; 6] = [
    "public class Start { public static void main(String[] args) { new Thread(() -> System.out.println(args)).start(); } }",
    "public class Texts extends java.util.AbstractMap<String, Object> {
        private final java.util.Map<String, Object> own = new java.util.HashMap<>();
        @Override public Object get(Object key) { return own.get(key); }
        @Override public java.util.Set<Entry<String, Object>> entrySet() { return own.entrySet(); }
    }",
    "public class Ring implements Iterable<Object>, Runnable, Comparable<Object> {
        Ring next = this;
        public java.util.Iterator<Object> iterator() { return next.iterator(); }
        public void run() { next = new Ring(); }
        public int compareTo(Object other) { return next.compareTo(other); }
        @Override public boolean equals(Object other) { return other.equals(next); }
        @Override public int hashCode() { return next.hashCode(); }
        @Override public String toString() { return \"\" + next; }
    }",
    "public class Mirror {
        void set(Object any) throws Exception {
            for (String name : new String[] {\"next\", \"parent\"}) any.getClass().getDeclaredField(name).set(any, any);
            any.getClass().getDeclaredField(\"next\").set(any, any);
            any.getClass().getMethod(\"add\").invoke(any);
        }
    }",
    "public class Node { public Node next, parent; public Node getNext() { return this; } public void add(Node n) { n.next = n; } }",
    "public class Untyped { void link(lib.Box box) { var one = box.get(); one.next = one; one.add(one); lib.Box.keep((Object) this); } }",
];

type Sources = Vec<(PathBuf, String)>;

/// The programs of `tests/cases/java` that are in no package.
pub(crate) fn programs(folder: &Path) -> Vec<Sources> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let java = paths.iter().filter(|path| path.extension().is_some_and(|extension| extension == "java"));
    let own: Sources = java.map(|path| (path.file_name().unwrap().into(), fs::read_to_string(path).unwrap())).collect();
    let folders: Vec<_> = paths.iter().filter(|path| path.is_dir()).collect();
    match () {
        () if own.is_empty() => folders.into_iter().flat_map(|path| programs(path)).collect(),
        () if folders.is_empty() && own.iter().all(|file| !file.1.contains("package ")) => vec![own],
        () => Vec::new(),
    }
}

fn in_package(package: &str, sources: &Sources) -> Sources {
    sources.iter().map(|(name, text)| (Path::new(package).join(name), format!("package {package}; {text}"))).collect()
}

/// All that is said of the walks in the package `own`.
fn verdicts(sources: &Sources) -> Vec<String> {
    let files = sources.iter().map(|(path, text)| File::java(path.clone(), text.clone(), false));
    let snapshot = Host::default().check_files(files, &Options::default());
    snapshot.search(&AtomicBool::new(false)).unwrap();
    let own = snapshot.findings().filter(|(path, _)| path.starts_with("own"));
    let walks = own.flat_map(|(path, checked)| checked.walks().into_iter().map(move |walk| (path, walk)));
    walks.map(|(path, walk)| format!("{} {:?} {:?} {}", path.display(), walk.span, walk.verdict, walk.reason)).collect()
}

#[test]
fn adding_unrelated_code_changes_no_verdict() {
    let (programs, mut walks) =
        (programs(Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases/java"))), 0);
    for seed in 0..ROUNDS {
        let mut rng = Rng::with_seed(seed);
        let mut all = in_package("own", rng.choice(&programs).unwrap());
        let alone = verdicts(&all);
        all.extend(in_package("other", rng.choice(&programs).unwrap()));
        let strangers = STRANGERS.iter().enumerate().filter(|_| rng.bool());
        all.extend(in_package(
            "own.below",
            &strangers.map(|(nth, text)| (format!("S{nth}.java").into(), text.to_string())).collect(),
        ));
        assert_eq!(verdicts(&all), alone, "seed {seed}");
        walks += alone.len();
    }
    assert!(walks >= ROUNDS as usize, "only {walks} walks were compared");
}

#[test]
fn code_that_names_the_program_does_count() {
    let list = "public class Chain { private Chain next; public void link(Chain to) { next = to; }
        public static void main(String[] args) { Chain c = new Chain(); c.link(new Chain()); c.walk(); }
        public void walk() { for (Chain c = this; c != null; c = c.next) {} } }";
    let user = "public class User { public static void main(String[] args) { own.Chain c = new own.Chain(); c.link(c); c.walk(); } }";
    let own = in_package("own", &vec![("Chain.java".into(), list.to_owned())]);
    let both = [own.clone(), in_package("other", &vec![("User.java".into(), user.to_owned())])].concat();
    assert!(!verdicts(&own)[0].contains("never ends"));
    assert!(verdicts(&both)[0].contains("never ends"));
}
