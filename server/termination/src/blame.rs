//! Who sets the links of a walk: which writes can be to blame for a cycle, and who must keep a condition.

use cyclens_facts::dataflow::spread;
use cyclens_facts::{Code, Facts};
use cyclens_ir::{Body, ClassId, FieldId, FieldKind, Instr, MethodId, Pc, Place, Program, Role, Type, Var};
use itertools::Itertools;

use crate::candidate::Candidate;
use crate::case::{Answer, Case, Finding};
use crate::walk::Writer;

/// The instructions of `method` that put an item into a row which it has loaded from `field`.
pub(crate) fn fills(code: &Code, method: MethodId, field: FieldId) -> impl Iterator<Item = Pc> {
    let body = code.body(method);
    let rows = spread(body, [], |instr, rows| match *instr {
        Instr::Load { to, field: own, .. } if own == field => vec![to],
        Instr::Copy { to, from } if rows[from.index()] => vec![to],
        _ => Vec::new(),
    });
    body.instrs.iter().positions(move |instr| {
        matches!(*instr, Instr::Items { base, access, .. } if rows[base.index()] && access.stored().is_some())
    })
}

/// The links of `walk` that the program declares.
fn declared(facts: &Facts, walk: &Candidate) -> Vec<FieldId> {
    let kind = |link: &FieldId| facts.code.program.fields[link].kind;
    walk.followed().into_iter().filter(|link| matches!(kind(link), FieldKind::Open | FieldKind::Sealed)).collect()
}

/// Whether the instruction at `write` can have to do with the links of `walk`.
///
/// To the formulas the items of all collections are one link, and so are the fields that share a letter. This only
/// chooses what a user is told: a walk that loses all its closing writes is still not proved.
pub(crate) fn concerns(facts: &Facts, walk: &Candidate, write: Place) -> bool {
    let (program, body, followed) = (&facts.code.program, facts.code.body(write.method), walk.followed());
    let links = declared(facts, walk);
    let owners = links.iter().map(|link| program.fields[link].owner).collect_vec();
    let nest = |class: ClassId| program.classes[&class].nest;
    let is_near = program.methods[&write.method].owner.is_some_and(|own| {
        owners.iter().chain(&program.methods[&walk.method].owner).any(|&other| nest(other) == nest(own))
    });
    let is_node = |var: Var| {
        body.local(var).ty.class().is_some_and(|class| owners.iter().any(|&owner| program.is_subclass(class, owner)))
    };
    let uses_link = links.iter().any(|&link| facts.effects.users(link).contains(&write.method));
    let is_related = links.is_empty() || is_near || uses_link || body.vars().any(is_node);
    match body.instrs[write.pc] {
        Instr::Store { base, field, .. } => followed.contains(&field) && !is_copy(program, body, base),
        Instr::Items { .. } => {
            is_related && (walk.hints.worklist.is_some() || followed.contains(&facts.surroundings().items))
        }
        _ => is_related,
    }
}

/// Whether `var` holds what `clone` has just made. Nothing leads to that, so it may take any link.
fn is_copy(program: &Program, body: &Body, var: Var) -> bool {
    let is_copy = |instr: &Instr| matches!(instr, Instr::Null { .. }) || program.cloned_by(instr).is_some();
    origins(body, var).into_iter().all(|each| each.is_some_and(is_copy))
}

/// The instructions that give `var` its value, behind any copies. `None` stands for a parameter.
fn origins(body: &Body, var: Var) -> Vec<Option<&Instr>> {
    let copied = spread(body, [var], |instr, copied| match *instr {
        Instr::Copy { to, from } if copied[to.index()] => vec![from],
        _ => Vec::new(),
    });
    let sets =
        |instr: &&Instr| !matches!(instr, Instr::Copy { .. }) && instr.target().is_some_and(|to| copied[to.index()]);
    body.instrs
        .iter()
        .filter(sets)
        .map(Some)
        .chain(copied.ones().any(|var| var < body.params).then_some(None))
        .collect()
}

/// The writes that may give `link` an object: stores, and additions to the row that it holds.
fn writes(facts: &Facts, link: FieldId) -> Vec<Place> {
    let (code, places) = (&facts.code, |method| move |pc| Place { method, pc });
    let writers = facts.effects.writers(link).iter().filter(|writer| writer.value != Type::Null);
    let stores = writers.map(|writer| writer.method).unique().flat_map(|method| {
        let is_store = move |instr: &Instr| matches!(*instr, Instr::Store { field, .. } if field == link);
        code.body(method).instrs.iter().positions(is_store).map(places(method))
    });
    let added = facts.effects.users(link).iter().flat_map(|&user| fills(code, user, link).map(places(user)));
    stores.chain(added).collect()
}

/// What `write` has to do with a cycle over `link`, with a rank that is lower for a likelier cause.
fn suspect(facts: &Facts, in_library: bool, link: FieldId, write: Place) -> Option<(u8, Writer)> {
    let (program, body) = (&facts.code.program, facts.code.body(write.method));
    let (base, value, is_whole_row) = match body.instrs[write.pc] {
        Instr::Store { base, value, .. } => {
            (base, value, program.fields[&link].ty.class().is_some_and(|class| program.has_rows(class)))
        }
        Instr::Items { base, access, .. } => (base, access.stored()?, false),
        _ => return None,
    };
    let (method, values) = (&program.methods[&write.method], origins(body, value));
    // A constructor links an object that nothing leads to yet. But a row that it is handed may be filled later.
    let is_old = (!method.is_constructor || is_whole_row)
        && origins(body, base).iter().any(|each| matches!(each, None | Some(Instr::Load { .. })));
    let is_given = values.contains(&None) && !(method.has_receiver && value == Var(0));
    if in_library && method.role == Role::Public && is_given && is_old {
        return Some((0, Writer::Setter(link, write.method)));
    }
    let is_fresh = values.iter().all(|each| matches!(each, Some(Instr::New { .. } | Instr::Null { .. })));
    (!is_fresh).then_some((if is_old { 1 } else { 2 }, Writer::Write(link, write)))
}

/// The likeliest of the writes of `method` to close a cycle over `links`.
pub(crate) fn write_in(facts: &Facts, links: &[FieldId], method: MethodId) -> Option<Writer> {
    let writes = links.iter().flat_map(|&link| writes(facts, link).into_iter().map(move |write| (link, write)));
    let suspects = writes.filter(|each| each.1.method == method).filter_map(|(link, write)| {
        Some((suspect(facts, false, link, write)?.0, write.pc, Writer::Write(link, write)))
    });
    suspects.min_by_key(|each| (each.0, each.1)).map(|each| each.2)
}

/// Who is the likeliest to break the condition that the links of a walk have no cycle.
pub(crate) fn likeliest(facts: &Facts, case: &Case) -> Option<Finding> {
    let in_library = facts.entries.is_library(case.walk.method);
    let is_open = |&link: &FieldId| {
        let field = &facts.code.program.fields[&link];
        matches!(field.kind, FieldKind::Open | FieldKind::Library)
            && !field.is_final
            && !facts.is_sealed(link, in_library)
            && !facts.surroundings().is_written_unseen(link)
    };
    let suspects =
        |link| writes(facts, link).into_iter().filter_map(move |write| suspect(facts, in_library, link, write));
    let own =
        || declared(facts, &case.walk).into_iter().flat_map(suspects).min_by_key(|each| each.0).map(|each| each.1);
    let (links, managed) = (case.walk.followed(), &facts.surroundings().managed);
    let by_framework = || links.iter().copied().find(|link| managed.contains_key(link)).map(Writer::Framework);
    let by_users = links.iter().copied().find(is_open).map(Writer::Anyone);
    Some((Answer::Writer(by_users.or_else(by_framework).or_else(own)?), Vec::new()))
}
