//! Holds the verdicts on generated Java against a real JVM: no walk called `safe` may revisit an object or run on.
//! And the formulas: each path and cycle in a real heap must be among their models.
//!
//! Each program comes from a seed. `SOAK_SECONDS=600` goes on for that long, and `SOAK_SEED=N` starts elsewhere.
//! It needs `javac` and `java`, version 17 or later.

mod acyclic;
mod features;
mod formulas;
mod generate;
mod jvm;
mod rotations;
mod source;
mod verdicts;

use std::thread;
use std::time::{Duration, Instant};

use crate::jvm::Outcome;
use crate::source::{Form, Program};

const BATCH: u64 = 150;
/// The formulas of a whole file cost more than its verdicts.
const OBSERVED_BATCH: u64 = 24;

/// Counts of the walks that took a turn.
#[derive(Debug, Default)]
struct Tally {
    executed: usize,
    unlisted: usize,
    safe: usize,
    revisited: usize,
}

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().unwrap())
}

fn hold(programs: &[Program], tally: &mut Tally) {
    let (runs, reports) = thread::scope(|scope| {
        let runs = scope.spawn(|| jvm::run(programs));
        let reports: Vec<_> = programs.iter().map(verdicts::check).collect();
        (runs.join().unwrap(), reports)
    });
    let mut wrong = Vec::new();
    for (program, report) in programs.iter().zip(reports) {
        for (&(seed, line), &outcome) in runs.walks.range((program.seed, 0)..=(program.seed, usize::MAX)) {
            let safe = report.get(&line) == Some(&true);
            tally.executed += 1;
            tally.unlisted += usize::from(!report.contains_key(&line));
            tally.safe += usize::from(safe);
            tally.revisited += usize::from(outcome == Outcome::Revisited);
            if safe && outcome != Outcome::Turned {
                wrong.push((program, format!("seed {seed}: the walk at line {line} is called safe: {outcome:?}")));
            }
        }
    }
    refuse(&wrong);
}

fn refuse(wrong: &[(&Program, String)]) {
    if let Some((first, _)) = wrong.first() {
        let all: Vec<&str> = wrong.iter().map(|(_, fault)| fault.as_str()).collect();
        panic!("{}\n\n{}", all.join("\n"), first.listing(Form::Plain));
    }
}

/// Shows `hold` one batch of seeds, or as many as the soak has time for.
fn for_batches(size: u64, make: fn(u64) -> Program, mut hold: impl FnMut(&[Program])) {
    let (soak, start) = (Duration::from_secs(setting("SOAK_SECONDS").unwrap_or(0)), Instant::now());
    for first in (setting("SOAK_SEED").unwrap_or(0)..).step_by(size as usize) {
        hold(&(first..first + size).map(make).collect::<Vec<_>>());
        if start.elapsed() >= soak {
            break;
        }
    }
}

fn hold_formulas(programs: &[Program], tally: &mut formulas::Tally) {
    let (runs, answers) = thread::scope(|scope| {
        let runs = scope.spawn(|| jvm::run(programs));
        let answers: Vec<_> = programs.iter().map(formulas::facts).collect();
        (runs.join().unwrap(), answers)
    });
    let mut wrong = Vec::new();
    for (program, facts) in programs.iter().zip(&answers) {
        let sights = runs.sights.iter().filter(|sight| sight.seed == program.seed);
        let first = sights.filter_map(|sight| Some((sight.line, formulas::fault(facts, sight, tally)?))).min();
        wrong.extend(first.map(|(_, fault)| (program, format!("seed {}: {fault}", program.seed))));
    }
    refuse(&wrong);
}

#[test]
fn real_paths_and_cycles_are_in_the_formulas() {
    let mut tally = formulas::Tally::default();
    for_batches(OBSERVED_BATCH, generate::observed_program, |programs| hold_formulas(programs, &mut tally));
    println!("{tally:?}");
    assert!(tally.paths.min(tally.cycles) as u64 > OBSERVED_BATCH, "too little was seen: {tally:?}");
    assert!(tally.bounded * 5 > tally.paths + tally.cycles, "too few formulas say anything: {tally:?}");
}

#[test]
fn the_formula_of_a_tree_holds_where_it_is_shown() {
    let (program, mut tally) = (rotations::program(), formulas::Tally::default());
    assert!(formulas::facts(&program).to_string().contains("ε ∨ prev ∧ (next ∨ side)"));
    hold_formulas(&[program], &mut tally);
    assert!(tally.bounded > 0 && tally.bounded < tally.paths + tally.cycles, "{tally:?}");
}

fn hold_verdicts(make: fn(u64) -> Program) {
    let mut tally = Tally::default();
    for_batches(BATCH, make, |programs| hold(programs, &mut tally));
    println!("{tally:?}");
    assert!(tally.executed as u64 * 10 > BATCH * 9, "too few walks ran: {tally:?}");
    assert!(tally.safe * 5 > tally.executed, "too few walks are safe for the test to mean much: {tally:?}");
    assert!(tally.revisited * 10 > tally.executed, "too few walks revisit for the test to mean much: {tally:?}");
}

#[test]
fn safe_walks_end_on_a_jvm() {
    hold_verdicts(generate::program);
}

#[test]
fn safe_walks_over_the_platform_and_frozen_rows_end_on_a_jvm() {
    hold_verdicts(acyclic::program);
}
