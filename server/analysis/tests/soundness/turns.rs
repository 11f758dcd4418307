//! Follows the walks of a run, and holds each one that is proved to what the proof says.

use std::collections::BTreeMap;

use cyclens_analysis::{Analysis, Condition, Cursor, Verdict, Walk, WalkKind};
use cyclens_interpreter::{Machine, ObjectId, Value};
use cyclens_ir::{Instr, Pc, Program, Var};

use crate::heap::{Heap, fields};
use crate::observe::Tally;

/// One walk, from its first turn.
#[derive(Clone)]
struct Trail {
    /// The objects that there were.
    objects: usize,
    /// The cursor at the start of each turn.
    visited: Vec<Value>,
}

#[derive(Clone, Default)]
struct Activation {
    /// By the index of the walk. A callee inherits those of recursions.
    trails: BTreeMap<usize, Trail>,
    /// The conditional walks whose condition held on entry.
    licensed: Vec<usize>,
    last: Option<Pc>,
}

pub(crate) struct Turns<'a> {
    program: &'a Program,
    walks: &'a [Walk],
    stack: Vec<Activation>,
    /// What the call that is about to start hands on.
    handed_on: Activation,
}

impl<'a> Turns<'a> {
    pub(crate) fn new(program: &'a Program, analysis: &'a Analysis) -> Self {
        Self { program, walks: &analysis.walks, stack: Vec::new(), handed_on: Activation::default() }
    }

    /// Looks at the machine before each step.
    pub(crate) fn observe(&mut self, machine: &Machine, tally: &mut Tally) -> Result<(), String> {
        let (frame, walks) = (machine.frame(), self.walks);
        let own = || walks.iter().enumerate().filter(|(_, walk)| walk.method == frame.method);
        self.stack.truncate(machine.frames().len());
        if self.stack.len() < machine.frames().len() {
            let mut entered = std::mem::take(&mut self.handed_on);
            entered
                .licensed
                .extend(own().filter(|(_, walk)| self.meets_condition(walk, machine)).map(|(index, _)| index));
            self.stack.push(entered);
        }
        let activation = self.stack.last_mut().unwrap();
        let last = activation.last.replace(frame.pc);
        if matches!(machine.instr(), Instr::Call(_)) {
            self.handed_on = Activation { last: None, ..activation.clone() };
            self.handed_on.trails.retain(|&index, _| matches!(walks[index].kind, WalkKind::Recursion(_)));
            self.handed_on.licensed.retain(|&index| self.handed_on.trails.contains_key(&index));
        }
        for (index, walk) in own() {
            let (trails, cursor) = match (walk.kind, walk.cursors[0], machine.instr()) {
                (WalkKind::Loop(each), Cursor::Variable(cursor), _) if frame.body.loops[each].head == frame.pc => {
                    if !last.is_some_and(|last| frame.body.loops[each].contains(last)) {
                        activation.trails.remove(&index);
                    }
                    (&mut activation.trails, machine.value(cursor))
                }
                (WalkKind::Recursion(pc), Cursor::Argument { position, .. }, Instr::Call(call)) if pc == frame.pc => {
                    // A call on null never starts.
                    if call.dispatched && machine.value(call.args[0]) == Value::Null {
                        continue;
                    }
                    (&mut self.handed_on.trails, machine.value(call.args[position]))
                }
                _ => continue,
            };
            let trail = trails.entry(index).or_insert(Trail { objects: machine.objects().len(), visited: Vec::new() });
            let fault = trail.turn(cursor);
            if matches!(walk.verdict, Verdict::Safe { .. }) || activation.licensed.contains(&index) {
                tally.proved_turns += 1;
                fault.map_or(Ok(()), |fault| Err(format!("{fault}, in {walk:?}")))?;
            } else {
                tally.revisits += u64::from(fault.is_some());
            }
        }
        Ok(())
    }

    fn meets_condition(&self, walk: &Walk, machine: &Machine) -> bool {
        let mut heap = Heap::new(self.program, machine);
        let objects = |params: &[Var]| {
            params.iter().filter_map(|&param| machine.value(param).object()).collect::<Vec<ObjectId>>()
        };
        match &walk.verdict {
            Verdict::Conditional(Condition::Trees { params }) => heap.is_forest(&objects(params)),
            Verdict::Conditional(Condition::NoCycle { params, separate }) => {
                let followed =
                    |cycle| cycle != 0 && fields(self.program, cycle).iter().all(|field| walk.fields.contains(field));
                let acyclic = objects(params).into_iter().all(|object| !heap.cycles(object).into_iter().any(followed));
                let reached: Vec<ObjectId> =
                    objects(params).into_iter().flat_map(|object| heap.reached(object)).collect();
                acyclic && (!separate || itertools::Itertools::all_unique(&mut reached.iter()))
            }
            _ => false,
        }
    }
}

impl Trail {
    /// What a proof would rule out, if this turn does it.
    fn turn(&mut self, cursor: Value) -> Option<&'static str> {
        let fault = match cursor.object() {
            None if self.visited.last() == Some(&Value::Null) => Some("the cursor stays null"),
            Some(_) if self.visited.contains(&cursor) => Some("the cursor is on an object for the second time"),
            Some(object) if object >= self.objects => Some("the cursor is on a new object"),
            _ => None,
        };
        self.visited.push(cursor);
        fault
    }
}
