//! What the instructions of one method tell, before any flow is followed.

use std::sync::Arc;

use cyclens_ir::{Body, ClassId, FieldId, Instr, Method, MethodId, Type, Var};
use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::code::Code;
use crate::dispatch::Targets;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Writer {
    pub method: MethodId,
    pub value: Type,
    /// It writes only to an object that was made in the same call.
    pub on_new: bool,
}

#[derive(Default)]
pub(super) struct Scan {
    pub stores: Vec<(FieldId, Writer)>,
    /// The fields with rows that it loads or stores.
    pub used: Vec<FieldId>,
    pub wide: Vec<Arc<Targets>>,
    pub calls_out: bool,
    pub made: Vec<ClassId>,
    /// The classes that must be initialised for it to run.
    pub loaded: Vec<ClassId>,
}

/// The variables of `start`, and all that `step` adds to them at some instruction.
pub(super) fn spread(
    body: &Body,
    start: impl IntoIterator<Item = Var>,
    step: impl Fn(&Instr, &FixedBitSet) -> Vec<Var>,
) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(body.locals.len());
    set.extend(start.into_iter().map(Var::index));
    while body
        .instrs
        .iter()
        .fold(false, |grew, instr| step(instr, &set).into_iter().fold(grew, |grew, var| grew | !set.put(var.index())))
    {
    }
    set
}

/// The variables that only ever hold an object that this call of the method makes.
fn new_objects(method: &Method) -> FixedBitSet {
    let body: &Body = &method.body;
    let given = body.vars().take(body.params).skip(method.is_constructor.into());
    let caught = body.handlers.iter().filter_map(|each| Some(each.1?.caught));
    let made = |instr: &&Instr| matches!(instr, Instr::New { .. } | Instr::Null { .. } | Instr::Copy { .. });
    let others = body.instrs.iter().filter(|instr| !made(instr)).filter_map(Instr::target);
    let mut old = spread(body, given.chain(caught).chain(others), |instr, old| match *instr {
        Instr::Copy { to, from } if old[from.index()] && !old[to.index()] => vec![to],
        _ => Vec::new(),
    });
    old.toggle_range(..);
    old
}

impl Scan {
    pub(super) fn new(code: &Code, items: FieldId, with_rows: &FxHashSet<FieldId>, id: MethodId) -> Self {
        let (method, mut scan) = (&code.program.methods[&id], Self::default());
        let (body, new) = (&method.body, new_objects(method));
        let writer =
            |base: Var, value: Var| Writer { method: id, value: body.local(value).ty, on_new: new[base.index()] };
        for instr in &body.instrs {
            match *instr {
                Instr::Store { base, field, value } if body.is_reference(value) => {
                    scan.stores.push((field, writer(base, value)))
                }
                Instr::Items { base, access, .. } => {
                    scan.stores.extend(access.stored().map(|value| (items, writer(base, value))))
                }
                Instr::Call(ref call) => {
                    let targets = code.dispatch.of_call(id, call);
                    scan.calls_out |= targets.unseen;
                    scan.wide.extend(targets.is_wide.then_some(targets));
                }
                Instr::Foreign { .. } | Instr::Unseen => scan.calls_out = true,
                Instr::New { class, .. } => scan.made.push(class),
                _ => {}
            }
        }
        let fields = body.instrs.iter().filter_map(|instr| {
            if let Instr::Load { field, .. } | Instr::Store { field, .. } = *instr { Some(field) } else { None }
        });
        scan.used = fields.filter(|field| with_rows.contains(field)).unique().collect();
        scan.stores = scan.stores.into_iter().unique().collect();
        scan.loaded =
            body.instrs.iter().filter_map(|instr| code.program.class_used_by(instr)).sorted().dedup().collect();
        scan
    }
}
