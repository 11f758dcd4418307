//! Joins the units of all files to one program.

use std::collections::BTreeSet;

use cyclens_ir::{ClassId, Field, FieldId, FieldKind, MethodId, Program, Role, Selector, Surroundings, Type};
use rustc_hash::FxHashSet;

use crate::declare::Declarations;
use crate::lower::Unit;
use crate::syntax::Syntax;
use crate::{frameworks, neighbours};

/// The units of the models come first, and then one for each of the `sources`.
pub(crate) fn program(all: &Declarations, units: &[&Unit], sources: &[&Syntax]) -> Program {
    let (mut program, library) = (Program::default(), units.len() - sources.len());
    for unit in units {
        program.classes.extend(unit.classes.iter().map(|(&id, class)| (id, class.clone())));
        program.fields.extend(unit.fields.iter().map(|(&id, field)| (id, field.clone())));
        program.methods.extend(unit.methods.iter().map(|(&id, method)| (id, method.clone())));
    }
    for (&id, class) in units.iter().flat_map(|unit| &unit.classes) {
        class.superclass.iter().chain(&class.interfaces).for_each(|above| program.classes[above].subclasses.push(id));
    }

    let (root, container) = (all[all.object].id, all[all.container].id);
    let mut declare = |owner, name, kind| {
        program.fields.insert(FieldId::named(owner, name), Field::new(name, owner, Type::Object(root), kind));
        FieldId::named(owner, name)
    };
    let items = declare(container, "[]", FieldKind::Items);
    let (lookup, unseen) =
        (declare(root, "a map's entries", FieldKind::Step), declare(root, "unseen code", FieldKind::Step));
    program.classes[&container].fields.push(items);

    let names = |of: fn(&Unit) -> &BTreeSet<String>| units.iter().flat_map(|unit| of(unit)).collect::<FxHashSet<_>>();
    let (called, written) = (names(|unit| &unit.called), names(|unit| &unit.written));
    let garbled = program.fields.iter().filter(|(_, field)| written.contains(&field.name)).map(|(&id, _)| id);
    let reflected = units.iter().flat_map(|unit| &unit.reflected).copied().chain(garbled).collect();
    let selectors =
        units[..library].iter().flat_map(|unit| unit.methods.values()).map(|method| method.selector).collect();
    let called_back = called_back(&program, units.iter().flat_map(|unit| &unit.handed).copied().collect(), &selectors);
    let named: Vec<_> = sources.iter().copied().zip(units[library..].iter().map(|unit| unit.unchecked)).collect();
    let has_neighbours = neighbours::admit(&mut program, all, &named);
    let asked: Vec<_> = units.iter().map(|unit| &unit.managed).collect();
    let (managed, entries) = frameworks::reach(all, &program, &asked, has_neighbours);
    let guessed = names(|unit| &unit.guessed);
    for unit in units {
        for id in unit.methods.keys() {
            let method = &mut program.methods[id];
            let is_guessed =
                unit.guessed.contains(&method.name) || (method.role != Role::Private && guessed.contains(&method.name));
            method.has_unseen_callers |= method.role != Role::Abstract
                && (called_back.contains(id) || entries.contains(id) || called.contains(&method.name) || is_guessed);
        }
    }
    let own = all.all().filter(|&class| !all[class].is_library);
    let has_native_code = own.flat_map(|class| all.methods(class)).any(|method| method.node.is("native"));
    let published: FxHashSet<_> = units.iter().flat_map(|unit| &unit.published).collect();
    let is_published = |interface| program.ancestors(interface).any(|each| published.contains(&each));
    let lambdas = units.iter().flat_map(|unit| &unit.kept).filter(|kept| is_published(kept.1)).map(|kept| kept.0);
    for id in lambdas.chain(units.iter().flat_map(|unit| &unit.offered).copied()).collect::<Vec<_>>() {
        let role = &mut program.methods[&id].role;
        *role = if *role == Role::Internal { Role::Public } else { *role };
    }
    let filled = units.iter().flat_map(|unit| &unit.filled).copied().collect();
    program.surroundings = Some(Surroundings {
        root,
        foreign: all[all.foreign].id,
        globals: all[all.globals].id,
        items,
        lookup,
        unseen,
        filled,
        reflected,
        managed,
        has_neighbours,
        has_native_code,
        cycles: &crate::library::cycles::CYCLES,
        acyclic: crate::library::acyclic::sets(all),
        relations: frameworks::relations(all),
        serialisations: frameworks::serialisations(all, &asked),
        is_of_tests: sources.iter().any(|source| source.setting().source_set.is_apart()),
    });
    program
}

/// What unseen code can call on the objects that it is `handed`: their overrides of the library's methods.
fn called_back(program: &Program, mut handed: Vec<ClassId>, selectors: &FxHashSet<Selector>) -> FxHashSet<MethodId> {
    let (mut seen, mut answering, mut methods) = (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
    while let Some(class) = handed.pop() {
        if !seen.insert(class) {
            continue;
        }
        handed.extend(&program.classes[&class].subclasses);
        for ancestor in program.ancestors(class).filter(|&ancestor| answering.insert(ancestor)) {
            for (_, method) in program.classes[&ancestor].answers.iter().filter(|answer| selectors.contains(&answer.0))
            {
                methods.insert(*method);
                handed.extend(program.methods[method].result.and_then(Type::class));
            }
        }
    }
    methods
}
