//! Starts the search for runs that hang, and puts those that it finds into words.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicBool;

use cyclens_analysis::{Cancelled, Cause, Cursor, Verdict, Walk, WalkKind};
use cyclens_interpreter::{Choice, Question};
use cyclens_ir::{ClassId, FieldKind, MethodId, Place, Program};
use cyclens_witness::{Budget, Edge, Ending, Start, Target, Witness};
use itertools::Itertools;

use crate::Checked;
use crate::diagnostics::Note;
use crate::picture::{Arrow, ArrowKind, Picture, Shape};
use crate::results::Results;
use crate::walks::{VerdictKind, WalkReport};
use crate::words::{cursor, plain};

pub(crate) type Found = BTreeMap<(MethodId, WalkKind), Witness>;

/// A longer cycle is drawn with a gap.
const DRAWN: usize = 12;

/// A run that hangs in a walk.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WitnessReport {
    /// For toylang: what `cyclens run` needs to repeat it.
    pub input: Option<Vec<i64>>,
    /// The root, or each call that a user of the class makes.
    pub calls: Vec<String>,
    /// What it takes unseen code to give.
    pub choices: Vec<Note>,
    /// What leads to the hang, in the order in which it happens.
    pub steps: Vec<Note>,
    pub cycle: Option<Picture>,
}

/// Tries all `walks` that are not safe. `subjects` gives the classes through which a user can get to a method.
pub(crate) fn search(
    program: &Program,
    walks: &[Walk],
    subjects: impl Fn(MethodId) -> Vec<ClassId>,
    cancelled: &AtomicBool,
) -> Result<Found, Cancelled> {
    // A run cannot follow a write by reflection.
    let walks = walks
        .iter()
        .filter(|walk| !matches!(walk.verdict, Verdict::Safe { .. } | Verdict::Unknown(Cause::Reflected(_))))
        .collect_vec();
    let budget = Budget::for_program(program);
    let target = |walk: &&Walk| {
        let pc = match walk.kind {
            WalkKind::Loop(index) => program.methods[&walk.method].body.loops[index].head,
            WalkKind::Recursion(pc) => pc,
        };
        let is_suspected =
            matches!(walk.verdict, Verdict::MayCycle { .. } | Verdict::MayStall(_) | Verdict::MayGrow(_));
        let is_conditional = matches!(walk.verdict, Verdict::Conditional(_));
        Target {
            place: Place { method: walk.method, pc },
            fields: walk.fields.clone(),
            closing: if let Verdict::MayCycle { closings, .. } = &walk.verdict {
                closings.iter().map(|each| each.write).collect()
            } else {
                Vec::new()
            },
            subjects: if is_conditional && !budget.tries_examples { Vec::new() } else { subjects(walk.method) },
            wants_example: budget.tries_examples && (is_suspected || is_conditional),
            is_suspected,
            is_stalling: matches!(walk.verdict, Verdict::MayStall(_)),
        }
    };
    let targets = walks.iter().map(target).collect_vec();
    let found = cyclens_witness::search(program, &targets, budget, cancelled).ok_or(Cancelled)?;
    let kind = |Place { method, pc }| {
        let index = program.methods[&method].body.loops.iter().position(|each| each.head == pc);
        (method, index.map_or(WalkKind::Recursion(pc), WalkKind::Loop))
    };
    let known: BTreeMap<Place, _> =
        targets.iter().zip(&walks).map(|(target, walk)| (target.place, (walk.method, walk.kind))).collect();
    Ok(found
        .into_iter()
        .map(|(place, witness)| (known.get(&place).copied().unwrap_or_else(|| kind(place)), witness))
        .collect())
}

impl Checked {
    /// Looks for runs that hang. From then on, the walks and diagnostics tell of those that it found.
    pub fn search(&self, cancelled: &AtomicBool) -> Result<(), Cancelled> {
        match &self.results {
            Results::Whole(analysis, found) => {
                _ = found.set(search(self.parsed.program(), &analysis.walks, |_| Vec::new(), cancelled)?)
            }
            Results::Part { project, .. } => project.search(cancelled)?,
        }
        Ok(())
    }

    /// `None` until the search is done.
    pub(crate) fn found(&self) -> Option<&Found> {
        match &self.results {
            Results::Whole(_, found) => found.get(),
            Results::Part { project, .. } => project.found.get(),
        }
    }

    /// The walks of this file that only the search has found.
    pub(crate) fn strays(&self) -> Vec<Walk> {
        let stray = |(&(method, kind), witness): (&(MethodId, WalkKind), &Witness)| {
            let is_new =
                self.is_own(method) && self.own_walks().iter().all(|walk| (walk.method, walk.kind) != (method, kind));
            let (cursors, fields) = match &witness.ending {
                Ending::Circles(edges) => (
                    vec![Cursor::Field(self.start(edges).field)],
                    edges.iter().map(|edge| edge.field).unique().collect(),
                ),
                _ => Default::default(),
            };
            is_new.then_some(Walk { method, kind, cursors, fields, verdict: Verdict::Unknown(Cause::Unproved) })
        };
        self.found().into_iter().flatten().filter_map(stray).collect()
    }

    /// Turns the "may" of `report` into the facts of `witness`.
    pub(crate) fn confirm(&self, report: &mut WalkReport, walk: &Walk, witness: &Witness) {
        let (program, is_toylang) = (self.parsed.program(), matches!(self.results, Results::Whole(..)));
        let input = is_toylang.then(|| witness.choices.iter().map(|choice| choice.answer).collect_vec());
        let (calls, occasion) = match (&witness.start, &input) {
            (Start::Root(root), Some(input)) => (
                vec![program.method_name(*root)],
                if input.is_empty() { String::new() } else { format!(" on input {}", input.iter().join(",")) },
            ),
            (Start::Root(root), None) => {
                (vec![program.method_name(*root)], format!(" when `{}` runs", program.method_name(*root)))
            }
            (Start::Calls(calls), _) => {
                let is_plain = |at: usize| {
                    at == 0 && calls.len() > 1 && calls[0].text.starts_with("new ") && calls[0].text.ends_with("()")
                };
                let shown =
                    calls.iter().enumerate().filter(|each| !is_plain(each.0)).map(|each| &each.1.text).join("; ");
                (calls.iter().map(|call| call.text.clone()).collect(), format!(" after `{shown}`"))
            }
        };
        if witness.is_tangled {
            let condition = format!(
                "ends if no caller links its objects to each other in a cycle over {}",
                self.parsed.words.fields(&walk.fields)
            );
            let condition = if report.verdict == VerdictKind::Conditional { report.reason.clone() } else { condition };
            (report.verdict, report.reason) = (VerdictKind::Conditional, format!("{condition}; it does not{occasion}"));
            (report.closed_at, report.blamed) = Default::default();
            return;
        }
        let cursor = cursor(&report.cursors);
        let (verdict, cause, mut steps) = match &witness.ending {
            Ending::Circles(edges) => (VerdictKind::MayCycle, self.lap(edges), self.closing_steps(edges)),
            Ending::Grows(made_at) => {
                let cause =
                    format!("{cursor} keeps moving onto the objects made at {}", self.lines([*made_at].into_iter()));
                (
                    VerdictKind::MayGrow,
                    cause,
                    vec![self.note(*made_at, format!("{cursor} moves onto each object that this makes"))],
                )
            }
            Ending::Stalls if report.cursors.is_empty() => {
                (VerdictKind::MayStall, "it comes back to the same state".to_owned(), Vec::new())
            }
            Ending::Stalls => (VerdictKind::MayStall, format!("{cursor} gets no further"), Vec::new()),
        };
        let closing = steps.iter().skip(1).filter(|_| verdict == VerdictKind::MayCycle).cloned().collect_vec();
        report.closed_at = closing.into_iter().chain(report.closed_at.drain(..)).unique_by(Note::place).collect();
        // The analysis also knows the branch that stalls, or the call that returns the cycle.
        let is_on_route =
            |note: &Note| witness.route.iter().any(|&call| self.locate(call) == (note.span, note.file.clone()));
        steps.extend(
            report
                .blamed
                .iter()
                .filter(|note| {
                    (is_toylang || verdict == VerdictKind::MayStall)
                        && verdict != VerdictKind::MayGrow
                        && !is_on_route(note)
                })
                .cloned(),
        );
        let entered = match &witness.start {
            Start::Calls(calls) => calls
                .iter()
                .map(|call| self.note(Place { method: call.method, pc: 0 }, format!("a user calls `{}`", call.text)))
                .collect(),
            Start::Root(_) => Vec::new(),
        };
        let choices = witness.choices.iter().filter(|_| !is_toylang).map(|&choice| self.choice(choice)).collect_vec();
        let route = witness.route.iter().unique().map(|&call| self.note(call, "this call leads to the walk"));
        let steps = entered.into_iter().chain(choices.clone()).chain(steps).chain(route).collect();
        let cycle =
            if let Ending::Circles(edges) = &witness.ending { Some(self.drawing(edges, &occasion)) } else { None };
        // The analysis and the run may name one fault differently. A warning that is out already keeps its name.
        report.verdict = if is_toylang && report.verdict >= VerdictKind::MayCycle { report.verdict } else { verdict };
        (report.reason, report.witness) =
            (format!("never ends{occasion}: {cause}"), Some(WitnessReport { input, calls, choices, steps, cycle }));
    }

    fn choice(&self, choice: Choice) -> Note {
        let answer = match (choice.question, choice.answer != 0) {
            (Question::Number, _) => choice.answer.to_string(),
            (Question::Truth, truth) => truth.to_string(),
            (Question::Presence, is_present) => if is_present { "an object" } else { "null" }.to_owned(),
            (Question::Text, _) => format!("{:?}", choice.text()),
        };
        self.note(choice.place, format!("the run takes this to give {answer}"))
    }

    /// The first object of the user's on the cycle.
    fn start<'e>(&self, edges: &'e [Edge]) -> &'e Edge {
        let is_named = |edge: &&Edge| {
            self.parsed.words.shown(&[edge.field, edges[0].field, edges[edges.len() - 1].field]).contains(&edge.field)
        };
        edges.iter().find(is_named).unwrap_or(&edges[0])
    }

    fn lap(&self, edges: &[Edge]) -> String {
        if self.parsed.program().fields[&edges[0].field].kind == FieldKind::Step {
            let lines = self.lines(edges.iter().map(|edge| edge.written_at));
            return format!("the entries put at {lines} lead from a key back to itself");
        }
        let (start, fields) =
            (self.start(edges), self.parsed.words.shown(&edges.iter().map(|edge| edge.field).unique().collect_vec()));
        let (class, verb) = (
            &self.parsed.program().classes[&start.class].name,
            if fields.len() == 1 && self.parsed.program().fields[&fields[0]].kind != FieldKind::Items {
                "leads"
            } else {
                "lead"
            },
        );
        format!(
            "{} {verb} from the `{class}` made at {} back to itself",
            self.parsed.words.fields(&fields),
            self.lines([start.made_at].into_iter())
        )
    }

    /// Where an object of the cycle is made, the closing write, and the call that makes that.
    fn closing_steps(&self, edges: &[Edge]) -> Vec<Note> {
        let last = &edges[edges.len() - 1];
        let steps = [
            self.note(self.start(edges).made_at, "this makes an object of the cycle"),
            self.note(last.written_at, "this closes the cycle"),
        ];
        steps.into_iter().chain(last.call.map(|call| self.note(call, "this call makes the closing write"))).collect()
    }

    fn drawing(&self, edges: &[Edge], occasion: &str) -> Picture {
        let (program, shown) = (self.parsed.program(), edges.len().min(DRAWN));
        let shape = |(at, edge): (usize, &Edge)| Shape {
            names: vec![format!("#{}", at + 1)],
            class: program.classes[&edge.class].name.trim_start_matches('$').to_owned(),
            cycles: None,
            summary: format!("It is made at {}.", self.lines([edge.made_at].into_iter())),
        };
        let arrow = |(from, edge): (usize, &Edge)| {
            let label = if from + 1 == shown && shown < edges.len() {
                format!("{} more", edges.len() - from)
            } else {
                self.parsed.words.field(edge.field)
            };
            Arrow { from, to: (from + 1) % shown, kind: ArrowKind::Reaches(label) }
        };
        Picture {
            title: plain(&format!("The cycle that the walk goes round{occasion}")),
            shapes: edges[..shown].iter().enumerate().map(shape).collect(),
            arrows: edges[..shown].iter().enumerate().map(arrow).collect(),
            notes: vec![format!("It is closed at {}.", self.lines([edges[edges.len() - 1].written_at].into_iter()))],
        }
    }
}
