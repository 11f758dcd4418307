//! A run that hangs, as plain data.

use cyclens_interpreter::{Choice, Course, Hang, Link, Machine};
use cyclens_ir::{ClassId, FieldId, Instr, MethodId, Place};

/// One call that a user of the class makes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invocation {
    pub method: MethodId,
    /// As the user would write it.
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Start {
    Root(MethodId),
    /// The last of them hangs.
    Calls(Vec<Invocation>),
}

/// One edge of a cycle, with the object that it leaves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub class: ClassId,
    pub made_at: Place,
    pub field: FieldId,
    pub written_at: Place,
    /// If the write stores an argument, the call that passed it.
    pub call: Option<Place>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The last edge closed the cycle.
    Circles(Vec<Edge>),
    /// It keeps moving onto the objects that are made here.
    Grows(Place),
    Stalls,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub start: Start,
    /// What it takes its input and unseen code to give, up to the last that matters.
    pub choices: Vec<Choice>,
    /// The calls in progress when the walk begins, outermost first.
    pub route: Vec<Place>,
    pub ending: Ending,
    /// The caller hands in objects that it has handed in or been given before.
    pub is_tangled: bool,
}

/// At most this many choices that are 0 are kept after the last one that is not.
const ZEROS: usize = 3;

/// A route has at most this many calls, the innermost.
const ROUTE: usize = 20;

impl Witness {
    pub(crate) fn new(machine: &Machine, hang: &Hang, course: &Course, start: Start, is_tangled: bool) -> Self {
        let edge = |link: &Link| {
            let (object, place) = (&machine.objects()[link.from], link.written.place);
            let body = &machine.program().methods[&place.method].body;
            let is_passed = matches!(body.instrs[place.pc], Instr::Store { value, .. } if value.index() < body.params);
            Edge {
                class: object.class,
                made_at: object.made_at,
                field: link.field,
                written_at: place,
                call: link.written.caller.filter(|_| is_passed),
            }
        };
        let ending = match course {
            Course::Circles(links) => Ending::Circles(links.iter().map(edge).collect()),
            Course::Grows(place) => Ending::Grows(*place),
            Course::Stalls => Ending::Stalls,
        };
        let mattering = machine.choices().iter().rposition(|choice| choice.answer != 0).map_or(0, |last| last + 1);
        let choices = machine.choices().iter().copied().take(mattering + ZEROS).collect();
        let route = machine.frames()[hang.depth.saturating_sub(ROUTE + 1)..hang.depth - 1]
            .iter()
            .map(|frame| frame.place())
            .collect();
        Self { start, choices, route, ending, is_tangled }
    }
}
