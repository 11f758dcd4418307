//! `cyclens check`, from the start of the process to its end.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use itertools::Itertools;
use serde_json::Value;
use wait4::Wait4;

use crate::programs::{files, modules, tangled};
use crate::{ROOT, cyclens, java_base, quantile, report};

/// A figure is the median of this many runs.
const RUNS: usize = 5;

/// Its seconds and its peak of memory in MiB.
fn measure(command: &mut Command) -> (f64, f64) {
    let start = Instant::now();
    let used = command.stdout(Stdio::null()).spawn().and_then(|mut child| child.wait4()).unwrap();
    assert!(matches!(used.status.code(), Some(0 | 1)), "{command:?}: {}", used.status);
    (start.elapsed().as_secs_f64(), used.rusage.maxrss as f64 / f64::from(1 << 20))
}

pub(crate) fn check(path: &Path) -> (f64, f64) {
    measure(cyclens().arg("check").arg(path))
}

fn median<T>(runs: &[T], figure: impl Fn(&T) -> f64) -> f64 {
    quantile(runs.iter().map(figure).collect(), 0.5)
}

pub(crate) fn seconds(path: &Path) -> f64 {
    median(&[(); RUNS].map(|()| check(path)), |run| run.0)
}

fn walks(path: &Path) -> Vec<Value> {
    let output = cyclens().args(["check", "--format", "json"]).arg(path).output().unwrap();
    serde_json::from_slice::<Value>(&output.stdout).unwrap()["walks"].as_array().unwrap().clone()
}

pub(crate) fn cold() {
    let (paths, mut parser) = (files(&java_base(), "java"), tree_sitter::Parser::new());
    parser.set_language(&tree_sitter_java_orchard::LANGUAGE.into()).unwrap();
    let mut parse = || {
        let start = Instant::now();
        paths.iter().for_each(|path| _ = parser.parse(std::fs::read(path).unwrap(), None));
        start.elapsed().as_secs_f64()
    };
    let runs = [(); RUNS].map(|()| (parse(), check(&java_base())));
    report("java.base: a bare parse on one thread", median(&runs, |run| run.0), "s", None);
    report("java.base: check", median(&runs, |run| run.1.0), "s", None);
    report("java.base: check, in bare parses", median(&runs, |run| run.1.0 / run.0), "x", Some(2.2));
    report("java.base: memory", median(&runs, |run| run.1.1), "MiB", Some(1024.0));
    let alone = seconds(&java_base().join("java/util/concurrent/ConcurrentHashMap.java"));
    report("ConcurrentHashMap.java alone: check", alone, "s", None);
    report(
        "ConcurrentHashMap.java alone: in checks of java.base",
        alone / median(&runs, |run| run.1.0),
        "x",
        Some(0.25),
    );
    let verdicts = walks(&java_base())
        .into_iter()
        .counts_by(|walk| format!("{} {}", walk["kind"], walk["verdict"]).replace('"', ""));
    println!("{:?}", BTreeMap::from_iter(verdicts));
}

pub(crate) fn javac() {
    let folder = tempfile::tempdir().unwrap();
    let list = folder.path().join("files");
    std::fs::write(&list, files(&java_base(), "java").iter().map(|path| format!("\"{}\"\n", path.display())).join(""))
        .unwrap();
    let mut command = Command::new("javac");
    command.args([
        "-nowarn",
        "-XDsuppressNotes",
        "--patch-module",
        &format!("java.base={}", java_base().display()),
        "-d",
    ]);
    command.arg(folder.path()).arg(format!("@{}", list.display())).stderr(Stdio::null());
    let (seconds, memory) = measure(&mut command);
    assert!(files(folder.path(), "class").len() > 3000, "javac failed");
    report("java.base: javac", seconds, "s", None);
    report("java.base: javac's memory", memory, "MiB", None);
}

pub(crate) fn cases() {
    let sources = files(&Path::new(ROOT).join("tests/cases/java/pairs"), "java");
    let times =
        sources.iter().filter_map(|path| path.parent()).dedup().map(|case| 1000.0 * seconds(case)).collect_vec();
    report("One Java case: median", quantile(times.clone(), 0.5), "ms", Some(30.0));
    report("One Java case: slowest", quantile(times, 1.0), "ms", None);
}

pub(crate) fn scale() {
    let folder = tempfile::tempdir().unwrap();
    for (name, program, lines) in [("modules", modules as fn(usize) -> String, 20_000), ("tangled", tangled, 5000)] {
        let paths = [lines, 10 * lines].map(|lines| {
            let (path, text) = (folder.path().join(format!("{name}-{lines}.toy")), program(lines));
            std::fs::write(&path, &text).unwrap();
            assert_marks(&text, &walks(&path));
            path
        });
        let runs = [(); RUNS].map(|()| paths.each_ref().map(|path| check(path)));
        report(&format!("{name}, {} lines", 10 * lines), median(&runs, |[_, large]| large.0), "s", None);
        report(&format!("{name}, {} lines: memory", 10 * lines), median(&runs, |[_, large]| large.1), "MiB", None);
        report(&format!("{name}, ten times the lines: time"), median(&runs, |[a, b]| b.0 / a.0), "x", Some(13.0));
        report(&format!("{name}, ten times the lines: memory"), median(&runs, |[a, b]| b.1 / a.1), "x", Some(13.0));
    }
}

fn assert_marks(text: &str, walks: &[Value]) {
    let verdicts =
        walks.iter().map(|walk| (walk["line"].as_u64().unwrap(), walk["verdict"].as_str().unwrap())).into_group_map();
    for (line, marked) in
        (1..).zip(text.lines()).filter_map(|(line, text)| Some((line, text.split_once("// expect: ")?.1)))
    {
        let (mark, found) = (marked.split_whitespace().next(), verdicts.get(&line).into_iter().flatten());
        assert_eq!(found.copied().all_equal_value().ok(), mark, "line {line}");
    }
}
