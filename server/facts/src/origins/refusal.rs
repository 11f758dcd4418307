//! Whether a writer refuses rings: before it sets a link, it climbs along that link, and may throw.

use cyclens_ir::{Body, FieldId, Instr, MethodId, Place};
use rayon::prelude::*;

use super::links::with_callers;
use super::{Hop, Origin, Source};
use crate::dataflow::spread;
use crate::facts::Facts;

/// The calls by which a change goes to a repository.
const SAVING: [&str; 5] = ["save", "update", "insert", "persist", "merge"];

fn callee_name<'f>(facts: &'f Facts, instr: &'f Instr) -> &'f str {
    match instr {
        Instr::Call(call) => &facts.code.program.methods[&call.callee].name,
        Instr::Foreign { callee, .. } => &callee.name,
        _ => "",
    }
}

/// Whether `instr` loads one of `fields`, itself or as a getter.
fn reads(facts: &Facts, instr: &Instr, fields: &[FieldId]) -> bool {
    let own = if let Instr::Call(call) = instr { facts.code.body(call.callee).instrs.get(1) } else { Some(instr) };
    matches!(own, Some(Instr::Load { field, .. }) if fields.contains(field))
}

/// Whether what `step` reads is the next object that it reads from, in a loop or in a call of `method` itself.
fn feeds_itself(body: &Body, method: MethodId, step: &Instr) -> bool {
    let moved = spread(body, step.target(), |instr, moved| match *instr {
        Instr::Copy { to, from } if moved[from.index()] => vec![to],
        _ => Vec::new(),
    });
    let passed = body.calls().filter(|each| each.1.callee == method).flat_map(|each| each.1.args.iter().copied());
    passed.chain(step.operands().first().copied()).any(|var| moved[var.index()])
}

/// A test for `id == parentId` alone is no climb, and so refuses nothing.
pub fn is_refused(facts: &Facts, ring: &[Hop], origin: &Origin) -> bool {
    let (code, program) = (&facts.code, &facts.code.program);
    let source = match origin {
        Origin::Input(source) if !matches!(source, Source::Placeholder(..)) => source,
        _ => return false,
    };
    let own = ring.iter().filter_map(Hop::field);
    // A walk down takes each child's `id`, but the link is its `parentId`.
    let siblings = own.clone().flat_map(|field| program.fields_of(program.fields[&field].owner));
    let is_up = |field: &FieldId| {
        program.fields[field].name.to_lowercase().contains("parent") || program.fields[field].name == "pid"
    };
    let links: Vec<_> = own.filter(|field| program.fields[field].name != "id").chain(siblings.filter(is_up)).collect();
    let follows = |instr: &Instr| {
        matches!(source, Source::Query(name) if name.contains("Parent") && callee_name(facts, instr) == &**name)
            || reads(facts, instr, &links)
    };
    let climbs = |&method: &MethodId| {
        let body = code.body(method);
        let repeats = |pc| body.loops.iter().any(|each| each.contains(pc)) || code.calls.recurses(method);
        let is_step = |instr: &Instr| !matches!(source, Source::Resolved(..)) || feeds_itself(body, method, instr);
        body.instrs.iter().enumerate().any(|(pc, instr)| follows(instr) && repeats(pc) && is_step(instr))
    };
    let writes = |instr: &Instr| {
        let sets = |instr: &Instr| matches!(instr, Instr::Store { field, .. } if links.contains(field));
        sets(instr)
            || SAVING.iter().any(|verb| callee_name(facts, instr).starts_with(verb))
            || matches!(instr, Instr::Call(call) if code.body(call.callee).instrs.get(1).is_some_and(sets))
    };
    let throws = |instr: &Instr| {
        matches!(instr, Instr::Throw(_)) || ["isTrue", "isFalse", "checkArgument"].contains(&callee_name(facts, instr))
    };
    // A reader can refuse a ring only where it resolves the link. Stored data may be checked anywhere.
    let near = |place: Place| {
        let callers = with_callers(facts, [place.method].into_iter(), 1);
        callers
            .iter()
            .flat_map(|&method| code.body(method).calls().map(|(_, call)| call.callee).chain([method]))
            .collect()
    };
    let near: Option<Vec<_>> = if let Source::Resolved(_, place) = *source { Some(near(place)) } else { None };
    near.as_ref().unwrap_or(&code.calls.methods).par_iter().filter(|method| climbs(method)).any(|&climber| {
        let has = |depth, wanted: &dyn Fn(&Instr) -> bool| {
            with_callers(facts, [climber].into_iter(), depth)
                .into_iter()
                .any(|method| code.body(method).instrs.iter().any(wanted))
        };
        has(1, &throws) && has(2, &writes)
    })
}
