//! Which test took notice of a ring: one that went a new way once the ring had closed, and not by chance.

use cyclens_ir::{Access, FieldKind, Instr, Pc, Place, Test};
use rustc_hash::FxHashSet;

use crate::heap::Value;
use crate::machine::Machine;

/// What the next tests may rest on: the last thing of these that the run has read.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Clue {
    #[default]
    None,
    /// A look-up has found its item.
    Member,
    /// A field that the run itself has set.
    Mark,
    /// A collection is empty or lacks an item. A walk that runs dry was stopped by whatever kept it from adding more.
    Lack,
}

#[derive(Default)]
pub(super) struct Stops {
    ways: FxHashSet<(Place, Pc)>,
    clue: Clue,
    /// Each test, with the way that it went.
    pub tests: Vec<(Place, Pc)>,
    /// The first in the walk's own code that found an object among those visited, or a mark on it.
    pub remembers: Option<Place>,
    pub is_noticed: bool,
}

impl Stops {
    /// Before the next instruction.
    pub(super) fn read(&mut self, machine: &Machine) {
        let Instr::Load { base, field, .. } = *machine.instr() else { return };
        let written =
            machine.value(base).object().and_then(|object| machine.slot(object, field)).map(|slot| slot.written.place);
        let body = |place: Place| &machine.program().methods[&place.method].body;
        if machine.program().fields[&field].kind != FieldKind::Library
            && written.is_some_and(|place| matches!(body(place).instrs[place.pc], Instr::Store { .. }))
        {
            self.clue = Clue::Mark;
        }
    }

    /// After the instruction at `place`. `is_due_to_ring` if a ring is tied, and no fresh pick has decided it.
    pub(super) fn note(
        &mut self,
        machine: &Machine,
        (place, instr): (Place, &Instr),
        is_due_to_ring: bool,
        is_own: bool,
    ) {
        match *instr {
            Instr::Items { access: Access::Find { to, .. }, .. } => {
                self.clue = if machine.value(to) == Value::Int(-1) { Clue::Lack } else { Clue::Member }
            }
            Instr::Items { access: Access::Count { .. }, .. } => self.clue = Clue::Lack,
            // That a ring leads to an object of another class is chance.
            Instr::Branch { test: test @ (Test::Null(_) | Test::Same(..) | Test::NonZero(_)), .. } => {
                let way = (place, machine.place().pc);
                let is_new = self.ways.insert(way) && is_due_to_ring;
                if !is_new || !machine.frame().body.successors(place.pc).all(|next| self.ways.contains(&(place, next)))
                {
                    self.clue = Clue::None;
                    return;
                }
                self.is_noticed = true;
                self.remembers =
                    self.remembers.or((matches!(self.clue, Clue::Member | Clue::Mark) && is_own).then_some(place));
                let is_telling = match test {
                    Test::Null(_) => matches!(self.clue, Clue::Member | Clue::Mark),
                    Test::NonZero(_) => self.clue != Clue::Lack,
                    _ => true,
                };
                self.tests.extend(is_telling.then_some(way));
            }
            _ => {}
        }
    }
}
