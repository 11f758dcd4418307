//! Each walk's verdict, with its place and its reason.

use std::cmp::Reverse;

use cyclens_ir::{Instr, Place, Var, digest};
use cyclens_termination::{Assumption, Closing, Condition, Cursor, Stall, Verdict, Walk, WalkKind, Writer};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::checked::Checked;
use crate::note::Note;
use crate::origin::OriginKind;
use crate::report::{VerdictKind, WalkReport};
use crate::words::{code, cursor, list};

/// An operand longer than this is not quoted.
const QUOTED_BYTES: usize = 60;

/// The calls of a recursion through more methods than this are seldom cured by one edit.
const SHARED_CAUSE: usize = 12;

/// A reason names this many lines.
const LINES: usize = 6;

/// In Java it names each closing write only if there are no more than this.
const CULPRITS: usize = 2;

impl Checked {
    /// In the order of the text.
    pub fn walks(&self) -> Vec<WalkReport> {
        // The code of a `finally` is there several times, and one call of the library may be several of the IR.
        // Of the methods that one annotation generates, `hashCode` hangs on the least: `equals` needs two copies.
        let is_later = |walk: &&Walk| self.parsed.program().methods[&walk.method].name != "hashCode";
        let reports =
            self.candidates().filter(|walk| walk.is_listed).sorted_by_key(is_later).map(|walk| self.report(walk));
        let reports = reports
            .sorted_by_key(|report| (report.span, Reverse((report.witness.is_some(), report.verdict))))
            .dedup_by(|a, b| a.span == b.span)
            .collect_vec();
        // A call that hands a lambda to the library is one walk with the call in the lambda.
        let hands_on = |outer: &WalkReport| {
            let is_inside =
                |inner: &WalkReport| outer.span.start < inner.span.start && inner.span.end <= outer.span.end;
            let has_lambda = || ["->", "::"].iter().any(|arrow| self.parsed.string[outer.span.range()].contains(arrow));
            reports.iter().any(|inner| {
                inner.kind == outer.kind && is_inside(inner) && inner.verdict == outer.verdict && has_lambda()
            })
        };
        let mut reports =
            reports.iter().filter(|report| report.kind == "loop" || !hands_on(report)).cloned().collect_vec();
        let mut counts = FxHashMap::<String, usize>::default();
        for report in &mut reports {
            let nth = counts.entry(report.fingerprint.clone()).and_modify(|count| *count += 1).or_default();
            report.fingerprint = digest(&format!("{} {nth}", report.fingerprint));
        }
        reports
    }

    pub(crate) fn report(&self, walk: &Walk) -> WalkReport {
        let (source, words) = (&self.parsed.source().methods[&walk.method], &self.parsed.words);
        let (span, kind) = match walk.kind {
            WalkKind::Loop(index) => (source.loops[index], "loop"),
            WalkKind::Recursion(pc) => (source.instrs[pc], "recursion"),
        };
        let name = |cursor: &Cursor| match *cursor {
            Cursor::Variable(var) | Cursor::Argument { from: var, .. } => words.variable(walk.method, var).to_owned(),
            Cursor::Link(base, field) if words.variable(walk.method, base) == "_" => {
                self.parsed.program().fields[&field].name.clone()
            }
            Cursor::Link(base, field) => {
                format!("{}.{}", words.variable(walk.method, base), self.parsed.program().fields[&field].name)
            }
            Cursor::Field(field) => words.field(field),
        };
        let cursors = walk.cursors.iter().map(name).unique().collect_vec();
        let (cursor, mut closed_at, mut blamed) = (cursor(&cursors), Vec::new(), Vec::new());
        let (verdict, reason) = match &walk.verdict {
            Verdict::Safe(proof) => {
                let trusts_callees = walk.assumes.contains(&Assumption::Callbacks);
                let limits = [
                    (walk.assumes.contains(&Assumption::CallersSeen), "for the callers seen"),
                    (trusts_callees, "if its calls leave the links alone"),
                    (trusts_callees && kind == "recursion", "do not lead back to it"),
                ];
                let limits = limits.into_iter().filter(|limit| limit.0).map(|limit| limit.1).join(", and ");
                let scope = if limits.is_empty() { limits } else { format!(" ({limits})") };
                (VerdictKind::Safe, format!("ends: {}{scope}", self.proof(walk, proof, &cursor, kind)))
            }
            Verdict::Conditional(condition) => {
                let is_relevant = |writer: &Writer| match condition {
                    Condition::Acyclic | Condition::AcyclicAndLeftAlone | Condition::Untangled => true,
                    // The formulas have shown that the cycle would have to come from outside.
                    Condition::NoCycle { acyclic, .. } => !acyclic.is_empty() && !matches!(writer, Writer::Write(..)),
                    _ => false,
                };
                let who = walk.writer.filter(is_relevant).map(|writer| format!(" ({})", self.writer(writer)));
                (
                    VerdictKind::Conditional,
                    format!("ends if {}{}", self.condition(walk, condition, &cursor), who.unwrap_or_default()),
                )
            }
            Verdict::Guarded(guard) => (VerdictKind::Guarded, format!("guarded by {}", self.guard(walk, guard))),
            Verdict::MayStall(Stall::StartsOver) => {
                (VerdictKind::MayStall, format!("may not end: {cursor} may start over with nothing changed"))
            }
            Verdict::MayStall(Stall::Stays(branches)) => {
                blamed = branches.iter().map(|&(branch, holds)| self.bypass(branch, holds, &cursor)).collect();
                (VerdictKind::MayStall, format!("may not end: a turn may leave {cursor} where it is"))
            }
            Verdict::MayGrow(allocations) => {
                let feeds = |&place| self.note(place, format!("{cursor} may move onto this object"));
                blamed = allocations.iter().map(feeds).collect();
                (VerdictKind::MayGrow, format!("may not end: {cursor} may keep moving onto new objects"))
            }
            Verdict::Unknown(cause) => {
                (VerdictKind::Unknown, format!("not proved: {}", self.doubt(walk, *cause, &cursor)))
            }
            Verdict::MayCycle { closings, route: calls } => {
                closed_at = self.closings(closings);
                let bring = |&call| self.note(call, "this call brings the cycle to the walk");
                blamed = calls
                    .iter()
                    .map(bring)
                    .filter(|call| closed_at.iter().all(|note| note.place() != call.place()))
                    .collect();
                let lines = self.culprits(closings);
                (
                    VerdictKind::MayCycle,
                    format!("may not end: {lines} may close a cycle over {}", words.fields(&walk.fields)),
                )
            }
        };
        let fields = words.shown(&walk.fields).into_iter().map(|field| words.field(field)).collect();
        let (key, text) = ((walk.method, walk.kind), self.parsed.string[span.range()].split_whitespace().join(""));
        let fingerprint = format!("{} {kind} {text}", self.parsed.program().method_name(walk.method));
        let cause = match walk.kind {
            WalkKind::Recursion(_) if walk.group.len() <= SHARED_CAUSE => {
                format!("{:?} {}", walk.group, verdict.name())
            }
            _ => format!("{key:?}"),
        };
        let mut report = WalkReport {
            cause,
            origin: None,
            help: None,
            span,
            kind,
            cursors,
            fields,
            verdict,
            reason,
            closed_at,
            blamed,
            witness: None,
            ring: None,
            is_backed: true,
            assumes: walk.assumes.iter().map(|each| each.name()).collect(),
            is_delegation: walk.is_delegation && verdict == VerdictKind::Safe,
            fingerprint,
        };
        walk.witness.iter().for_each(|witness| self.confirm(&mut report, walk, witness));
        report.origin = match verdict {
            VerdictKind::Safe => Some(OriginKind::None),
            VerdictKind::Conditional => Some(OriginKind::Caller),
            VerdictKind::MayCycle => {
                Some(if report.witness.is_some() { OriginKind::Write } else { OriginKind::Unproved })
            }
            _ => None,
        };
        walk.ring().into_iter().for_each(|ring| self.confirm_ring(&mut report, walk, ring));
        report.cause = digest(&report.cause);
        let was_reproduced = || self.program.reproduced.lock().is_ok_and(|walks| walks.contains(&key));
        report.is_backed =
            self.is_toylang() || report.witness.is_some() || (!self.program.analysis.is_searched() && was_reproduced());
        report
    }

    /// How the condition of `branch` goes in the text, if its test `holds`.
    pub(crate) fn outcome(&self, branch: Place, holds: bool) -> &'static str {
        if holds != self.parsed.source().methods[&branch.method].inverted.contains(&branch.pc) {
            "holds"
        } else {
            "fails"
        }
    }

    fn bypass(&self, branch: Place, holds: bool, cursor: &str) -> Note {
        self.note(branch, format!("if this {}, nothing moves {cursor}", self.outcome(branch, holds)))
    }

    /// The code of `place`, if it is short.
    pub(crate) fn quoted(&self, place: Place) -> Option<String> {
        let (span, file) = self.locate(place);
        let text = self.text_of(&file).slice(span.range());
        (text.len() <= QUOTED_BYTES && !text.contains(['\n', '\r', '`'])).then(|| code(text))
    }

    /// `line 3`, `lines 3 and 5`, or `line 3 of Node.java`.
    pub(crate) fn lines(&self, places: impl Iterator<Item = Place>) -> String {
        let lines = places.map(|place| {
            let (span, file) = self.locate(place);
            (
                file.as_ref().and_then(|file| Some(file.path.file_name()?.to_string_lossy().into_owned())),
                self.text_of(&file).line_number(span.start),
            )
        });
        let mut lines = lines.sorted().dedup().collect_vec();
        let more = lines.split_off(lines.len().min(LINES)).len();
        let of_file = |lines: &[(Option<String>, usize)]| {
            let numbers = list(lines.iter().map(|line| line.1.to_string()), "and");
            let file = lines[0].0.as_ref().map(|name| format!(" of {name}")).unwrap_or_default();
            format!("{} {numbers}{file}", if lines.len() == 1 { "line" } else { "lines" })
        };
        let named = list(lines.chunk_by(|a, b| a.0 == b.0).map(of_file), "and");
        if more > 0 { format!("{named}, among others,") } else { named }
    }

    /// The lines of the closing writes. Of many in Java it names the first, and leaves the rest to the notes.
    fn culprits(&self, closings: &[Closing]) -> String {
        let line = |write: &Place| {
            let (span, file) = self.locate(*write);
            (file.as_ref().map(|file| file.path.clone()), self.text_of(&file).line_number(span.start))
        };
        let writes = closings.iter().map(|closing| closing.write).sorted_by_key(line).unique_by(line).collect_vec();
        if self.is_toylang() || writes.len() <= CULPRITS {
            return self.lines(writes.into_iter());
        }
        format!("{}, among others,", self.lines([closings[0].write].into_iter()))
    }

    fn closings(&self, closings: &[Closing]) -> Vec<Note> {
        let notes = |closing: &Closing| {
            (
                self.note(closing.write, self.closing_write(closing.write)),
                closing.call.map(|call| self.note(call, "this call makes the closing write")),
            )
        };
        let ordered =
            closings.iter().map(notes).sorted_by_key(|(write, call)| (write.place(), call.as_ref().map(Note::place)));
        ordered.flat_map(|(write, call)| [Some(write), call]).flatten().unique_by(Note::place).collect()
    }

    fn closing_write(&self, write: Place) -> String {
        let Instr::Store { base, value, .. } = self.parsed.program().methods[&write.method].body.instrs[write.pc]
        else {
            return "may close the cycle".to_owned();
        };
        match self.operand(write, base).zip(self.operand(write, value)) {
            Some((base, value)) if base == value => format!("closes the cycle: {base} links to itself"),
            Some((base, value)) => format!("may close the cycle: {value} may already reach {base}"),
            None => "may close the cycle".to_owned(),
        }
    }

    /// How the user wrote the value that `var` has at `place`, if that is short.
    fn operand(&self, place: Place, var: Var) -> Option<String> {
        let body = &self.parsed.program().methods[&place.method].body;
        let made = || body.instrs[..place.pc].iter().rposition(|instr| instr.target() == Some(var));
        // All the code of a library's method has the place of its call.
        let is_part = |made: &Place| self.locate(*made).0 != self.locate(place).0;
        body.local(var)
            .name
            .as_ref()
            .map(code)
            .or_else(|| self.quoted(Some(Place { pc: made()?, ..place }).filter(is_part)?))
    }
}
