//! Which repairs a warning is offered. `cyclens_java::repairs` writes them, or finds that one does not fit the code.

use cyclens_execute::Ring;
use cyclens_ir::{FieldId, Instr, Place, Type, Var};
use cyclens_java::repairs::{self, Mark, Repair};
use cyclens_termination::{Cursor, Hop, Origin, Stall, Verdict, Walk, WalkKind};
use itertools::Itertools;

use crate::checked::Checked;
use crate::diagnostics::Diagnostic;
use crate::note::{Note, OtherFile};
use crate::words::{code, list};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    /// The text of each takes the place of its span.
    pub edits: Vec<Note>,
}

/// A title, and the repairs with their files.
type Plan = (String, Vec<(Option<OtherFile>, Repair)>);

impl Checked {
    /// Those that repair come first, and the suppression last.
    pub fn fixes(&self, diagnostic: &Diagnostic) -> Vec<Fix> {
        let is_meant = |walk: &&Walk| {
            let report = self.report(walk);
            report.span == diagnostic.span && report.verdict.name() == diagnostic.code
        };
        // One annotation may stand for several generated methods.
        let walks =
            self.candidates().filter(|walk| walk.is_listed && !self.is_toylang()).filter(is_meant).collect_vec();
        let plans = self.for_relation(&walks).into_iter().chain(walks.first().and_then(|walk| self.for_loop(walk)));
        plans.filter_map(|plan| self.written(plan)).chain(self.parsed.suppression_for(diagnostic)).collect()
    }

    fn written(&self, (title, repairs): Plan) -> Option<Fix> {
        let mut edits = Vec::new();
        for file in repairs.iter().map(|each| &each.0).dedup() {
            let own = repairs.iter().filter(|each| each.0 == *file).map(|each| each.1.clone()).collect_vec();
            let found = repairs::edits(&self.text_of(file).to_string(), &own)?;
            edits.extend(found.into_iter().map(|(span, text)| Note { span, file: file.clone(), text }));
        }
        Some(Fix { title, edits })
    }

    fn for_relation(&self, walks: &[&Walk]) -> Vec<Plan> {
        let first = walks.iter().find_map(|walk| match walk.ring()? {
            ring @ Ring { origin: Some(Origin::TwoWay(sides, _)), .. } => {
                Some((self.serialiser(walk, ring), self.sides(*sides)))
            }
            _ => None,
        });
        let (program, Some((serialiser, [forth, back]))) = (self.parsed.program(), first) else { return Vec::new() };
        let of_method = |walk: &&Walk| match &*program.methods[&walk.method].name {
            "toString" => Some(Mark::NotInToString),
            "equals" | "hashCode" => Some(Mark::NotInEquals),
            _ => None,
        };
        let excluded =
            |side| walks.iter().filter_map(of_method).sorted().dedup().map(|mark| (side, mark)).collect_vec();
        let choices = match serialiser {
            Some("Gson") => vec![vec![(back, Mark::Transient)]],
            // A back reference must be a single object.
            Some(_) if program.fields[&back].element.is_some() => vec![vec![(back, Mark::JsonIgnore)]],
            Some(_) => vec![
                vec![(back, Mark::JsonIgnore)],
                vec![(back, Mark::JsonBackReference), (forth, Mark::JsonManagedReference)],
            ],
            None => vec![excluded(back), excluded(forth)],
        };
        let plan = |marks: &Vec<(FieldId, Mark)>| {
            let of_field = |marks: &[(FieldId, Mark)]| {
                format!(
                    "{} to {}",
                    list(marks.iter().map(|each| code(each.1.text())), "and"),
                    self.qualified(marks[0].0)
                )
            };
            let title = marks.chunk_by(|a, b| a.0 == b.0).map(of_field).join(" and ");
            let repair = |&(field, mark): &(FieldId, Mark)| {
                self.field_note(field, "").pop().map(|name| (name.file, Repair::Mark(name.span.start, mark)))
            };
            Some((format!("Add {title}"), marks.iter().map(repair).collect::<Option<_>>()?))
        };
        choices.iter().filter(|marks| !marks.is_empty()).filter_map(plan).collect()
    }

    fn for_loop(&self, walk: &Walk) -> Option<Plan> {
        let (WalkKind::Loop(index), Some(&Cursor::Variable(var))) = (walk.kind, walk.cursors.first()) else {
            return None;
        };
        let (program, source) = (self.parsed.program(), &self.parsed.source().methods[&walk.method]);
        let local = program.methods[&walk.method].body.local(var);
        let cursor = local.name.as_deref()?.to_owned();
        let (name, start) = (code(&cursor), |place: Place| source.instrs[place.pc].start);
        let (title, repair) = match &walk.verdict {
            Verdict::MayStall(Stall::Stays(branches)) => match (branches.last(), self.reload(walk, var)) {
                (Some(&(branch, _)), _) => (
                    format!("Move {name} on before `continue`"),
                    Repair::StepBeforeContinue { cursor, branch: start(branch) },
                ),
                (_, Some(reload)) => {
                    (format!("Take the step from {name}"), Repair::StepFromCursor { cursor, reload: start(reload) })
                }
                _ => return None,
            },
            Verdict::MayCycle { .. } => {
                let is_value = local.ty.class().is_none_or(|class| program.classes[&class].is_value);
                // A query or a getter may make a new object for the same thing each time.
                let keeps_identity = |hop: &Hop| match hop {
                    Hop::Getter(name) => &**name == "getCause",
                    _ => !matches!(hop, Hop::Query(_) | Hop::Setting(_)),
                };
                if !is_value && !walk.ring().is_none_or(|ring| ring.hops.iter().all(keeps_identity)) {
                    return None;
                }
                let start = source.loops[index].start;
                (
                    format!("Stop when {name} comes again"),
                    Repair::RememberVisited { cursor, start, by_identity: !is_value },
                )
            }
            _ => return None,
        };
        Some((title, vec![(None, repair)]))
    }

    /// Where the turn that stalls sets `cursor` from a member of another object, if the cursor has that member too.
    fn reload(&self, walk: &Walk, cursor: Var) -> Option<Place> {
        let (program, turn) = (self.parsed.program(), &walk.witness.as_ref()?.turn);
        let body = &program.methods[&walk.method].body;
        let setting =
            |var| turn.iter().rfind(|place| place.method == walk.method && body.instrs[place.pc].target() == Some(var));
        let reload = *setting(cursor)?;
        let sources = std::iter::successors(Some(reload), |place| match body.instrs[place.pc] {
            Instr::Copy { from, .. } if body.local(from).name.is_none() => setting(from).copied(),
            _ => None,
        });
        let owner = sources.take(turn.len()).find_map(|place| match &body.instrs[place.pc] {
            Instr::Load { field, .. } => Some(&program.fields[field]).filter(|it| !it.is_static).map(|it| it.owner),
            Instr::Call(call) => Some(&program.methods[&call.callee]).filter(|it| it.has_receiver)?.owner,
            Instr::Foreign { callee, args, .. } if callee.has_receiver => body.local(args[0]).ty.class(),
            _ => None,
        })?;
        matches!(body.local(cursor).ty, Type::Object(own) if program.is_subclass(own, owner)).then_some(reload)
    }
}
