//! `check` and `facts` on Java trees.

use std::path::Path;

use serde_json::{Value, json};

use crate::{ROOT, chain, cyclens, project, ring, write};

/// The status, and all that it printed.
fn call(folder: &Path, args: &[&str]) -> (i32, String) {
    let output = cyclens().current_dir(folder).args(args).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn check(folder: &Path, paths: &[&str]) -> (i32, Value) {
    let (status, out) = call(folder, &[&["check", "--format", "json"], paths].concat());
    (status, serde_json::from_str(&out).unwrap())
}

fn file(place: &Value) -> String {
    place["file"].as_str().unwrap().replace('\\', "/").trim_start_matches("./").to_owned()
}

/// The file and the `member` of each item.
fn listed(items: &Value, member: &str) -> Vec<String> {
    let show = |item: &Value| format!("{} {}", file(item), item[member].to_string().trim_matches('"'));
    items.as_array().unwrap().iter().map(show).collect()
}

/// A project with one proved walk in each of these files.
fn lists(paths: &[&str]) -> tempfile::TempDir {
    let folder = project(&[]);
    for path in paths {
        let name = Path::new(path).file_stem().unwrap().to_str().unwrap();
        let text = format!(
            "final class {name} {{
                private final {name} next;
                {name}({name} next) {{ this.next = next; }}
                void walk() {{ for ({name} n = this; n != null; n = n.next) {{}} }}
            }}"
        );
        write(&folder.path().join(path), &text);
    }
    folder
}

/// The files in which `check` finds a walk.
fn checked(folder: &Path, paths: &[&str]) -> Vec<String> {
    let (status, report) = check(folder, paths);
    assert_eq!(status, 0, "{report:#}");
    report["walks"].as_array().unwrap().iter().map(file).collect()
}

#[test]
fn the_closing_write_may_be_in_another_package() {
    let folder = project(&chain::FILES);
    let (status, report) = check(folder.path(), &["."]);
    assert_eq!(status, 1);
    assert_eq!(listed(&report["walks"], "verdict"), ["app/Main.java may-cycle"]);
    let walk = &report["walks"][0];
    assert_eq!([&walk["line"], &walk["column"], &walk["fields"]], [&json!(8), &json!(9), &json!(["next"])]);
    assert_eq!(listed(&walk["closed_at"], "line"), ["model/Chains.java 8"]);
    assert_eq!(listed(&report["diagnostics"], "code"), ["app/Main.java may-cycle"]);
    assert!(listed(&report["diagnostics"][0]["related"], "line").contains(&"model/Chains.java 8".to_owned()));

    write(&folder.path().join("model/Chains.java"), &chain::fixed());
    let (status, report) = check(folder.path(), &["."]);
    assert_eq!((status, &report["diagnostics"]), (0, &json!([])));
    assert_eq!(listed(&report["walks"], "verdict"), ["app/Main.java safe"]);
}

#[test]
fn the_text_quotes_both_files() {
    let (status, out) = call(project(&chain::FILES).path(), &["check", "."]);
    assert_eq!(status, 1);
    for part in
        ["warning[may-cycle]", "Main.java:8:9", "n = n.next", "model/Chains.java:", "last.next = head;", "3 files"]
    {
        assert!(out.contains(part), "no `{part}` in {out}");
    }
}

#[test]
fn all_paths_make_one_program() {
    let (status, report) = check(project(&chain::FILES).path(), &["app/Main.java", "model", "app"]);
    assert_eq!(status, 1);
    assert_eq!(listed(&report["walks"], "verdict"), ["app/Main.java may-cycle"]);
}

#[test]
fn gitignore_counts_outside_a_repository() {
    let folder = lists(&["src/A.java", "src/Old.java", "build/B.java", ".hidden/C.java"]);
    write(&folder.path().join(".gitignore"), "build/\n");
    write(&folder.path().join("src/.gitignore"), "Old.java\n");
    assert_eq!(checked(folder.path(), &["."]), ["src/A.java"]);
    assert_eq!(checked(folder.path(), &["build/B.java"]), ["build/B.java"]);
}

#[test]
fn globs_are_read_as_in_gitignore() {
    let all = ["gen/A.java", "src/B.java", "src/BTest.java", "src/gen/C.java"];
    let folder = lists(&all);
    for (config, kept) in [
        ("", &[0, 1, 2, 3][..]),
        ("exclude = ['gen']", &[1, 2]),
        ("exclude = ['gen/']", &[1, 2]),
        ("exclude = ['/gen']", &[1, 2, 3]),
        ("exclude = ['*Test.java']", &[0, 1, 3]),
        ("include = ['src']", &[1, 2, 3]),
        ("include = ['src/*.java']", &[1, 2]),
        ("include = ['src/**/*.java']\nexclude = ['*Test.java']", &[1, 3]),
    ] {
        write(&folder.path().join("cyclens.toml"), config);
        assert_eq!(checked(folder.path(), &["."]), kept.iter().map(|&at| all[at]).collect::<Vec<_>>(), "{config}");
    }
}

#[test]
fn globs_start_at_the_nearest_config() {
    let folder = lists(&["src/A.java", "src/gen/B.java"]);
    let (root, src) = (folder.path(), folder.path().join("src"));
    write(&root.join("cyclens.toml"), "exclude = ['src/gen']");
    assert_eq!(checked(root, &["src"]), ["src/A.java"]);
    assert_eq!(checked(&src, &["."]), ["A.java"]);

    write(&src.join("cyclens.toml"), "exclude = ['/A.java']");
    assert_eq!(checked(root, &["src"]), ["src/gen/B.java"]);
}

#[test]
fn a_named_file_is_always_checked() {
    let folder = lists(&["src/A.java", "gen/B.java"]);
    write(&folder.path().join("cyclens.toml"), "include = ['src']\nexclude = ['gen']");
    assert_eq!(checked(folder.path(), &["gen/B.java"]), ["gen/B.java"]);
}

#[test]
fn a_bad_config_is_named() {
    let folder = lists(&["A.java"]);
    for config in ["exclude = [", "exclude = 'gen'", "exlcude = []", "include = ['[a']"] {
        write(&folder.path().join("cyclens.toml"), config);
        let (status, out) = call(folder.path(), &["check", "."]);
        assert!(status == 2 && out.contains("cyclens.toml"), "{config}: {status}, {out}");
    }
}

#[test]
fn of_two_classes_with_one_name_the_nearest_is_meant() {
    for (broken, sound) in [("a", "b"), ("b", "a")] {
        let folder = project(&[]);
        for module in [broken, sound] {
            chain::FILES.iter().for_each(|(path, text)| write(&folder.path().join(module).join(path), text));
        }
        write(&folder.path().join(sound).join("model/Chains.java"), &chain::fixed());
        let (status, report) = check(folder.path(), &["."]);
        let mut wanted = [format!("{broken}/app/Main.java may-cycle"), format!("{sound}/app/Main.java safe")];
        wanted.sort();
        assert_eq!((status, listed(&report["walks"], "verdict")), (1, wanted.to_vec()));
        let walk = &report["walks"][usize::from(broken > sound)];
        assert_eq!(listed(&walk["closed_at"], "line"), [format!("{broken}/model/Chains.java 8")]);
    }
}

#[test]
fn a_syntax_error_leaves_the_other_files_judged() {
    let folder = project(&chain::FILES);
    write(&folder.path().join("Broken.java"), "class Broken {\n    int half() { return 1 +; }\n}\n");
    let (status, report) = check(folder.path(), &["."]);
    assert_eq!(status, 2);
    assert_eq!(listed(&report["walks"], "verdict"), ["app/Main.java may-cycle"]);
    assert!(listed(&report["diagnostics"], "code").contains(&"Broken.java syntax-error".to_owned()), "{report:#}");
}

#[test]
fn java_and_toylang_are_checked_together() {
    let folder = project(&chain::FILES);
    write(&folder.path().join("ring.toy"), &ring());
    let (status, report) = check(folder.path(), &["."]);
    let mut walks = listed(&report["walks"], "verdict");
    walks.sort();
    assert_eq!(status, 1);
    assert_eq!(walks, ["app/Main.java may-cycle", "ring.toy may-cycle"]);
}

#[test]
fn facts_reads_java() {
    let text = "class Node {
    Node next;

    public static void main(String[] args) {
        Node a = new Node();
        Node b = new Node();
        a.next = b;
        b.next = a;
    }
}
";
    let folder = project(&[("Node.java", text)]);
    let cycles_of_a = |line| {
        let (status, out) = call(folder.path(), &["facts", "Node.java", "--format", "json", "--line", line]);
        assert_eq!(status, 0, "{out}");
        let facts: Value = serde_json::from_str(&out).unwrap();
        let cycles = facts["points"][0]["cycles"].as_array().unwrap();
        cycles.iter().find(|each| each["var"] == "a").unwrap()["formula"].clone()
    };
    assert_eq!(cycles_of_a("7"), "ε");
    assert_eq!(cycles_of_a("8"), "ε ∨ next");
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let [one, four] = ["1", "4"].map(|threads| {
        let mut command = cyclens();
        command.env("RAYON_NUM_THREADS", threads).args(["check", "--format", "json"]);
        String::from_utf8(command.arg(format!("{ROOT}/tests/cases/java/pairs")).output().unwrap().stdout).unwrap()
    });
    assert!(one.contains("may-cycle"));
    assert_eq!(one, four);
}

#[test]
fn a_recursion_through_a_large_knot_of_calls_is_not_safe() {
    let filter = "public final class Filter implements Reader {
        private final Reader inner;
        public Filter(Reader inner) { this.inner = inner; }
        public int count() { return inner.count(); }
    }";
    let steps: String = (0..600).map(|nth| format!("int m{nth}() {{ return m{}(); }}\n", nth + 1)).collect();
    let delegate = format!(
        "public final class Delegate implements Reader {{
            private Reader inner;
            public void set(Reader inner) {{ this.inner = inner; }}
            public int count() {{ return m0(); }}
            {steps} int m600() {{ return inner.count(); }}
        }}"
    );
    let reader = "public interface Reader { int count(); }";
    let folder = project(&[("Reader.java", reader), ("Filter.java", filter), ("Delegate.java", &delegate)]);
    let verdicts = listed(&check(folder.path(), &["."]).1["walks"], "verdict");
    // `Filter` only delegates, so it would be listed if it were taken to be safe.
    assert_eq!(verdicts, ["Delegate.java unknown"]);
}

/// The one walk of a project that has `Node` and these classes.
fn only_walk(classes: &str) -> Value {
    let folder = project(&[("Main.java", &format!("final class Node {{ Node next; }}\n{classes}"))]);
    let (_, report) = check(folder.path(), &["."]);
    let [walk] = &report["walks"].as_array().unwrap()[..] else { panic!("{report:#}") };
    walk.clone()
}

#[test]
fn a_constructor_that_is_too_long_for_a_slice_still_writes() {
    let padding = "k = k * 3 + 1;\n".repeat(1500);
    let walk = only_walk(&format!(
        "final class Holder {{
            final Node head;
            Holder(Node head, int k) {{ {padding} this.head = head; }}
        }}
        public class Main {{
            public static void main(String[] args) {{
                Node ring = new Node();
                ring.next = ring;
                Holder holder = new Holder(ring, args.length);
                for (Node n = holder.head; n != null; n = n.next) {{}}
            }}
        }}"
    ));
    assert_eq!(walk["verdict"], "may-cycle", "{walk:#}");
}

#[test]
fn a_write_behind_many_calls_is_seen_or_named_as_trusted() {
    let program = |padding: usize| {
        let padding = "k = k * 3 + 1;\n".repeat(padding);
        let step = |nth| format!("static void m{nth}(int k) {{ {padding} m{}(k); }}\n", nth + 1);
        let steps: String = (0..600).map(step).collect();
        format!(
            "public class Main {{
                static Node head;
                {steps} static void m600(int k) {{ head.next = head; }}
                public static void main(String[] args) {{
                    Node first = new Node();
                    head = first;
                    m0(0);
                    for (Node n = first; n != null; n = n.next) {{}}
                }}
            }}"
        )
    };
    assert_ne!(only_walk(&program(0))["verdict"], "safe");
    let large = only_walk(&program(40));
    assert!(large["verdict"] != "safe" || large["reason"].as_str().unwrap().contains("if its calls"), "{large:#}");
}

const SHELF: [(&str, &str); 2] = [
    ("shop/Slot.java", "package shop;\nfinal class Slot { Slot below; }"),
    (
        "shop/Shelf.java",
        "package shop;
public class Shelf {
    private Slot top;
    public void put(Object item) {
        Slot slot = new Slot();
        slot.below = top;
        top = slot;
    }
}",
    ),
];

#[test]
fn facts_says_what_is_not_known_and_which_fields_count() {
    let folder = project(&SHELF);
    let (_, text) = call(folder.path(), &["facts", "shop/Shelf.java", "--line", "7"]);
    insta::assert_snapshot!(text, @"
    Shelf.put, after line 7: top = slot;
      cycles of this     ε
      cycles of slot     ε
      cycles of item     not known
      this reaches slot  top ∧ ¬below
      paths not known    to and from item
      Only paths over top and below count here. Another field may lead anywhere.
    ");
    let (_, out) = call(folder.path(), &["facts", "shop/Shelf.java", "--line", "7", "--format", "json"]);
    let facts: Value = serde_json::from_str(&out).unwrap();
    let (cycles, reach) = (&facts["points"][0]["cycles"], facts["points"][0]["reach"].as_array().unwrap());
    assert_eq!((&cycles[1]["var"], &cycles[1]["over"]), (&json!("slot"), &json!(["below"])));
    let any = json!([{"must": [], "may": facts["fields"]}]);
    assert_eq!(cycles[2], json!({"var": "item", "formula": "true", "models": any, "known": false}));
    assert!(reach.contains(&json!({"from": "item", "to": "slot", "formula": "true", "models": any, "known": false})));
}

#[test]
fn facts_reads_the_package_or_the_files_that_it_is_given() {
    let knot =
        ("shop/Knot.java", "package shop;\npublic class Knot { public static void tie(Slot s) { s.below = s; } }");
    let main = "import shop.*;\nclass Main { static void use(Shelf given) {\nShelf shelf = given; } }";
    let folder = project(&[SHELF[0], SHELF[1], knot, ("Main.java", main)]);
    let facts = |args: &[&str]| call(folder.path(), &[&["facts"], args].concat());
    assert!(facts(&["shop/Shelf.java", "--line", "7"]).1.contains("cycles of slot     ε ∨ below"));
    assert!(facts(&["Main.java"]).1.contains("cycles of shelf  not known"));
    assert!(facts(&["Main.java", "--among", "shop"]).1.contains("ε ∨ below"));
    assert_eq!(facts(&["Main.java", "--among", "nowhere"]).0, 2);
}
