//! Puts a run that hangs into words.

use cyclens_execute::{Choice, Edge, Ending, Question, Start, Witness};
use cyclens_ir::{FieldKind, Place};
use cyclens_termination::Walk;
use itertools::Itertools;

use crate::checked::Checked;
use crate::note::Note;
use crate::picture::{Arrow, ArrowKind, Picture, Shape};
use crate::report::{VerdictKind, WalkReport, WitnessReport};
use crate::words::{cursor, plain};

/// A longer cycle is drawn with a gap.
const DRAWN: usize = 12;

impl Checked {
    /// Turns the "may" of `report` into the facts of `witness`.
    pub(crate) fn confirm(&self, report: &mut WalkReport, walk: &Walk, witness: &Witness) {
        let (program, is_toylang) = (self.parsed.program(), self.is_toylang());
        let input = is_toylang.then(|| witness.choices.iter().map(|choice| choice.answer).collect_vec());
        let (calls, occasion) = match (&witness.start, &input) {
            (Start::Trial(method), _) => return self.confirm_trial(report, walk, witness, *method),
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
            report.reason += &format!("; it does not{occasion}");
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
            Start::Root(_) | Start::Trial(_) => Vec::new(),
        };
        let choices = witness.choices.iter().filter(|_| !is_toylang).map(|&choice| self.choice(choice)).collect_vec();
        let route = witness.route.iter().unique().map(|&call| self.note(call, "this call leads to the walk"));
        let steps = entered.into_iter().chain(choices.clone()).chain(steps).chain(route).collect();
        let cycle =
            if let Ending::Circles(edges) = &witness.ending { Some(self.drawing(edges, &occasion)) } else { None };

        (report.reason, report.witness) =
            (format!("never ends{occasion}: {cause}"), Some(WitnessReport { input, calls, choices, steps, cycle }));
    }

    pub(crate) fn choice(&self, choice: Choice) -> Note {
        let answer = match (choice.question, choice.answer != 0) {
            (Question::Failure, _) => return self.note(choice.place, "the run takes this to throw"),
            (Question::Number, _) => choice.answer.to_string(),
            (Question::Truth, truth) => truth.to_string(),
            (Question::Presence, is_present) => if is_present { "an object" } else { "null" }.to_owned(),
            (Question::Text, _) => format!("{:?}", choice.text()),
            (Question::Class(class), holds) => {
                format!("{} `{}`", if holds { "a" } else { "no" }, self.parsed.program().classes[&class].name)
            }
        };
        match choice.variable.map(|var| self.parsed.words.variable(choice.place.method, var)) {
            Some(name) => self.note(choice.place, format!("the run takes `{name}` to be {answer}")),
            None => self.note(choice.place, format!("the run takes this to give {answer}")),
        }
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
            focus: None,
        }
    }
}
