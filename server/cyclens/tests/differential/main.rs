//! Holds the verdicts on generated Java against a real JVM: no walk called `safe` may revisit an object or run on.
//!
//! Each program comes from a seed. `SOAK_SECONDS=600` goes on for that long, and `SOAK_SEED=N` starts elsewhere.
//! It needs `javac` and `java`, version 17 or later.

mod features;
mod generate;
mod jvm;
mod source;
mod verdicts;

use std::thread;
use std::time::{Duration, Instant};

use crate::jvm::Outcome;
use crate::source::{Form, Program};

const BATCH: u64 = 150;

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
        for (&(seed, line), &outcome) in runs.range((program.seed, 0)..=(program.seed, usize::MAX)) {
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
    if let Some((first, _)) = wrong.first() {
        let all: Vec<&str> = wrong.iter().map(|(_, fault)| fault.as_str()).collect();
        panic!("{}\n\n{}", all.join("\n"), first.listing(Form::Plain));
    }
}

#[test]
fn safe_walks_end_on_a_jvm() {
    let soak = Duration::from_secs(setting("SOAK_SECONDS").unwrap_or(0));
    let (start, mut tally) = (Instant::now(), Tally::default());
    for first in (setting("SOAK_SEED").unwrap_or(0)..).step_by(BATCH as usize) {
        hold(&(first..first + BATCH).map(generate::program).collect::<Vec<_>>(), &mut tally);
        if start.elapsed() >= soak {
            break;
        }
    }
    println!("{tally:?}");
    assert!(tally.executed as u64 > BATCH, "too few walks ran: {tally:?}");
    assert!(tally.safe * 5 > tally.executed, "too few walks are safe for the test to mean much: {tally:?}");
    assert!(tally.revisited * 10 > tally.executed, "too few walks revisit for the test to mean much: {tally:?}");
}
