//! `why`, `check --timings` and `CYCLENS_LOG`.

use std::path::Path;

use crate::{cyclens, project};

const JOBS: &str = "public class Jobs {
    private final Jobs next;
    private boolean done;
    public Jobs(Jobs next) { this.next = next; }
    public void finish() { done = true; }
    public void all() { for (Jobs job = this; job != null; job = job.next) {} }
    public void open() { Jobs job = this; while (job != null) { if (job.done) continue; job = job.next; } }
}
";

/// The status, standard output and standard error.
fn call(folder: &Path, args: &[&str], log: &str) -> (i32, String, String) {
    let output = cyclens().current_dir(folder).env("CYCLENS_LOG", log).args(args).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn why_gives_each_answer_and_the_rule() {
    let folder = project(&[("Jobs.java", JOBS)]);
    let (status, out, _) = call(folder.path(), &["why", "Jobs.java:6"], "");
    assert_eq!(status, 0);
    assert!(
        out.contains("acyclic links  it ends: only constructors set `next`")
            && out.contains("\nsafe, since a proof holds"),
        "{out}"
    );
    let (_, out, _) = call(folder.path(), &["why", "--ir", "Jobs.java:7"], "");
    assert!(
        out.contains("a turn changes nothing")
            && out.contains("\nmay-stall, since a run hangs")
            && out.contains("Jobs.open("),
        "{out}"
    );
}

#[test]
fn why_says_what_is_wrong_with_a_place() {
    let folder = project(&[("Jobs.java", JOBS)]);
    for (args, wanted) in [
        (&["Jobs.java"][..], "a colon and a line"),
        (&["Jobs.java:0"], "a colon and a line"),
        (&["Jobs.java:2"], "no loop or recursive call"),
        (&["Gone.java:2"], "Gone.java"),
        (&["Jobs.java:6", "--among", "nowhere"], "nowhere"),
    ] {
        let (status, out, err) = call(folder.path(), &[&["why"], args].concat(), "");
        assert!(status == 2 && out.is_empty() && err.contains(wanted), "{args:?}: {err}");
    }
}

#[test]
fn timings_and_the_log_leave_the_output_alone() {
    let (folder, check) = (project(&[("Jobs.java", JOBS)]), ["check", "--format", "json", "."]);
    let (status, out, err) = call(folder.path(), &check, "");
    assert_eq!((status, &*err), (1, ""));
    let timed = call(folder.path(), &[&check[..], &["--timings"]].concat(), "");
    let phases: Vec<_> = timed.2.lines().map(|line| line[..12].trim()).collect();
    assert_eq!(
        phases,
        [
            "parsing",
            "lowering",
            "call graph",
            "effects",
            "discovery",
            "descent",
            "structures",
            "writers",
            "trials",
            "rings",
            "search",
            "reports"
        ]
    );
    assert!(timed.1 == out && timed.2.contains("1 files") && timed.2.contains("1 trials"), "{}", timed.2);
    let logged = call(folder.path(), &check, "debug");
    assert!(logged.1 == out && logged.2.contains("Jobs.open"), "{}", logged.2);
    assert_eq!(call(folder.path(), &check, "a=b=c").0, 2);
}

#[test]
fn json_names_the_assumptions_of_a_verdict() {
    let folder = project(&[("Jobs.java", JOBS)]);
    let report: serde_json::Value =
        serde_json::from_str(&call(folder.path(), &["check", "--format", "json", "."], "").1).unwrap();
    let docs = std::fs::read_to_string(format!("{}/docs/assumptions.md", crate::ROOT)).unwrap();
    for walk in report["walks"].as_array().unwrap() {
        let names = walk["assumes"].as_array().unwrap();
        assert!(
            !names.is_empty() && names.iter().all(|name| docs.contains(&format!("| `{}` |", name.as_str().unwrap()))),
            "{walk}"
        );
    }
    assert_eq!(report["walks"][1]["witness"]["calls"][0], "Jobs.open(…)");
}
