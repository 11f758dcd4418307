//! What each prover and trial found for a walk, and how its verdict follows.

use cyclens_execute::{Stage, Trial};
use cyclens_termination::{Answer, Condition, Walk};
use itertools::Itertools;

use crate::checked::Checked;
use crate::report::WalkReport;
use crate::words::cursor;

pub struct Why {
    pub walk: WalkReport,
    /// Otherwise it was looked at, and turned out to be no walk.
    pub is_listed: bool,
    /// Each prover that was asked, with its answer.
    pub answers: Vec<(&'static str, String)>,
    pub rule: &'static str,
    /// The IR of its method.
    pub ir: String,
}

impl Checked {
    /// For each loop and recursive call that starts on this line.
    pub fn why(&self, line: usize) -> Vec<Why> {
        let why = |walk: &Walk| {
            let report =
                Some(self.report(walk)).filter(|report| self.parsed.text.line_number(report.span.start) == line)?;
            let answer = |answer: &Option<Answer>| {
                answer.as_ref().map_or("nothing".to_owned(), |it| self.answer(walk, &report, it))
            };
            let answers = walk.answers.iter().map(|(prover, each)| (*prover, answer(each))).collect();
            Some(Why {
                walk: report,
                is_listed: walk.is_listed,
                answers,
                rule: walk.rule,
                ir: self.parsed.program().print(walk.method),
            })
        };
        self.candidates().filter_map(why).sorted_by_key(|why| why.walk.span).collect()
    }

    fn answer(&self, walk: &Walk, report: &WalkReport, answer: &Answer) -> String {
        let (cursor, words) = (&cursor(&report.cursors), &self.parsed.words);
        match answer {
            Answer::Ends(proof) => format!("it ends: {}", self.proof(walk, proof, cursor, report.kind)),
            Answer::EndsIf(condition) => format!("it ends if {}", self.condition(walk, condition, cursor)),
            Answer::NoCycle => format!("no method closes a cycle over {}", words.fields(&walk.fields)),
            Answer::Guard(guard) => format!("it is guarded by {}", self.guard(walk, guard)),
            Answer::Cycle(closings, _) => {
                format!("{} may close a cycle", self.lines(closings.iter().map(|each| each.write)))
            }
            Answer::Stall(_) => format!("a turn may leave {cursor} where it is"),
            Answer::Growth(_) => format!("{cursor} may keep moving onto new objects"),
            Answer::Doubt(cause) => self.doubt(walk, *cause, cursor),
            Answer::Reflected(field) => format!("{} may be written without a store", words.fields(&[*field])),
            Answer::Managed(field) => {
                format!("it needs that {}", self.condition(walk, &Condition::Managed(*field), cursor))
            }
            Answer::Reentered(call) => format!("the call at {} may lead back to it", self.lines([*call].into_iter())),
            Answer::Writer(writer) => self.writer(*writer),
            Answer::Assumes(all) => all.iter().map(|each| each.name()).join(", "),
            Answer::Hangs(witness) if witness.is_tangled => "it hangs if a caller links its arguments".to_owned(),
            Answer::Hangs(_) => "a run hangs".to_owned(),
            Answer::Rings(rings) => {
                let stops = [
                    (rings.stops_self, "a self-loop"),
                    (rings.stops_pair, "a ring of two"),
                    (rings.stops_round, "a ring through its start"),
                ];
                let stops = stops
                    .into_iter()
                    .filter_map(|(test, ring)| Some(format!("{} stops it on {ring}", self.lines([test?].into_iter()))));
                let hang = rings.hang.iter().map(|ring| {
                    format!(
                        "it hangs on a ring of {}, which has {} origin",
                        self.links(&ring.hops),
                        if ring.origin.is_some() { "an" } else { "no" }
                    )
                });
                let all = hang
                    .chain(stops)
                    .chain(rings.counts.then(|| "a counter closes in on its bound".to_owned()))
                    .join("; ");
                if all.is_empty() { "no run went round a ring".to_owned() } else { all }
            }
            Answer::Tried(trial) => match **trial {
                Trial::Stalls(_) => "a turn changes nothing".to_owned(),
                Trial::Moves { stage, runs, reached } => {
                    let start = match stage {
                        Stage::LoopHead => "the head of the loop",
                        Stage::Entry => "the entry of its method",
                        Stage::Callers => "its callers",
                    };
                    format!("no stall in {runs} runs from {start}, of which {reached} got to the walk")
                }
            },
        }
    }
}
