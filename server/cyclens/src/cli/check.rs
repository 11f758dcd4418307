//! `cyclens check`

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use clap::{Args, ValueEnum};
use cyclens_ide::{Checker, JavaFile, Picture, Policy, Project, Severity, Text};
use itertools::{Either, Itertools};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::baseline::Baseline;
use super::progress::Progress;
use super::report::Report;
use super::{Answer, JSON_VERSION, Status, sarif, snippet};
use crate::files::{self, Language, Unreadable};

#[derive(Args)]
pub(crate) struct Check {
    /// Files, or folders to search. All Java files are one program, and each .toy file is another
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// List every walk with its verdict. JSON always does
    #[arg(long)]
    walks: bool,
    /// In Java, also warn of a walk that may hang but was not made to
    #[arg(long)]
    strict: bool,
    /// Leave out the findings that this file lists
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// List the present warnings in this file, for --baseline
    #[arg(long, value_name = "FILE", conflicts_with = "baseline")]
    write_baseline: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    /// SARIF 2.1.0, for a code host
    Sarif,
    /// The cycle of each witness, for Graphviz
    Dot,
}

impl Check {
    pub(crate) fn execute(self) -> Result<Answer, String> {
        let mut baseline = self.baseline.as_deref().map(Baseline::read).transpose()?;
        let Outcome { files, mut reports, mut unreadable } =
            check(&self.paths, &Policy { strict: self.strict, ..Policy::default() });
        let has = |reports: &[Report], severity| {
            reports.iter().flat_map(|report| &report.diagnostics).any(|each| each.severity == severity)
        };
        if let Some(path) = &self.write_baseline {
            let (new, is_complete) = (Baseline::of(&reports), unreadable.is_empty() && !has(&reports, Severity::Error));
            match if is_complete {
                new.write(path)
            } else {
                Err(format!("{} was not written, since the check is not complete", path.display()))
            } {
                Ok(()) => baseline = Some(new),
                Err(message) => unreadable.push((path.clone(), message)),
            }
        }
        let known = baseline.map(|baseline| baseline.apply(&mut reports));
        let status = match () {
            () if !unreadable.is_empty() || has(&reports, Severity::Error) => Status::Failed,
            () if has(&reports, Severity::Warning) => Status::Findings,
            () => Status::Clean,
        };
        let stdout = match self.format {
            Format::Text => {
                reports.iter().map(|report| report.text(self.walks)).join("")
                    + &summary(files, &reports, unreadable.len(), known)
            }
            Format::Sarif => super::json(&sarif::log(&reports, &unreadable, status != Status::Failed)),
            Format::Dot => {
                let reported = reports.iter().flat_map(|report| {
                    report.walks.iter().filter(|walk| report.diagnostics.iter().any(|each| each.span == walk.span))
                });
                Picture::dot_of_all(&reported.filter_map(|walk| walk.witness.clone()?.cycle).collect_vec())
            }
            Format::Json => super::json(&json!({
                "version": JSON_VERSION,
                "walks": reports.iter().flat_map(Report::json_walks).collect_vec(),
                "diagnostics": unreadable.iter().map(json_unreadable).chain(reports.iter().flat_map(Report::json_diagnostics)).collect_vec(),
            })),
        };
        Ok(Answer { stdout, stderr: unreadable.iter().map(|(_, message)| snippet::error(message)).collect(), status })
    }
}

struct Outcome {
    /// How many were read.
    files: usize,
    reports: Vec<Report>,
    unreadable: Vec<Unreadable>,
}

/// `path` itself or, for a folder, the sources in it.
fn sources(path: &Path) -> Vec<Result<PathBuf, Unreadable>> {
    match if path.is_dir() { files::find(path) } else { vec![Ok(path.to_owned())] } {
        none if none.is_empty() => {
            vec![Err((path.to_owned(), format!("there is no .java or .toy file to check in {}", path.display())))]
        }
        found => found,
    }
}

fn check(paths: &[PathBuf], policy: &Policy) -> Outcome {
    let found = paths.iter().flat_map(|path| sources(path));
    let found = found
        .unique_by(|each| {
            each.as_ref().map(|path| path.canonicalize().unwrap_or_else(|_| path.clone())).map_err(Clone::clone)
        })
        .collect_vec();
    let (progress, done, total, options) = (Progress::new(), AtomicUsize::new(0), found.len(), crate::options());
    let read = |path: Result<PathBuf, Unreadable>| {
        let path = path?;
        let text = files::read(&path).map_err(|message| (path.clone(), message))?;
        progress.show("Reading files", done.fetch_add(1, Relaxed) + 1, total);
        Ok(match Language::of(&path) {
            Some(Language::Java) => Either::Right(JavaFile::parse(path, text, false)),
            _ => {
                let checked = Checker::default().check_text(Text::new(&text), &options);
                _ = checked.search(&AtomicBool::new(false));
                Either::Left(Report::new(&path, &checked, policy))
            }
        })
    };
    let (read, unreadable): (Vec<_>, Vec<Unreadable>) =
        found.into_par_iter().map(read).collect::<Vec<_>>().into_iter().partition_result();
    let files = read.len();
    let (mut reports, java): (Vec<_>, Vec<_>) = read.into_iter().partition_map(|each| each);
    if !java.is_empty() {
        let project =
            Project::check_once(java, &options, &|done, total| progress.show("Analysing structures", done, total));
        _ = project.search(&AtomicBool::new(false));
        let findings = project.findings().collect_vec().into_par_iter();
        reports.par_extend(findings.map(|(path, checked)| Report::new(path, &checked, policy)));
        // The process is about to end, and freeing a large program piece by piece takes long.
        std::mem::forget(project);
    }
    Outcome { files, reports, unreadable }
}

fn json_unreadable((path, message): &Unreadable) -> Value {
    json!({
        "file": path.display().to_string(), "line": 1, "column": 1, "severity": "error", "code": "unreadable",
        "message": message, "related": [],
    })
}

/// `2 files, 3 walks: 2 safe, 1 may-cycle`
fn summary(files: usize, reports: &[Report], unreadable: usize, known: Option<(usize, usize)>) -> String {
    let count = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let verdicts = reports.iter().flat_map(|report| &report.walks).map(|walk| walk.verdict).counts();
    let mut summary = format!("{}, {}", count(files, "file"), count(verdicts.values().sum(), "walk"));
    if !verdicts.is_empty() {
        let each =
            verdicts.into_iter().sorted().map(|(verdict, count)| format!("{count} {}", verdict.name())).join(", ");
        summary += &format!(": {each}");
    }
    let diagnostics = reports.iter().flat_map(|report| &report.diagnostics);
    let doubted =
        diagnostics.clone().filter(|each| each.severity == Severity::Information && each.fingerprint.is_some()).count();
    let (known, gone) = known.unwrap_or_default();
    for (count, what) in [(doubted, "not reproduced"), (known, "in the baseline"), (gone, "of the baseline gone")] {
        summary.extend((count > 0).then(|| format!("; {count} {what}")));
    }
    match unreadable + diagnostics.filter(|each| each.severity == Severity::Error).count() {
        0 => summary + "\n",
        errors => format!("{summary}; {}\n", count(errors, "error")),
    }
}
