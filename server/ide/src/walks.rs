//! Each walk's verdict, with its place and its reason.

use cyclens_analysis::{Cause, Closing, Condition, Cursor, Guard, Paths, Stall, Verdict, Walk, WalkKind};
use cyclens_ir::{Instr, Place, Span, Var};
use itertools::Itertools;

use crate::Checked;
use crate::diagnostics::Note;
use crate::words::{code, list, obstacle};

/// From `MayCycle` on, they are warnings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum VerdictKind {
    Safe,
    Conditional,
    Guarded,
    Unknown,
    MayCycle,
    MayStall,
    MayGrow,
}

impl VerdictKind {
    /// Also the code of its diagnostic.
    pub fn name(self) -> &'static str {
        match self {
            Self::Safe => "safe",
            Self::Conditional => "conditional",
            Self::Unknown => "unknown",
            Self::Guarded => "guarded",
            Self::MayCycle => "may-cycle",
            Self::MayStall => "may-stall",
            Self::MayGrow => "may-grow",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WalkReport {
    /// A loop's keyword and condition, or a recursive call.
    pub span: Span,
    /// `loop` or `recursion`.
    pub kind: &'static str,
    pub cursors: Vec<String>,
    pub fields: Vec<String>,
    pub verdict: VerdictKind,
    pub reason: String,
    /// The writes that may close its cycle, each followed by the call that makes it, if a setter does.
    pub closed_at: Vec<Note>,
    /// The calls that bring the cycle to it, the branches that let it stall, or the allocations that feed it.
    pub blamed: Vec<Note>,
}

/// An operand longer than this is not quoted.
const QUOTED_BYTES: usize = 40;

impl Checked {
    /// In the order of the text.
    pub fn walks(&self) -> Vec<WalkReport> {
        self.analysis.walks.iter().map(|walk| self.report(walk)).sorted_by_key(|report| report.span).collect()
    }

    fn report(&self, walk: &Walk) -> WalkReport {
        let (source, words) = (&self.parsed.source().methods[&walk.method], &self.parsed.words);
        let (span, kind) = match walk.kind {
            WalkKind::Loop(index) => (source.loops[index], "loop"),
            WalkKind::Recursion(pc) => (source.instrs[pc], "recursion"),
        };
        let name = |cursor: &Cursor| match *cursor {
            Cursor::Variable(var) | Cursor::Argument { from: var, .. } => words.variable(walk.method, var).to_owned(),
            Cursor::Link(base, field) => {
                format!("{}.{}", words.variable(walk.method, base), self.parsed.program().fields[&field].name)
            }
            Cursor::Field(field) => words.field(field),
        };
        let cursors = walk.cursors.iter().map(name).unique().collect_vec();
        let (cursor, mut closed_at, mut blamed) = (code(&cursors[0]), Vec::new(), Vec::new());
        let (verdict, reason) = match &walk.verdict {
            Verdict::Safe { cycles, for_callers_seen } => {
                let scope = if *for_callers_seen { " (for the callers seen)" } else { "" };
                (VerdictKind::Safe, format!("ends: {}{scope}", self.proof(walk, cycles.as_ref(), &cursor, kind)))
            }
            Verdict::Conditional(condition) => {
                (VerdictKind::Conditional, format!("ends if {}", self.condition(walk, condition)))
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
                let feeds =
                    |&place| Note::new(self.parsed.source().span(place), format!("{cursor} may move onto this object"));
                blamed = allocations.iter().map(feeds).collect();
                (VerdictKind::MayGrow, format!("may not end: {cursor} may keep moving onto new objects"))
            }
            Verdict::Unknown(cause) => (VerdictKind::Unknown, format!("not proved: {}", doubt(*cause, &cursor))),
            Verdict::MayCycle { closings, route: calls } => {
                closed_at = self.closings(closings);
                let bring =
                    |&call| Note::new(self.parsed.source().span(call), "this call brings the cycle to the walk");
                blamed = calls
                    .iter()
                    .map(bring)
                    .filter(|call| closed_at.iter().all(|note| note.span != call.span))
                    .collect();
                let lines = self.lines(closings.iter().map(|closing| closing.write));
                (
                    VerdictKind::MayCycle,
                    format!("may not end: {lines} may close a cycle over {}", words.fields(&walk.fields)),
                )
            }
        };
        let fields = walk.fields.iter().map(|&field| words.field(field)).collect();
        WalkReport { span, kind, cursors, fields, verdict, reason, closed_at, blamed }
    }

    fn proof(&self, walk: &Walk, cycles: Option<&Paths>, cursor: &str, kind: &str) -> String {
        let words = &self.parsed.words;
        match cycles.map(Paths::non_empty) {
            _ if walk.cursors.len() > 1 => "each turn moves one of its cursors, and none comes back".to_owned(),
            None => format!("no run gets here with an object in {cursor}"),
            Some(cycles) if cycles.is_false() => format!("{cursor} reaches no cycle"),
            Some(cycles) if cycles.within(&walk.fields).is_false() && !walk.fields.is_empty() => {
                let needed = code(words.requirement(&cycles));
                format!("cycles need {needed}, this {kind} takes only {}", words.fields(&walk.fields))
            }
            Some(_) => format!("{cursor} never comes back to an object that it left"),
        }
    }

    fn condition(&self, walk: &Walk, condition: &Condition) -> String {
        let words = &self.parsed.words;
        let names = |params: &[Var]| list(params.iter().map(|&param| code(words.variable(walk.method, param))), "and");
        match condition {
            Condition::NoCycle { acyclic, separate } => {
                let have = if acyclic.len() == 1 { "has" } else { "have" };
                let no_cycle = format!("{} {have} no cycle over {}", names(acyclic), words.fields(&walk.fields));
                match (acyclic.is_empty(), separate.is_empty()) {
                    (_, true) => no_cycle,
                    (true, _) => format!("{} share no object", names(separate)),
                    _ if acyclic == separate => format!("{no_cycle}, and share no object"),
                    _ => format!("{no_cycle}, and {} share no object", names(separate)),
                }
            }
            Condition::Trees { params } if params.len() == 1 => format!("{} reaches no object twice", names(params)),
            Condition::Trees { params } => format!("{} between them reach no object twice", names(params)),
            Condition::TreesAtEntries(entries) => {
                let entries = entries.iter().map(|&entry| code(self.parsed.program().method_name(entry))).sorted();
                format!("the arguments of {} reach no object twice", list(entries, "and"))
            }
        }
    }

    fn guard(&self, walk: &Walk, guard: &Guard) -> String {
        let (program, words) = (self.parsed.program(), &self.parsed.words);
        match guard {
            Guard::Counter(var) => format!("the counter `{}`", words.variable(walk.method, *var)),
            Guard::CounterField(field) => format!("the counter `{}`", program.fields[field].name),
            Guard::Input => "fresh input".to_owned(),
            Guard::Mark(field) => format!("the mark `{}`, which it both tests and sets", program.fields[field].name),
            Guard::Sentinel(pc) => {
                let test = Place { method: walk.method, pc: *pc };
                self.quoted(test).map_or_else(
                    || format!("the comparison at {}", self.lines([test].into_iter())),
                    |text| format!("the comparison {text}"),
                )
            }
            Guard::Worklist(fields) => {
                format!("its pending work, in which the code closes no cycle over {}", words.fields(fields))
            }
            Guard::Retracing => "comparisons that tell where it came from".to_owned(),
            Guard::In(method) => format!("a test in `{}`", program.method_name(*method)),
        }
    }

    fn bypass(&self, branch: Place, holds: bool, cursor: &str) -> Note {
        let source = self.parsed.source();
        let outcome =
            if holds != source.methods[&branch.method].inverted.contains(&branch.pc) { "holds" } else { "fails" };
        Note::new(source.span(branch), format!("if this {outcome}, nothing moves {cursor}"))
    }

    /// The code of `place`, if it is short.
    fn quoted(&self, place: Place) -> Option<String> {
        let text = &self.parsed.string[self.parsed.source().span(place).range()];
        (text.len() <= QUOTED_BYTES && !text.contains(['\n', '\r', '`'])).then(|| code(text))
    }

    /// `line 3`, or `lines 3 and 5`.
    pub(crate) fn lines(&self, places: impl Iterator<Item = Place>) -> String {
        let lines = places.map(|place| self.parsed.text.line_number(self.parsed.source().span(place).start));
        let lines = lines.sorted().dedup().map(|line| line.to_string()).collect_vec();
        format!("{} {}", if lines.len() == 1 { "line" } else { "lines" }, list(lines, "and"))
    }

    fn closings(&self, closings: &[Closing]) -> Vec<Note> {
        let span = |place| self.parsed.source().span(place);
        let notes = |closing: &Closing| {
            let call = closing.call.map(|call| Note::new(span(call), "this call makes the closing write"));
            [Some(Note::new(span(closing.write), self.closing_write(closing.write))), call]
        };
        let ordered = closings.iter().sorted_by_key(|closing| (span(closing.write), closing.call.map(span)));
        ordered.flat_map(notes).flatten().unique_by(|note| note.span).collect()
    }

    fn closing_write(&self, write: Place) -> String {
        let Instr::Store { base, value, .. } = self.parsed.program().methods[&write.method].body.instrs[write.pc]
        else {
            unreachable!("only a store closes a cycle")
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
        body.local(var).name.as_ref().map(code).or_else(|| self.quoted(Place { pc: made()?, ..place }))
    }
}

fn doubt(cause: Cause, cursor: &str) -> String {
    match cause {
        Cause::Doubt(doubt) => obstacle(doubt).to_owned(),
        Cause::Unproved => format!("{cursor} is not shown to move on, though nothing shows that it hangs"),
        Cause::FieldCursor => format!("its cursor is the field {cursor} of an object that no variable holds"),
    }
}
