//! Holds `cyclens facts` against the heaps of real runs: each path and each cycle that was seen must be in the answer.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value;

use crate::jvm::{Sight, Target};
use crate::source::{Form, Program};

/// Counts of what was seen.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub(crate) paths: usize,
    pub(crate) cycles: usize,
    /// Those whose formula rules out a path over some link alone, and so could have been wrong.
    pub(crate) bounded: usize,
}

pub(crate) fn facts(program: &Program) -> Value {
    let folder = tempfile::Builder::new().prefix("plain").tempdir().unwrap();
    let file = program.write(Form::Plain, folder.path());
    let output =
        Command::new(env!("CARGO_BIN_EXE_cyclens")).args(["facts", "--format", "json"]).arg(file).output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "facts gave {}\n{errors}\n{}", output.status, program.listing(Form::Plain));
    serde_json::from_slice(&output.stdout).unwrap()
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn names(list: &Value) -> BTreeSet<&str> {
    items(list).map(|name| name.as_str().unwrap().trim_start_matches("Node.")).collect()
}

/// Whether `entry` allows a path that takes exactly `fields`.
fn admits(entry: &Value, fields: &[String]) -> bool {
    let folded = names(&entry["folded"]);
    let taken: BTreeSet<&str> =
        fields.iter().map(|field| if folded.contains(&**field) { "any" } else { field }).collect();
    items(&entry["models"]).any(|models| {
        let (must, may) = (names(&models["must"]), names(&models["may"]));
        must.is_subset(&taken) && taken.is_subset(&(&must | &may))
    })
}

/// What is wrong with `facts`, given that a run had this `sight`.
pub(crate) fn fault(facts: &Value, sight: &Sight, tally: &mut Tally) -> Option<String> {
    let Sight { line, from, target, fields, .. } = sight;
    let Some(point) = items(&facts["points"]).find(|point| point["line"] == *line) else {
        return Some(format!("line {line} is left out, but a run gets there"));
    };
    let (entry, count) = match target {
        Target::Cycle => (items(&point["cycles"]).find(|each| each["var"] == **from), &mut tally.cycles),
        Target::Variable(to) => {
            (items(&point["reach"]).find(|each| each["from"] == **from && each["to"] == **to), &mut tally.paths)
        }
    };
    *count += usize::from(!fields.is_empty());
    let is_bounded = |entry: &Value| ["next", "prev"].iter().any(|&link| !admits(entry, &[link.to_owned()]));
    tally.bounded += usize::from(!fields.is_empty() && entry.is_some_and(is_bounded));
    let formula = entry.map_or("false", |entry| entry["formula"].as_str().unwrap());
    let fault =
        || format!("after line {line}, {from} has a path over {fields:?} to {target:?}, but the answer is {formula}");
    (!entry.is_some_and(|entry| admits(entry, fields))).then(fault)
}

#[test]
fn a_missing_model_is_noticed() {
    let cycles = serde_json::json!([{"var": "s0", "formula": "", "models": [{"must": ["next"], "may": ["prev"]}]}]);
    let facts = serde_json::json!({"points": [{"line": 1, "cycles": cycles}]});
    let is_fault = |line, from: &str, fields: &[&str]| {
        let fields = fields.iter().map(|&field| field.to_owned()).collect();
        let sight = Sight { seed: 0, line, from: from.to_owned(), target: Target::Cycle, fields };
        fault(&facts, &sight, &mut Tally::default()).is_some()
    };
    assert!(!is_fault(1, "s0", &["next"]) && !is_fault(1, "s0", &["next", "prev"]));
    assert!(is_fault(1, "s0", &["prev"]) && is_fault(1, "s0", &["next", "side"]));
    assert!(is_fault(1, "s1", &["next"]) && is_fault(2, "s0", &["next"]));
}
