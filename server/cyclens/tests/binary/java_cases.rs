//! Holds `check` to the marks in `tests/cases/java`, where each folder with Java files is one program.
//!
//! A mark is a comment at the end of the line that it is about.
//!
//! | Mark | Meaning |
//! |---|---|
//! | `// expect: VERDICT` | There is a walk, and each has that verdict |
//! | `// expect: none` | There is no walk |
//! | `// expect: unsafe` | There is a walk that is not `safe` |
//! | `// expect: warn` | There is a warning |
//! | `// expect: quiet` | There is no warning, as on any line without a mark |
//! | `// closes` | A walk names this line as a closing write |

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, thread};

use serde_json::Value;

use crate::{ROOT, chain, cyclens, project};

const THREADS: usize = 4;

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn is_java(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "java")
}

/// The outermost folders with Java files. Those within them are their packages.
fn programs(folder: &Path) -> Vec<PathBuf> {
    let entries = entries(folder);
    if entries.iter().any(|path| is_java(path)) {
        return vec![folder.to_owned()];
    }
    entries.iter().filter(|path| path.is_dir()).flat_map(|path| programs(path)).collect()
}

fn sources(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() {
        return entries(path).iter().flat_map(|path| sources(path)).collect();
    }
    Vec::from_iter(is_java(path).then(|| path.to_owned()))
}

fn fits(mark: &str, verdicts: &[&str], warns: bool) -> bool {
    match mark {
        "quiet" => !warns,
        "none" => verdicts.is_empty(),
        "unsafe" => verdicts.iter().any(|verdict| *verdict != "safe"),
        "warn" => warns,
        _ => !verdicts.is_empty() && verdicts.iter().all(|verdict| *verdict == mark),
    }
}

/// Where the report on a program departs from its marks.
fn faults(program: &Path) -> Vec<String> {
    let output = cyclens().args(["check", "--format", "json"]).arg(program).output().unwrap();
    let Some(0 | 1) = output.status.code() else {
        let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
        return vec![format!("{}: {}\n{out}{err}", program.display(), output.status)];
    };
    let report: Value = serde_json::from_slice(&output.stdout).unwrap();
    let walks = report["walks"].as_array().unwrap();
    let closing: Vec<_> = walks.iter().flat_map(|walk| walk["closed_at"].as_array().unwrap()).collect();
    let (mut faults, mut is_marked) = (Vec::new(), false);
    for file in sources(program) {
        for (line, text) in (1..).zip(fs::read_to_string(&file).unwrap().lines()) {
            let is_here = |place: &Value| place["line"] == line && Path::new(place["file"].as_str().unwrap()) == file;
            let mut fail = |fault: &str| faults.push(format!("{}:{line}: {fault}", file.display()));
            let warns = report["diagnostics"]
                .as_array()
                .unwrap()
                .iter()
                .any(|each| is_here(each) && each["severity"] == "warning");
            if warns && !text.contains("// expect:") {
                fail("expected no warning");
            }
            for comment in text.split("//").skip(1).map(str::trim) {
                if let Some(mark) = comment.strip_prefix("expect:").map(str::trim) {
                    is_marked = true;
                    let here = walks.iter().filter(|walk| is_here(walk));
                    let verdicts: Vec<_> = here.map(|walk| walk["verdict"].as_str().unwrap()).collect();
                    if !fits(mark, &verdicts, warns) {
                        fail(&format!("expected {mark}, got [{}]", verdicts.join(", ")));
                    }
                } else if comment == "closes" && !closing.iter().any(|place| is_here(place)) {
                    fail("expected a closing write");
                }
            }
        }
    }
    faults.extend((!is_marked).then(|| format!("{}: nothing is expected", program.display())));
    faults
}

#[test]
fn each_program_is_judged_as_marked() {
    let programs = programs(&Path::new(ROOT).join("tests/cases/java"));
    assert!(programs.len() > 100, "only {} programs were found", programs.len());
    let pending = Mutex::new(programs.iter());
    let next = || pending.lock().unwrap().next();
    let mut found: Vec<String> = thread::scope(|scope| {
        let work = || std::iter::from_fn(next).flat_map(|program| faults(program)).collect::<Vec<_>>();
        [(); THREADS].map(|()| scope.spawn(work)).into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    found.sort();
    assert!(found.is_empty(), "{} faults:\n{}", found.len(), found.join("\n").replace(&format!("{ROOT}/"), ""));
}

#[test]
fn wrong_marks_are_noticed() {
    let count = |chains: &str, line: &str, mark: &str| {
        let main = chain::MAIN.replace(line, &format!("{line} // {mark}"));
        let files = [("Main.java", main.as_str()), ("model/Chains.java", chains), ("model/Node.java", chain::NODE)];
        faults(project(&files).path()).len()
    };
    let (walk, other, fixed) = ("n = n.next) {", "Thread.onSpinWait();", chain::fixed());
    // The faults on a walk that hangs, on one that ends, and on a line without one.
    for (mark, wanted) in [
        ("expect: may-cycle", [0, 1, 1]),
        ("expect: safe", [1, 0, 1]),
        ("expect: none", [1, 1, 0]),
        ("expect: unsafe", [0, 1, 1]),
        ("expect: warn", [0, 1, 1]),
        ("expect: misspelt", [1, 1, 1]),
        ("expect: quiet", [1, 0, 0]),
        ("expect: quiet // closes", [2, 1, 1]),
        ("no mark", [2, 1, 1]),
    ] {
        let found = [count(chain::CHAINS, walk, mark), count(&fixed, walk, mark), count(&fixed, other, mark)];
        assert_eq!(found, wanted, "{mark}");
    }
    assert_eq!(count(&chain::CHAINS.replace("= head;", "= head; // closes"), walk, "expect: warn"), 0);
    assert_eq!(count("class {", walk, "expect: quiet"), 1);
}
