//! Whether a walk changes the links that it follows.

use cyclens_facts::Facts;
use cyclens_facts::budgets::READING_METHODS;
use cyclens_facts::escape::OwnRows;
use cyclens_ir::{Behaviour, FieldId, Instr, MethodId, Place, Type};
use rustc_hash::FxHashSet;

use crate::candidate::Candidate;
use crate::case::Adds;

/// Whether `walk` may add an edge over one of `links` to an object that it did not make.
pub(super) fn adds_links(facts: &Facts, walk: &Candidate, links: &[FieldId]) -> Adds {
    let (code, program) = (&facts.code, &facts.code.program);
    let (items, all) = (links.iter().copied().find(|&link| code.is_items(link)), program.surroundings.as_ref());
    let owners = || links.iter().filter(|&&link| Some(link) != items).map(|link| program.fields[link].owner);
    let hidden = owners().flat_map(|owner| program.descendants(owner)).filter(|_| items.is_some());
    let above: FxHashSet<_> = hidden.flat_map(|class| facts.possible_ancestors(class)).collect();
    let may_link = |ty: Type| {
        let is_kin = |class, owner| program.is_subclass(class, owner) || program.is_subclass(owner, class);
        ty.class().is_some_and(|class| {
            all.is_some_and(|all| class == all.foreign)
                || above.contains(&class)
                || owners().chain(items.map(|items| program.fields[&items].owner)).any(|owner| is_kin(class, owner))
        })
    };
    let writing = |&link: &FieldId| match Some(link) == items {
        true => facts.effects.filling(may_link),
        false => facts.effects.writing(link),
    };
    let writing: Vec<_> = links.iter().map(writing).collect();
    let has_rows = items.is_some();
    let by_unseen = writing.iter().any(|each| code.calls.is_in(each, None))
        || (has_rows && all.iter().flat_map(|all| &all.filled).any(|&class| may_link(Type::Object(class))));
    let adds = |method: MethodId, instr: &Instr| match *instr {
        Instr::Store { field, value, .. } => links.contains(&field) && code.body(method).local(value).ty != Type::Null,
        // No link leads to a collection that a loop's method keeps to itself.
        Instr::Items { base, access, .. } => {
            has_rows
                && access.stored().is_some_and(|value| may_link(code.body(method).local(value).ty))
                && !(walk.calls.is_empty() && OwnRows::of(facts, method, base).is_some())
        }
        Instr::Foreign { .. } => by_unseen,
        Instr::Call(ref call) => {
            let targets = code.dispatch.of_call(method, call);
            let is_scanned = |callee: &&MethodId| !walk.calls.is_empty() && walk.group.binary_search(callee).is_ok();
            (targets.unseen && by_unseen)
                || targets
                    .methods
                    .iter()
                    .filter(|callee| !is_scanned(callee))
                    .any(|callee| writing.iter().any(|each| code.calls.is_in(each, Some(*callee))))
        }
        _ => false,
    };
    let writers = || links.iter().filter(|&&link| Some(link) != items).flat_map(|&link| facts.effects.writers(link));
    let is_near = |callee: MethodId| {
        let near = [callee].into_iter().chain(code.calls.callees(callee));
        near.into_iter().any(|near| writers().any(|writer| writer.method == near && !writer.on_new))
    };
    let by = |Place { method, pc }| match &code.body(method).instrs[pc] {
        instr if !adds(method, instr) => Adds::Nothing,
        Instr::Call(call) if code.targets(method, call).into_iter().any(is_near) => Adds::InCalls,
        Instr::Call(_) | Instr::Foreign { .. } => Adds::FarAway,
        _ => Adds::Itself,
    };
    walk.turning(code).into_iter().map(by).max().unwrap_or(Adds::Nothing)
}

/// Whether all the unseen code that a turn may run is known to change nothing.
pub(super) fn only_reads_platform(facts: &Facts, walk: &Candidate) -> bool {
    let (code, mut callees, mut next) = (&facts.code, Vec::new(), 0);
    let reads = |Place { method, pc }, callees: &mut Vec<MethodId>| match &code.body(method).instrs[pc] {
        Instr::Foreign { callee, args, .. } => {
            callee.behaviour == Behaviour::Stable && (callee.row.is_some() || args.is_empty())
        }
        Instr::Call(call) => code.known_targets(method, pc, call).is_some_and(|targets| {
            targets.into_iter().for_each(|each| callees.extend((!callees.contains(&each)).then_some(each)));
            callees.len() <= READING_METHODS
        }),
        instr => *instr != Instr::Unseen,
    };
    let mut holds = walk.turning(code).into_iter().all(|place| reads(place, &mut callees));
    while let Some(&method) = callees.get(next).filter(|_| holds) {
        holds = (0..code.body(method).instrs.len()).all(|pc| reads(Place { method, pc }, &mut callees));
        next += 1;
    }
    holds
}
