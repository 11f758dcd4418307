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

#[derive(Debug)]
pub(crate) enum Target {
    Variable(String),
    Cycle,
}

/// After `line`, a run had a path `from` a variable that took exactly `fields`, or reached such a cycle.
pub(crate) struct Sight {
    pub(crate) seed: u64,
    pub(crate) line: usize,
    pub(crate) from: String,
    pub(crate) target: Target,
    pub(crate) fields: Vec<String>,
}

#[derive(Default)]
pub(crate) struct Runs {
    /// The worst that each walk did in any run, by seed and line. A walk that never took a turn is left out.
    pub(crate) walks: BTreeMap<(u64, usize), Outcome>,
    pub(crate) sights: Vec<Sight>,
}

fn output(command: &mut Command) -> String {
    let tool = command.get_program().display().to_string();
    let output = command.output().unwrap_or_else(|error| panic!("this test needs {tool} 17 or later: {error}"));
    assert!(output.status.success(), "{tool} gave {}\n{}", output.status, String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub(crate) fn run(programs: &[Program]) -> Runs {
    let folder = tempfile::tempdir().unwrap();
    let (root, classes) = (folder.path(), folder.path().join("classes"));
    fs::write(root.join("Probe.java"), include_str!("Probe.java")).unwrap();
    fs::write(root.join("Heaps.java"), include_str!("Heaps.java")).unwrap();
    let files = programs.iter().map(|program| program.write(Form::Instrumented, root));
    output(
        Command::new("javac")
            .args(QUICK.map(|option| format!("-J{option}")))
            .args(["-proc:none", "-nowarn", "-d"])
            .args([&classes, &root.join("Probe.java"), &root.join("Heaps.java")])
            .args(files),
    );
    let seeds = programs.iter().map(|program| program.seed.to_string());
    let notes = output(Command::new("java").args(QUICK).arg("-cp").arg(&classes).arg("probe.Probe").args(seeds));
    let mut runs = Runs::default();
    notes.lines().for_each(|note| runs.add(note));
    runs
}

impl Runs {
    fn add(&mut self, note: &str) {
        let words: Vec<&str> = note.split(' ').collect();
        let (seed, line) = (words[1].parse().unwrap(), words[2].parse().unwrap());
        match words[..] {
            ["walk", _, _, "TURNED"] => _ = self.walks.insert((seed, line), Outcome::Turned),
            ["walk", _, _, "RAN_ON"] => _ = self.walks.insert((seed, line), Outcome::RanOn),
            ["walk", _, _, "REVISITED"] => _ = self.walks.insert((seed, line), Outcome::Revisited),
            ["heap", _, _, from, to, ref fields @ ..] => {
                let target = if to == "cycle" { Target::Cycle } else { Target::Variable(to.to_owned()) };
                let fields = fields.iter().map(|&field| field.to_owned()).collect();
                self.sights.push(Sight { seed, line, from: from.to_owned(), target, fields });
            }
            _ => panic!("the probe said {note}"),
        }
    }
}
