//! Compiles and runs a batch of instrumented programs. Starting the tools costs most, so each starts once.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use crate::source::{Form, Program};

/// The runs are too short for the optimising compiler to pay.
const QUICK: [&str; 2] = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome {
    Turned,
    RanOn,
    Revisited,
}

fn output(command: &mut Command) -> String {
    let tool = command.get_program().display().to_string();
    let output = command.output().unwrap_or_else(|error| panic!("this test needs {tool} 17 or later: {error}"));
    assert!(output.status.success(), "{tool} gave {}\n{}", output.status, String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The worst that each walk did in any run, by seed and line. A walk that never took a turn is left out.
pub(crate) fn run(programs: &[Program]) -> BTreeMap<(u64, usize), Outcome> {
    let folder = tempfile::tempdir().unwrap();
    let (root, classes) = (folder.path(), folder.path().join("classes"));
    fs::write(root.join("Probe.java"), include_str!("Probe.java")).unwrap();
    let files = programs.iter().map(|program| program.write(Form::Instrumented, root));
    output(
        Command::new("javac")
            .args(QUICK.map(|option| format!("-J{option}")))
            .args(["-proc:none", "-nowarn", "-d"])
            .args([&classes, &root.join("Probe.java")])
            .args(files),
    );
    let seeds = programs.iter().map(|program| program.seed.to_string());
    let notes = output(Command::new("java").args(QUICK).arg("-cp").arg(&classes).arg("probe.Probe").args(seeds));
    notes.lines().map(parse).collect()
}

fn parse(note: &str) -> ((u64, usize), Outcome) {
    let [seed, line, outcome] = note.split(' ').collect::<Vec<_>>()[..] else { panic!("the probe said {note}") };
    let outcome = match outcome {
        "TURNED" => Outcome::Turned,
        "RAN_ON" => Outcome::RanOn,
        "REVISITED" => Outcome::Revisited,
        _ => panic!("the probe said {note}"),
    };
    ((seed.parse().unwrap(), line.parse().unwrap()), outcome)
}
