//! `cyclens facts`

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use cyclens_ide::{Checked, Formula, Host, LineFacts, Options, Picture, Text, Weaker};
use itertools::Itertools;
use serde_json::{Value, json};

use super::progress::Progress;
use super::{Answer, JSON_VERSION, Status, snippet, sources};
use crate::files::{self, Language};

#[derive(Args)]
pub(crate) struct Facts {
    file: PathBuf,
    /// Only this line
    #[arg(long, value_name = "N")]
    line: Option<usize>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Keep these fields exact, and fold the others into `any`
    #[arg(long, value_name = "F,G", value_delimiter = ',')]
    track: Vec<String>,
    /// Show the result as a weaker domain of the paper would hold it
    #[arg(long, value_name = "NAME", value_parser = domain())]
    domain: Option<Weaker>,
    /// The other Java files of the program. By default, those in the file's folder
    #[arg(long, value_name = "PATH")]
    among: Vec<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    /// A picture for Graphviz
    Dot,
}

fn domain() -> impl TypedValueParser<Value = Weaker> {
    let named =
        |name: String| Weaker::ALL.into_iter().find(|each| each.0 == name).map(|each| each.1).ok_or("no such domain");
    PossibleValuesParser::new(Weaker::ALL.map(|each| each.0)).try_map(named)
}

impl Facts {
    pub(crate) fn execute(self) -> Result<Answer, String> {
        let (text, file) = (Text::new(&files::read(&self.file)?), self.file.display().to_string());
        if let Some(line) = self.line.filter(|line| !(1..=text.line_count()).contains(line)) {
            return Err(format!("there is no line {line}: {file} has lines 1 to {}", text.line_count()));
        }
        let options = Options { track: self.track.clone(), ..crate::options() };
        let checked = match Language::of(&self.file) {
            Some(Language::Java) if !self.track.is_empty() => {
                return Err("--track is for toylang: in Java, each structure's links are kept exact".to_owned());
            }
            Some(Language::Java) => self.java(options)?,
            _ => Host::default().check_text(text.clone(), &options),
        };
        if let Some(fault) = checked.tracking_fault(&self.track) {
            return Err(fault);
        }
        if let (Format::Dot, Some(_)) = (self.format, self.line) {
            _ = checked.search(&AtomicBool::new(false));
        }
        let stdout = match (self.format, self.line) {
            (Format::Text, _) => self.text(&checked),
            (Format::Json, _) => self.json(&checked),
            (Format::Dot, _) if self.domain.is_some() => {
                return Err("--domain goes with text or JSON, not with dot".to_owned());
            }
            (Format::Dot, None) => Picture::dot_of_all(&checked.pictures()),
            (Format::Dot, Some(line)) => checked
                .picture(text.line_range(line).end)
                .ok_or(format!("line {line} is outside every method that has linked objects"))?
                .dot(),
        };
        let errors = checked.errors();
        let status = if errors.is_empty() { Status::Clean } else { Status::Failed };
        Ok(Answer { stdout, stderr: snippet::all(&file, &text, &errors), status })
    }

    /// Code in the rest of its package could write any link that is not private, so by default that is read too.
    fn java(&self, options: Options) -> Result<Checked, String> {
        let others = if self.among.is_empty() { files::java_beside(&self.file) } else { self.among.clone() };
        let (read, unreadable) =
            sources::read(&[vec![self.file.clone()], others].concat(), Some(&self.file), &Progress::new());
        if let Some((_, message)) = unreadable.into_iter().find(|(path, _)| self.among.contains(path)) {
            return Err(message);
        }
        // Only the picture of one line shows a walk.
        let options = Options { skips_walks: !matches!((self.format, self.line), (Format::Dot, Some(_))), ..options };
        let checked = Host::default().check_files(read, &options).file(&self.file);
        checked.ok_or_else(|| format!("cannot read {}", self.file.display()))
    }

    fn text(&self, checked: &Checked) -> String {
        let text = checked.parsed().text();
        let mut blocks = Vec::new();
        for facts in checked.facts_in(self.domain, self.line) {
            let (rows, LineFacts { line, method, .. }) = (rows(&facts), &facts);
            let width = rows.iter().map(|(what, _)| what.chars().count()).max();
            let mut rows = match width {
                Some(width) => rows.iter().map(|(what, formula)| format!("  {what:width$}  {formula}\n")).collect(),
                None => "  no variable holds an object\n".to_owned(),
            };
            rows.extend(facts.notes.iter().map(|note| format!("  {note}\n")));
            blocks.push(format!("{method}, after line {line}: {}\n{rows}", text.slice(text.line_range(*line)).trim()));
        }
        if blocks.is_empty() {
            let place = self.line.map_or("this file".to_owned(), |line| format!("line {line}"));
            blocks.push(format!("no run reaches an assignment or a store in {place}\n"));
        }
        // In Java it differs from one structure to the next, and so is among the notes.
        let is_java = Language::of(&self.file) == Some(Language::Java);
        let folded = if is_java { Vec::new() } else { checked.vocabulary().folded };
        blocks.extend((!folded.is_empty()).then(|| format!("any stands for {}\n", folded.join(", "))));
        blocks.join("\n")
    }

    fn json(&self, checked: &Checked) -> String {
        let (vocabulary, points) = (checked.vocabulary(), checked.facts_in(self.domain, self.line));
        let formulas =
            points.iter().flat_map(|at| at.reach.iter().map(|row| &row.2).chain(at.cycles.iter().map(|row| &row.1)));
        let named = formulas.flat_map(|formula| &formula.models).flat_map(|each| each.must.iter().chain(&each.may));
        let fields = vocabulary.fields.iter().chain(named).unique().collect_vec();
        let entry = |mut entry: Value, formula: Option<&Formula>| {
            entry["formula"] = formula.map_or("true", |formula| &formula.text).into();
            entry["models"] = match formula {
                Some(formula) => {
                    formula.models.iter().map(|each| json!({"must": each.must, "may": each.may})).collect()
                }
                None => json!([{"must": [], "may": fields}]),
            };
            if formula.is_none() {
                entry["known"] = false.into();
            }
            if let Some(scope) = formula.and_then(|formula| formula.scope.as_ref()) {
                (entry["over"], entry["folded"]) = (json!(scope.over), json!(scope.folded));
            }
            entry
        };
        let point = |facts: &LineFacts| {
            let reach = facts.reach.iter().map(|(from, to, formula)| (from, to, Some(formula)));
            let reach = reach.chain(facts.unknown_reach.iter().map(|(from, to)| (from, to, None)));
            let reach = reach.map(|(from, to, formula)| entry(json!({"from": from, "to": to}), formula));
            let cycles = facts.cycles.iter().map(|(var, formula)| (var, Some(formula)));
            let cycles = cycles.chain(facts.unknown_cycles.iter().map(|var| (var, None)));
            let cycles = cycles.map(|(var, formula)| entry(json!({"var": var}), formula));
            json!({"line": facts.line, "method": facts.method, "reach": reach.collect_vec(), "cycles": cycles.collect_vec()})
        };
        let points = points.iter().map(point).collect_vec();
        super::json(&json!({"version": JSON_VERSION, "fields": fields, "folded": vocabulary.folded, "points": points}))
    }
}

/// What each row of the text is about, and its formula.
fn rows(facts: &LineFacts) -> Vec<(String, String)> {
    let not_known = |what: String| (what, "not known".to_owned());
    let cycles = facts.cycles.iter().map(|(var, formula)| (format!("cycles of {var}"), formula.text.clone()));
    let unknown_cycles = facts.unknown_cycles.iter().map(|var| not_known(format!("cycles of {var}")));
    // A variable's paths to itself are among its cycles.
    let reach = facts.reach.iter().filter(|(from, to, _)| from != to);
    let reach = reach.map(|(from, to, formula)| (format!("{from} reaches {to}"), formula.text.clone()));
    // Of a variable that is in no structure, not even the paths to itself are known. One row stands for all its pairs.
    let (own, pairs): (Vec<_>, Vec<_>) = facts.unknown_reach.iter().partition(|(from, to)| from == to);
    let apart = own.into_iter().map(|(var, _)| var).collect_vec();
    let all_pairs = (!apart.is_empty() && !pairs.is_empty())
        .then(|| ("paths not known".to_owned(), format!("to and from {}", apart.iter().join(", "))));
    let pairs = pairs.into_iter().filter(|(from, to)| !apart.contains(&from) && !apart.contains(&to));
    let pairs = pairs.map(|(from, to)| not_known(format!("{from} reaches {to}")));
    cycles.chain(unknown_cycles).chain(reach).chain(pairs).chain(all_pairs).collect()
}
