//! Holds the analysis against concrete runs: every path, cycle and revisit that happens must be in its answer.
//!
//! Each case comes from a seed. `SOAK_SECONDS=600` goes on for that long, and `SOAK_SEED=N` starts elsewhere.

mod generate;
mod hangs;
mod heap;
mod mutate;
mod observe;
mod turns;

use std::time::{Duration, Instant};

use cyclens_facts::budgets::Limits;
use cyclens_shape::Options;
use fastrand::Rng;

use crate::observe::{Case, Tally};

fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().unwrap())
}

/// Mostly the real limits, and often ones so tight that every way of widening is used.
fn limits(rng: &mut Rng) -> Limits {
    let usual = Limits { method_work: 200_000, ..Limits::default() };
    match rng.u8(0..10) {
        0 => Limits { letters: 2, ..usual },
        1 => Limits { riders: 0, ..usual },
        2 => Limits { riders_together: 0, ..usual },
        3 => Limits { contexts: rng.usize(0..3), joins: rng.usize(0..3), ..usual },
        4 if rng.bool() => Limits { run_work: rng.usize(100..3000), ..usual },
        5 => Limits { busy: 0, ..usual },
        _ => usual,
    }
}

/// Drops lines for as long as the case still fails.
fn shrink(mut case: Case) -> Case {
    let mut lines: Vec<String> = case.source.lines().map(str::to_owned).collect();
    for size in [8, 4, 3, 2, 1, 2, 1] {
        for start in (0..lines.len()).rev() {
            let mut fewer = lines.clone();
            fewer.drain(start.min(lines.len())..lines.len().min(start + size));
            if (Case { source: fewer.join("\n"), ..case.clone() }).check(&mut Tally::default()).is_err() {
                lines = fewer;
            }
        }
    }
    case.source = lines.join("\n");
    case
}

fn hold(cases: u64, source: impl Fn(&mut Rng) -> String) -> Tally {
    let (first, soak) = (setting("SOAK_SEED").unwrap_or(0), setting("SOAK_SECONDS").map(Duration::from_secs));
    let (start, mut tally) = (Instant::now(), Tally::default());
    for seed in (first..).take_while(|seed| soak.map_or(seed - first < cases, |soak| start.elapsed() < soak)) {
        let mut rng = Rng::with_seed(seed);
        let options = Options { limits: limits(&mut rng), ..Options::default() };
        let case = Case { source: source(&mut rng), options, as_library: rng.u8(0..6) == 0, inputs: rng.u64(..) };
        if case.check(&mut tally).is_err() {
            let case = shrink(case);
            let miss = case.check(&mut Tally::default()).unwrap_err();
            panic!(
                "seed {seed}: {miss}\n{:?}, as a library: {}\n{}",
                case.options.limits, case.as_library, case.source
            );
        }
    }
    println!("{tally:?}");
    // The generators must keep producing what the checks are about.
    assert!(
        tally.programs * 2 > cases && tally.cycles > 0 && tally.proved_turns > 0 && tally.revisits > 0,
        "{tally:?}"
    );
    tally
}

#[test]
fn random_programs() {
    let tally = hold(400, generate::program);
    assert_eq!(tally.rejected, 0, "the generator wrote a program with errors");
}

#[test]
fn cases_with_random_slips() {
    let cases = mutate::cases();
    hold(1500, |rng| mutate::slip(&cases[rng.usize(..cases.len())], rng));
}

#[test]
fn a_run_that_is_said_to_hang_goes_on() {
    let (cases, first, mut hangs) = (mutate::cases(), setting("SOAK_SEED").unwrap_or(0), 0);
    let (start, soak) = (Instant::now(), setting("SOAK_SECONDS").unwrap_or(0));
    for seed in (first..).take_while(|&seed| seed < first + 4000 || start.elapsed().as_secs() < soak) {
        let mut rng = Rng::with_seed(seed);
        let source = if rng.bool() {
            generate::program(&mut rng)
        } else {
            mutate::slip(&cases[rng.usize(..cases.len())], &mut rng)
        };
        hangs +=
            usize::from(hangs::check(&source, &mut rng).unwrap_or_else(|miss| panic!("seed {seed}: {miss}\n{source}")));
    }
    println!("{hangs} hangs");
    assert!(hangs > 100, "{hangs}");
}
