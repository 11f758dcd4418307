//! Runs the IR.
//!
//! [`Machine`] takes one step at a time, for those who want to watch. [`run`] drives it to the end,
//! within bounds, and notices when it can have none.

mod choices;
mod cycle;
mod hang;
mod heap;
mod machine;
mod primitives;
mod repeat;

use cyclens_ir::{MethodId, Place, Program};

pub use choices::{Choice, Question};
pub use cycle::Link;
pub use hang::{Course, Hang, Lookout};
pub use heap::{Object, ObjectId, Slot, Value, Written};
pub use machine::{Fault, Frame, Machine};
use repeat::Watch;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub steps: u64,
    pub depth: usize,
    pub objects: usize,
}

impl Bounds {
    pub const DEFAULT: Self = Self { steps: 20_000_000, depth: 100_000, objects: 1_000_000 };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    Steps,
    Depth,
    Objects,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The machine holds the entry's variables.
    Finished,
    Fault(Place, Fault),
    Hangs(Hang),
    Exceeded(Place, Bound),
}

/// Runs `start`, which takes no arguments. After `input` is used up, `input()` gives 0.
pub fn run<'p>(program: &'p Program, start: MethodId, input: &[i64], bounds: Bounds) -> (Ending, Machine<'p>) {
    let (mut machine, mut watch) = (Machine::new(program, start, input), Watch::default());
    let mut lookout = Lookout::new(&|_| true);
    let ending = loop {
        let place = machine.place();
        if machine.is_finished() {
            break Ending::Finished;
        } else if let Some(hang) = watch.observe(&mut machine).or_else(|| lookout.observe(&machine)) {
            break Ending::Hangs(hang);
        } else if machine.steps() >= bounds.steps {
            break Ending::Exceeded(place, Bound::Steps);
        } else if let Err(fault) = machine.step() {
            break Ending::Fault(place, fault);
        } else if machine.frames().len() > bounds.depth {
            break Ending::Exceeded(place, Bound::Depth);
        } else if machine.objects().len() > bounds.objects {
            break Ending::Exceeded(place, Bound::Objects);
        }
    };
    (ending, machine)
}
