//! What loops and recursions both read off their flow of values.

use std::collections::BTreeSet;

use cyclens_facts::Code;
use cyclens_facts::flow::{Cursor, Fields, Flow, variables};
use cyclens_ir::{FieldId, FieldKind, Pc, Test, Var};
use itertools::Itertools;

use super::turn::Turn;
use crate::candidate::links;
use crate::walk::Guard;

/// Whether one of `fields` is a step through code that is not followed.
pub(super) fn leaves_the_heap(code: &Code, fields: &Fields) -> bool {
    fields.iter().any(|field| code.program.fields[field].kind == FieldKind::Step)
}

/// In the order of their declaration.
pub(super) fn declared(code: &Code, fields: &Fields) -> Vec<FieldId> {
    fields.iter().copied().sorted_by_key(|field| code.program.fields.get_index_of(field)).collect()
}

/// The variables that the references tested at `exits` come from.
pub(super) fn awaited(flow: &Flow, exits: &[Pc]) -> Vec<Var> {
    let tests = exits.iter().filter_map(|pc| flow.tested.get(pc)).filter(|(test, _)| !matches!(test, Test::NonZero(_)));
    tests.flat_map(|(_, paths)| variables(paths)).map(|(var, _)| var).unique().collect()
}

/// The guards of `turn`, if no turn gets round them.
pub(super) fn guards(turn: &Turn, cursors: &[(Cursor, Vec<FieldId>)]) -> Vec<Guard> {
    let walked = links(cursors);
    let moving =
        cursors.iter().filter(|(_, fields)| !fields.is_empty()).map(|(cursor, _)| cursor.source()).collect_vec();
    let (tests, guards): (BTreeSet<Pc>, Vec<Guard>) = turn
        .guards(turn.exits(), &walked, |paths| moving.iter().any(|source| paths.contains_key(source)))
        .into_iter()
        .unzip();
    guards.into_iter().filter(|_| turn.always_passes(&tests)).sorted().dedup().collect()
}
