//! How the code sets one field, as far as that can close a ring.

use std::sync::Arc;

use cyclens_ir::{Access, FieldId, Instr, MethodId, Place, Role, Row, Type, Var};
use itertools::Itertools;

use super::edges::Method;
use super::{Source, is_map};
use crate::budgets::ORIGIN_METHODS;
use crate::facts::Facts;
use crate::link::Link;

pub fn link(facts: &Facts, field: FieldId) -> Arc<Link> {
    let known = facts.links.get(&field).map(|known| known.clone());
    known.unwrap_or_else(|| {
        let is_own = !facts.code.program.classes[&facts.code.program.fields[&field].owner].is_platform;
        let link = Arc::new(if is_own { Link::of(facts, field) } else { Link::default() });
        facts.links.entry(field).or_insert(link).clone()
    })
}

/// `start`, and their callers up to `depth` calls away.
pub(super) fn with_callers(facts: &Facts, start: impl Iterator<Item = MethodId>, depth: usize) -> Vec<MethodId> {
    let mut found = start.sorted().dedup().take(ORIGIN_METHODS).collect_vec();
    for _ in 0..depth {
        let callers = found.iter().flat_map(|&method| facts.code.calls.callers(method).sorted());
        found = found.iter().copied().chain(callers).unique().take(ORIGIN_METHODS).collect();
    }
    found
}

impl Link {
    /// What may make `field` lead back to an object that leads to it.
    pub fn source(&self, field: FieldId) -> Option<Source> {
        let resolved = self.resolved_at.map(|place| Source::Resolved(field, place));
        resolved.or(self.filled_at.map(|place| Source::Placeholder(field, place)))
    }

    fn of(facts: &Facts, field: FieldId) -> Self {
        let declared = facts.surroundings().relations.iter().filter(|pair| pair[0] == field);
        let mut link = Self { inverses: declared.map(|pair| (pair[1], None)).collect(), ..Self::default() };
        let writers = facts.effects.writers(field).iter().map(|writer| writer.method);
        for id in with_callers(facts, writers.chain(facts.effects.users(field).iter().copied()), 2) {
            let method = Method::new(facts, id);
            let edges = method.edges(2);
            for edge in edges.iter().filter(|edge| edge.field == field && edge.from != edge.to) {
                let (place, back) = (
                    Place { method: id, pc: edge.pc },
                    edges.iter().filter(|back| (back.from, back.to) == (edge.to, edge.from)),
                );
                let back =
                    back.filter(|back| method.go_together(edge.pc, back.pc) && !is_tagged(facts, [field, back.field]));
                link.inverses.extend(back.map(|back| (back.field, Some(place))));
                let found = method.looked_up(facts.code.program.fields[&field].owner, 1);
                link.resolved_at =
                    link.resolved_at.or((found[edge.from.index()] && found[edge.to.index()]).then_some(place));
            }
        }
        Self {
            inverses: link.inverses.into_iter().unique_by(|inverse| inverse.0).collect(),
            resolved_at: link.resolved_at.or_else(|| forward_reference(facts, field)),
            filled_at: placeholder(facts, field),
            keyed_at: facts.effects.users(field).iter().find_map(|&method| links_keys(facts, method, field)),
        }
    }
}

/// Whether a flag may say what two links of one class mean, as in a threaded tree. Made-up objects would not keep it right.
fn is_tagged(facts: &Facts, links: [FieldId; 2]) -> bool {
    let program = &facts.code.program;
    let class = program.fields[&links[0]].owner;
    let tests_flag = |pair: &[Instr]| match *pair {
        [Instr::Load { to, field, .. }, ref test @ Instr::Branch { .. }] => {
            program.fields[&field].owner == class
                && program.fields[&field].ty == Type::Int
                && test.operands()[..] == [to]
        }
        _ => false,
    };
    let loads_link = |instr: &Instr| matches!(instr, Instr::Load { field, .. } if links.contains(field));
    let mut bodies = program.classes[&class].methods.iter().map(|&method| &facts.code.body(method).instrs);
    links.iter().all(|link| program.fields[link].owner == class && program.fields[link].ty == Type::Object(class))
        && bodies.any(|instrs| instrs.iter().any(loads_link) && instrs.windows(2).any(tests_flag))
}

/// Whether the object that has `field` passes for one of the field's own type, as a reference does for its target.
fn is_stand_in(facts: &Facts, field: FieldId) -> bool {
    let (program, declared) = (&facts.code.program, &facts.code.program.fields[&field]);
    let is_above = |class| class != declared.owner && program.is_subclass(declared.owner, class);
    declared.ty.class().is_some_and(|class| is_above(class) && !program.classes[&class].is_platform)
}

/// A reader keeps objects by their ids, and sets `field` later. So what it sets may mention the object itself.
fn forward_reference(facts: &Facts, field: FieldId) -> Option<Place> {
    let (program, owner) = (&facts.code.program, facts.code.program.fields[&field].owner);
    let is_reader = |method: MethodId| {
        let name = program.methods[&method].owner.map_or("", |class| &program.classes[&class].name);
        ["Parser", "Reader", "Loader", "Decoder", "Deserializer"].iter().any(|end| name.ends_with(end))
            || (is_stand_in(facts, field)
                && ["parse", "read", "load", "decode", "dereference"]
                    .iter()
                    .any(|verb| program.methods[&method].name.starts_with(verb)))
    };
    let late = facts.effects.writers(field).iter().filter(|writer| !writer.on_new && writer.value.class().is_some());
    let method = late.map(|writer| writer.method).find(|&method| {
        let callees = facts.code.body(method).calls().map(|(_, call)| call.callee);
        facts.code.calls.callers(method).chain(callees).chain([method]).any(is_reader)
    })?;
    program.fields.values().find(|pool| pool.element == Some(owner) && is_map(facts, pool.ty))?;
    let is_store = |instr: &Instr| matches!(*instr, Instr::Store { field: own, .. } if own == field);
    Some(Place { method, pc: facts.code.body(method).instrs.iter().position(is_store)? })
}

/// The target of a stand-in is set once, and after the constructor. The only reason to
/// wait is that the object for it is still being built, around this one.
fn placeholder(facts: &Facts, field: FieldId) -> Option<Place> {
    let writers = facts.effects.writers(field).iter().filter(|writer| writer.value.class().is_some());
    let writer = writers.exactly_one().ok().filter(|writer| !writer.on_new && is_stand_in(facts, field))?;
    let instrs = &facts.code.body(writer.method).instrs;
    let pc = instrs.iter().position(|instr| matches!(*instr, Instr::Store { field: own, .. } if own == field))?;
    let is_tested = instrs[..pc].iter().any(|instr| matches!(*instr, Instr::Load { field: own, .. } if own == field));
    (is_tested && instrs[..pc].iter().any(|instr| matches!(instr, Instr::Throw(_))))
        .then_some(Place { method: writer.method, pc })
}

fn links_keys(facts: &Facts, id: MethodId, map: FieldId) -> Option<Place> {
    let (program, method) = (&facts.code.program, Method::new(facts, id));
    let declared = Some(&program.methods[&id]).filter(|declared| declared.role != Role::Private)?;
    let is_on_map = |base| method.holder(base, 0).is_some_and(|holder| holder.1 == map);
    let inserted = |wanted: Row| {
        method.body.instrs.iter().enumerate().find_map(|(pc, instr)| match *instr {
            Instr::Items { base, row, access: Access::Insert { value, .. } } if row == wanted && is_on_map(base) => {
                Some((pc, value))
            }
            _ => None,
        })
    };
    let ((pc, key), (_, value)) = (inserted(Row::Keys)?, inserted(Row::Values)?);
    let is_name = |class| program.classes[&class].is_value || class == facts.surroundings().foreign;
    let params =
        || (usize::from(declared.has_receiver)..method.body.params - 1).map(Var::at).map(|param| method.made_of(param));
    params().find(|made| made[key.index()] && method.body.local(key).ty.class().is_some_and(is_name))?;
    let target = params().find(|made| made[value.index()] && !made[key.index()])?;
    // A look at where the new value leads may refuse a ring.
    let readers = with_callers(facts, facts.effects.users(map).iter().copied(), 2);
    let looks = |instr: &Instr| match *instr {
        Instr::Items { base, access: Access::Find { value, .. }, .. } => is_on_map(base) && target[value.index()],
        Instr::Call(ref call) => readers.contains(&call.callee) && call.args.iter().any(|arg| target[arg.index()]),
        _ => false,
    };
    (!method.body.instrs.iter().any(looks)).then_some(Place { method: id, pc })
}
