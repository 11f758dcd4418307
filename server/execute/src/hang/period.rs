//! Whether two stretches of a run that took the same way must be followed by a third, and so on for ever.
//!
//! A step is *steady* if it works on the same values in both, up to one renaming of objects, reads in the heap only
//! what the first stretch had to do with, and depends on steady steps alone. If every branch that can change the
//! way of the run is steady, then the second stretch leaves all that matters as the first did.

use cyclens_ir::{FieldId, Instr, Pc, Place, Row, Var};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::region;
use super::report::{Course, Hang};
use super::trace::{Cell, Step};
use crate::cycle::cycle;
use crate::heap::{ObjectId, Value};
use crate::machine::Machine;

/// The hang at `place`, if `periods` show one.
pub(super) fn repeats(machine: &Machine, place: Place, periods: [&[Step]; 2]) -> Option<Hang> {
    let [first, second] = periods;
    let is_same_way = first.len() == second.len() && first.iter().zip(second).all(|(a, b)| a.place == b.place);

    // Only past the end of the script are all answers alike.
    if !is_same_way || (first[0].choices != machine.choices().len() && first[0].choices < machine.script.len()) {
        return None;
    }
    let mut taint = Taint { machine, unsteady: differences(machine, periods), ..Taint::new(machine) };
    while taint.spread(periods)? {}

    let steady = || second.iter().zip(&taint.unsteady).filter(|(_, unsteady)| !**unsteady).map(|(step, _)| step);
    let cycle = cycle(steady().filter_map(|step| step.followed));
    let (program, class) = (machine.program(), |object: ObjectId| machine.objects()[object].class);
    let is_own = |object: ObjectId| !program.is_modelled(class(object));
    // A new iterator is no new part of a structure.
    let is_recent = |&object: &ObjectId| {
        (first[0].objects..second[0].objects).contains(&object) && (is_own(object) || program.has_rows(class(object)))
    };
    let handles = |step: &Step| match step.code(machine).1 {
        Instr::Branch { .. } => step.operands.iter().filter_map(|value| value.object()).any(is_own),
        Instr::Items { .. } => step.followed.is_some_and(|(_, item)| is_own(item)),
        _ => false,
    };
    let recent = steady().filter_map(|step| step.operands.first()?.object()).find(is_recent);
    let course = match recent {
        Some(object) if cycle.iter().all(|link| link.from >= first[0].objects) => {
            Course::Grows(machine.objects()[object].made_at)
        }
        _ if cycle.is_empty() => Course::Stalls,
        _ => Course::Circles(cycle),
    };
    let waits = |(step, next): (&Step, &Step)| match *step.code(machine).1 {
        Instr::Load { field, .. } => program.fields[&field].is_volatile,
        Instr::Items { .. } => is_concurrent(machine, step),
        Instr::Call(_) => next.depth == step.depth && next.place.pc == step.place.pc + 1,
        ref instr => matches!(instr, Instr::Foreign { .. }),
    };
    let frames = &machine.frames()[first[0].depth - 1..second[0].depth - 1];
    let through = frames.iter().map(|frame| frame.place()).filter(|&each| each != place);
    let entries = steady().filter_map(|step| step.entry).sorted_by_key(|entry| entry.written).dedup().collect();
    let may_choose = machine.unknowns.is_some() || first[0].choices != machine.choices().len();
    let chooses = may_choose && !ignores_choices(machine, periods, &taint.unsteady);
    Some(Hang {
        course,
        through: through.unique().collect(),
        entries,
        chooses,
        turn: second.iter().map(|step| step.place).collect(),
        may_wait: first.iter().chain(&second[..1]).tuple_windows().any(waits),
        handles_objects: steady().any(handles),
        ..Hang::at(place)
    })
}

/// Whether `step` uses a collection that is made to be shared between threads.
fn is_concurrent(machine: &Machine, step: &Step) -> bool {
    let class = step.cell.map(|cell| &machine.program().classes[&machine.objects()[cell.object()].class]);
    class.is_some_and(|class| class.package.starts_with("java.util.concurrent"))
}

/// Whether the way of the run stays steady if each choice may have any answer.
fn ignores_choices(machine: &Machine, periods: [&[Step]; 2], unsteady: &[bool]) -> bool {
    let counts = periods[1]
        .iter()
        .map(|step| step.choices + step.unknowns)
        .chain([machine.choices().len() + machine.free.len()]);
    // In a trial, another thread may write a volatile field or a concurrent collection. And a number that is computed
    // and kept comes out the same only by the accident of the numbers that were picked.
    let is_unsure = |step: &Step| match step.code(machine) {
        _ if machine.unknowns.is_none() => false,
        // A ring does not go away by waiting.
        (_, Instr::Load { .. } | Instr::Items { .. }) if machine.is_tying() => false,
        (_, Instr::Load { field, .. }) => {
            machine.program().fields[field].is_volatile
                && !machine.unknowns.as_ref().is_some_and(|all| all.setting.brief.has_no_step)
        }
        (_, Instr::Items { .. }) => is_concurrent(machine, step),
        (body, &Instr::Store { value, .. }) => {
            let is_constant = step
                .place
                .pc
                .checked_sub(1)
                .is_some_and(|pc| matches!(body.instrs[pc], Instr::Const { to, .. } if to == value));
            !body.is_reference(value)
                && !is_constant
                && step.cell.is_some_and(|cell| cell.object() < periods[1][0].objects)
        }
        _ => false,
    };
    let is_fresh =
        counts.tuple_windows().zip(periods[1]).map(|((before, after), step)| before != after || is_unsure(step));
    let unsteady = is_fresh.zip(unsteady).map(|(is_fresh, &is_unsteady)| is_fresh || is_unsteady).collect();
    let mut taint = Taint { unsteady, ..Taint::new(machine) };
    std::iter::repeat_with(|| taint.spread(periods)).find(|grew| *grew != Some(true)) == Some(Some(false))
}

/// For each step, whether it is unsteady whatever the others are.
fn differences(machine: &Machine, [first, second]: [&[Step]; 2]) -> Vec<bool> {
    let mut known: FxHashSet<Cell> = first.iter().filter_map(|step| step.cell).collect();
    let (mut renamed, mut original) = (FxHashMap::default(), FxHashMap::default());
    let mut matches = |a: Value, b: Value| match (a, b) {
        (Value::Object(a), Value::Object(b)) => {
            let is_alike = machine.objects()[a].class == machine.objects()[b].class;
            is_alike
                && renamed.get(&a).is_none_or(|&to| to == b)
                && *original.entry(b).or_insert(a) == a
                && *renamed.entry(a).or_insert(b) == b
        }
        (Value::Free(a), Value::Free(b)) => a == b || b >= first[0].unknowns,
        // One period may have settled what the next finds settled.
        (Value::Free(_), _) => machine.settled(a) == b,
        _ => a == b,
    };
    // An object of unseen code that is told something in each period may answer differently in the next.
    // A trial keeps track of that by itself.
    let is_unseen = |step: &Step| machine.unknowns.is_none() && matches!(step.code(machine).1, Instr::Foreign { .. });
    let told: FxHashSet<Value> = first
        .iter()
        .filter(|step| is_unseen(step) && matches!(step.operands[..], [Value::Free(_), _, ..]))
        .map(|step| step.operands[0])
        .collect();
    let differs = |(a, b): (&Step, &Step)| {
        let is_read = b.code(machine).1.target().is_some();
        let is_strange =
            b.cell.is_some_and(|cell| cell.object() < first[0].objects && is_read && !known.contains(&cell));
        known.extend(b.cell.filter(|_| !is_read));
        let operands_match = a.operands.iter().zip(&b.operands).fold(true, |all, (&a, &b)| all & matches(a, b));
        let remembers = is_unseen(b) && b.operands.first().is_some_and(|object| told.contains(object));
        // What a row holds that is made in the period comes from steps that are compared themselves.
        let is_made = |step: &Step, period: &[Step]| step.cell.is_some_and(|cell| cell.object() >= period[0].objects);
        let rows_match = if is_made(a, first) && is_made(b, second) {
            a.row.0 == b.row.0
        } else {
            a.row == b.row && b.row.1.is_some()
        };
        is_strange || remembers || !operands_match || !rows_match
    };
    first.iter().zip(second).map(differs).collect()
}

#[derive(Default)]
struct Frame {
    unsteady: FxHashSet<Var>,
    /// The branches whose regions the run is in, each with its end.
    regions: Vec<Option<Pc>>,
    /// Where the call in progress puts its result.
    result: Option<Var>,
}

struct Taint<'m> {
    machine: &'m Machine<'m>,
    unsteady: Vec<bool>,
    cells: FxHashSet<Cell>,
    /// Unsteady in every object.
    fields: FxHashSet<FieldId>,
    all_rows: bool,
}

impl<'m> Taint<'m> {
    fn new(machine: &'m Machine<'m>) -> Self {
        Self {
            machine,
            unsteady: Vec::new(),
            cells: FxHashSet::default(),
            fields: FxHashSet::default(),
            all_rows: false,
        }
    }

    fn size(&self) -> usize {
        self.unsteady.iter().filter(|&&each| each).count() + self.fields.len() + usize::from(self.all_rows)
    }

    /// Runs through both periods once. Gives whether more became unsteady, or `None` if the way of the run is.
    fn spread(&mut self, periods: [&[Step]; 2]) -> Option<bool> {
        let (before, base, mut frames) = (self.size(), periods[0][0].depth, vec![Frame::default()]);
        self.cells.clear();
        for steps in periods {
            for (at, step) in steps.iter().enumerate() {
                frames.resize_with(step.depth.checked_sub(base)? + 1, Frame::default);
                self.step(at, steps, &mut frames)?;
            }
            // A frame that is still in a region has had its way decided there.
            frames.iter().all(|frame| frame.regions.is_empty()).then_some(())?;
        }
        Some(self.size() > before)
    }

    fn step(&mut self, at: usize, steps: &[Step], frames: &mut Vec<Frame>) -> Option<()> {
        let (step, (body, instr)) = (&steps[at], steps[at].code(self.machine));
        frames.last_mut()?.regions.retain(|&end| end != Some(step.place.pc));
        let (in_region, operands) = (frames.iter().any(|frame| !frame.regions.is_empty()), instr.operands());
        let frame = frames.last_mut()?;
        let reads_unsteady = instr.target().is_some()
            && step.cell.is_some_and(|cell| {
                self.cells.contains(&cell)
                    || match cell {
                        Cell::Field(_, field) => self.fields.contains(&field),
                        Cell::Row(..) => self.all_rows,
                    }
            });
        let given = operands.iter().map(|var| frame.unsteady.contains(var)).collect_vec();
        self.unsteady[at] |= in_region || reads_unsteady || given.contains(&true);
        let is_unsteady = self.unsteady[at];
        let set = |frame: &mut Frame, var: Option<Var>, is_unsteady: bool| {
            var.into_iter()
                .for_each(|var| _ = if is_unsteady { frame.unsteady.insert(var) } else { frame.unsteady.remove(&var) });
        };
        match *instr {
            Instr::Branch { .. } if is_unsteady && !in_region => {
                let region = region::of_branch(self.machine.program(), body, step.place.pc)?;
                (self.machine.unknowns.is_none() || self.machine.is_tying() || !region.calls_out).then_some(())?;
                frame.regions.push(region.end);
                frame.unsteady.extend(&region.variables);
                self.fields.extend(region.fields);
                // A row is known by a step of this frame that uses its variable, or copies to that.
                let object_in = |base: Var| {
                    let mut own =
                        steps.iter().filter(|each| (each.place.method, each.depth) == (step.place.method, step.depth));
                    own.find_map(|each| {
                        let instr = each.code(self.machine).1;
                        let is_copy = matches!(*instr, Instr::Copy { to, .. } if to == base);
                        each.operands[instr.operands().iter().position(|&var| is_copy || var == base)?].object()
                    })
                };
                for row in region.rows {
                    match row.and_then(object_in) {
                        Some(object) => self.cells.extend([Row::Values, Row::Keys].map(|row| Cell::Row(object, row))),
                        // On a ring, a callee's write counts only if the run makes it.
                        None => self.all_rows |= row.is_some() || !self.machine.is_tying(),
                    }
                }
            }
            Instr::Call(ref call) if steps.get(at + 1).is_none_or(|next| next.depth > step.depth) => {
                // Each argument is steady or not by itself, but the receiver decides what runs.
                (in_region || !call.dispatched || !given[0]).then_some(())?;
                frame.result = call.result;
                frames.push(Frame {
                    unsteady: given.iter().positions(|&each| each).map(Var::at).collect(),
                    ..Frame::default()
                });
            }
            // It may be a check, which throws once its condition fails.
            Instr::Foreign { .. } if given.first() == Some(&true) && step.operands[0] == Value::Int(1) => return None,
            Instr::Return(_) => {
                frames.pop();
                let caller = frames.last_mut()?;
                let result = caller.result.take();
                set(caller, result, is_unsteady);
            }
            Instr::Store { field, .. } if given[0] => _ = self.fields.insert(field),
            Instr::Store { .. } if !is_unsteady => _ = step.cell.map(|cell| self.cells.remove(&cell)),
            Instr::Store { .. } | Instr::Items { .. } if instr.target().is_none() => {
                self.cells.extend(step.cell.filter(|_| is_unsteady))
            }
            _ => set(frame, instr.target(), is_unsteady),
        }
        Some(())
    }
}
