//! `cyclens check`

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use cyclens_ide::{Checker, Diagnostic, Note, Severities, Severity, Span, Text, Unit, WalkReport};
use itertools::Itertools;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::files::{self, Unreadable};
use super::{Answer, JSON_VERSION, Status, snippet};

#[derive(Args)]
pub(crate) struct Check {
    /// Files, or folders to search for .toy files. Each file is one program
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// List every walk with its verdict. JSON always does
    #[arg(long)]
    walks: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

struct Report {
    file: String,
    text: Text,
    walks: Vec<WalkReport>,
    diagnostics: Vec<Diagnostic>,
}

impl Check {
    pub(crate) fn execute(self) -> Result<Answer, String> {
        let files = self.paths.iter().flat_map(|path| files::find(path)).unique().collect_vec();
        let results: Vec<_> = files.into_par_iter().map(|file| Report::new(file?)).collect();
        let (reports, unreadable): (Vec<Report>, Vec<Unreadable>) = results.into_iter().partition_result();
        let status = match reports.iter().flat_map(|report| &report.diagnostics).map(|each| each.severity).max() {
            _ if !unreadable.is_empty() => Status::Failed,
            Some(Severity::Error) => Status::Failed,
            Some(Severity::Warning) => Status::Findings,
            _ => Status::Clean,
        };
        let stdout = match self.format {
            Format::Text => {
                reports.iter().map(|report| report.text(self.walks)).join("") + &summary(&reports, unreadable.len())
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

impl Report {
    fn new(path: PathBuf) -> Result<Self, Unreadable> {
        let text = files::read(&path).map_err(|message| (path.clone(), message))?;
        let checked = Checker::default().check_text(text.clone(), &crate::options());
        let (walks, diagnostics) = (checked.walks(), checked.diagnostics(&Severities::new()));
        Ok(Self { file: path.display().to_string(), text, walks, diagnostics })
    }

    /// The line and the column, from 1.
    fn start(&self, span: Span) -> (usize, usize) {
        let position = self.text.position(span.start, Unit::Character);
        (position.line + 1, position.column + 1)
    }

    fn text(&self, with_walks: bool) -> String {
        let walks = self.walks.iter().filter(|_| with_walks).map(|walk| {
            let (line, column) = self.start(walk.span);
            format!("{}:{line}:{column}: [{}] {}\n", self.file, walk.verdict.name(), walk.reason)
        });
        snippet::all(&self.file, &self.text, &self.diagnostics) + &walks.collect::<String>()
    }

    fn json_walks(&self) -> impl Iterator<Item = Value> {
        self.walks.iter().map(|walk| {
            let (line, column) = self.start(walk.span);
            let closed_at = walk.closed_at.iter().map(|note| self.start(note.span).0).unique();
            json!({
                "file": self.file, "line": line, "column": column, "kind": walk.kind,
                "cursors": walk.cursors, "fields": walk.fields, "verdict": walk.verdict.name(), "reason": walk.reason,
                "closed_at": closed_at.map(|line| json!({"file": self.file, "line": line})).collect_vec(),
            })
        })
    }

    fn json_diagnostics(&self) -> impl Iterator<Item = Value> {
        let related = |note: &Note| {
            let (line, column) = self.start(note.span);
            json!({"file": self.file, "line": line, "column": column, "message": note.text})
        };
        self.diagnostics.iter().map(move |diagnostic| {
            let (line, column) = self.start(diagnostic.span);
            let severity = match diagnostic.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                Severity::Information | Severity::Hint => "information",
            };
            json!({
                "file": self.file, "line": line, "column": column, "severity": severity, "code": diagnostic.code,
                "message": diagnostic.message, "related": diagnostic.related.iter().map(related).collect_vec(),
            })
        })
    }
}

fn json_unreadable((path, message): &Unreadable) -> Value {
    json!({
        "file": path.display().to_string(), "line": 1, "column": 1, "severity": "error", "code": "unreadable",
        "message": message, "related": [],
    })
}

/// `2 files, 3 walks: 2 safe, 1 may-cycle`
fn summary(reports: &[Report], unreadable: usize) -> String {
    let count = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let verdicts = reports.iter().flat_map(|report| &report.walks).map(|walk| walk.verdict).counts();
    let mut summary = format!("{}, {}", count(reports.len(), "file"), count(verdicts.values().sum(), "walk"));
    if !verdicts.is_empty() {
        let each =
            verdicts.into_iter().sorted().map(|(verdict, count)| format!("{count} {}", verdict.name())).join(", ");
        summary += &format!(": {each}");
    }
    let diagnostics = reports.iter().flat_map(|report| &report.diagnostics);
    match unreadable + diagnostics.filter(|each| each.severity == Severity::Error).count() {
        0 => summary + "\n",
        errors => format!("{summary}; {}\n", count(errors, "error")),
    }
}
