//! Runs the IR.
//!
//! [`Machine`] takes one step at a time, for those who want to watch. [`run`] drives it to the end,
//! within bounds, and notices when it can have none.

mod machine;
mod repeat;

use cyclens_ir::{MethodId, Place, Program};

pub use machine::{Fault, Frame, Machine, Object, ObjectId, Slot, Value};
use repeat::Watch;
pub use repeat::{Link, Repetition};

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
    Repeats(Repetition),
    Exceeded(Place, Bound),
}

/// Runs `start`, which takes no arguments. After `input` is used up, `input()` gives 0.
pub fn run<'p>(program: &'p Program, start: MethodId, input: &'p [i64], bounds: Bounds) -> (Ending, Machine<'p>) {
    let (mut machine, mut watch) = (Machine::new(program, start, input), Watch::default());
    let ending = loop {
        let place = machine.place();
        if machine.is_finished() {
            break Ending::Finished;
        } else if let Some(repetition) = watch.observe(&mut machine) {
            break Ending::Repeats(repetition);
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
