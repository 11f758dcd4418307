//! Puts together what all files ask of frameworks.

use std::collections::BTreeMap;
use std::sync::Arc;

use cyclens_ir::{FieldId, FieldKind, Instr, MethodId, Program, Type};
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Managed, SERVICE_LOADER, named_types, reflection, scan};
use crate::declare::{ClassRef, Declarations, FieldDecl, MethodDecl};

type Filled = BTreeMap<FieldId, Arc<str>>;

/// No mapper, stream or database fills the others. A record is made by its constructor.
pub(super) fn holds_data(field: &FieldDecl) -> bool {
    !field.is_static && !field.node.is("transient") && field.node.kind() == "field_declaration"
}

fn is_property(method: &MethodDecl) -> bool {
    let starts = |verbs: &[&str]| verbs.iter().any(|verb| method.name.starts_with(verb));
    method.is_constructor() || (method.params.len() == 1 && starts(&["set", "with", "valueOf", "fromString"]))
}

/// The classes that are passed to one of the `callees`, or to a method that passes its class on to one, such as a
/// project's `Json.parse(text, type)`. Each comes with the name of what it is passed to.
fn passed_to<'f>(files: &[&'f Managed], mut callees: Vec<&'f str>) -> Vec<&'f (ClassRef, String)> {
    let callers =
        files.iter().flat_map(|file| &file.relays).map(|(caller, callee)| (&**callee, &**caller)).into_group_map();
    let mut found = FxHashSet::default();
    while let Some(name) = callees.pop() {
        if found.insert(name) {
            callees.extend(callers.get(name).into_iter().flatten());
        }
    }
    files.iter().flat_map(|file| &file.passed).filter(|each| found.contains(&*each.1)).collect()
}

/// The classes that a service loader may make.
fn providers(all: &Declarations, files: &[&Managed]) -> Vec<ClassRef> {
    let services = passed_to(files, vec![SERVICE_LOADER]).into_iter().map(|each| each.0);
    let services: FxHashSet<_> = services.filter(|&class| !all[class].is_library).collect();
    let provides = |&class: &ClassRef| all.ancestors(class).iter().any(|each| services.contains(each));
    all.all().take_while(|_| !services.is_empty()).filter(provides).collect()
}

/// The classes whose objects are made from data, each with the cause.
fn made_classes(all: &Declarations, files: &[&Managed]) -> Vec<(ClassRef, Arc<str>)> {
    // A mapper fills a `Map` through `put`, also where the sources of the platform are at hand.
    let is_own = |class: ClassRef| !all[class].is_library && !all[class].package.starts_with("java.");
    let own = all.all().filter(|&class| is_own(class));
    let below = own.flat_map(|class| all.ancestors(class).iter().map(move |&above| (above, class))).into_group_map();
    let below = |class| below.get(&class).into_iter().flatten().copied();
    let classes = |written, by: &Arc<str>| {
        named_types(all, written).iter().filter_map(|ty| Some((ty.class()?, by.clone()))).collect_vec()
    };
    // `Dept` for `class Depts extends Crud<Dept>`.
    let arguments = |class: ClassRef, by: &Arc<str>| {
        let lists = all[class]
            .node
            .children()
            .filter(|part| matches!(part.kind(), "superclass" | "super_interfaces" | "extends_interfaces"));
        let lists = lists.flat_map(|list| list.descendants()).filter(|node| node.kind() == "type_arguments");
        lists.flat_map(|list| classes(Some(list), by)).collect_vec()
    };
    let roots = |is_guess: bool| {
        let data = files.iter().map(|file| if is_guess { &file.suspected } else { &file.made });
        let binders = data.clone().flat_map(|data| &data.binders).map(String::as_str);
        let binders = binders.chain(scan::BINDERS.split(' ').filter(|_| !is_guess)).collect();
        let passed = passed_to(files, binders).into_iter().map(|(class, callee)| (*class, Arc::from(&**callee)));
        let generic = data.clone().flat_map(|data| &data.generic);
        let given = generic.flat_map(|(class, by)| below(*class).flat_map(|each| arguments(each, by)));
        let named = data.flat_map(|data| data.classes.iter().cloned());
        passed.chain(named).chain(given).map(|root| (root, is_guess)).collect_vec()
    };
    let (mut named, mut seen, mut made) = (FxHashSet::default(), FxHashSet::default(), Vec::new());
    // The known are taken first, so that a guess hides nothing of theirs.
    let mut pending = [roots(true), roots(false)].concat();
    while let Some(((class, by), is_guess)) = pending.pop() {
        // Of the library's, only `Serializable` is ever made itself, by a stream.
        let is_new = (is_own(class) || (all.is_marker(class) && by.contains("Object"))) && named.insert(class);
        // The data may name a subclass, whose objects also have the fields of its other ancestors.
        let is_streamed = &*by == "readObject";
        let can_be_made = |each| {
            !is_streamed
                || all.is_open(each)
                || all.ancestors(each).iter().any(|&above| all[above].name == "Serializable")
        };
        let having =
            below(class).filter(|&each| is_new && can_be_made(each)).flat_map(|each| all.ancestors(each)).copied();
        for class in
            having.filter(|&each| is_own(each) && all[each].node.kind() != "enum_declaration" && seen.insert(each))
        {
            let fields = all.fields(class).iter().filter(|field| !field.is_static && !field.node.is("transient"));
            let held = fields.flat_map(|field| classes(field.node.get("type"), &by)).chain(arguments(class, &by));
            // It takes a mapper to choose a class for an interface. Past one, a guess would spread to all services.
            pending.extend(held.filter(|each| !(is_guess && all[each.0].is_interface())).map(|each| (each, is_guess)));
            made.push((class, by.clone()));
        }
    }
    made
}

/// The links that no code sets, in classes whose objects other code makes. Nothing but a framework can mean them.
fn unset_links(program: &Program, has_neighbours: bool) -> impl Iterator<Item = FieldId> {
    let bodies: Vec<_> = program.methods.values().map(|method| &method.body).collect();
    let scan = |body: &&Arc<cyclens_ir::Body>| {
        let acts = body.instrs.iter().filter_map(|instr| match *instr {
            Instr::New { class, .. } => Some(itertools::Either::Left(class)),
            Instr::Store { field, value, .. } if body.local(value).ty != Type::Null => {
                Some(itertools::Either::Right(field))
            }
            _ => None,
        });
        acts.collect_vec()
    };
    let (made, stored): (FxHashSet<_>, FxHashSet<_>) =
        bodies.par_iter().flat_map_iter(scan).collect::<Vec<_>>().into_iter().partition_map(|act| act);
    let unset = program.fields.iter().filter(move |(id, field)| {
        field.kind == FieldKind::Sealed
            && !field.is_static
            && field.ty.class().is_some()
            && !stored.contains(*id)
            && (has_neighbours || !program.descendants(field.owner).iter().any(|class| made.contains(class)))
    });
    unset.map(|each| *each.0)
}

/// The private methods that a look-up of `name` in the file of `seeker` may find. Their file shares its package, or one
/// of the two names a class of the other.
fn found_by(all: &Declarations, seeker: ClassRef, name: &str) -> Vec<MethodId> {
    let names = |one: ClassRef, other: ClassRef| {
        let text = all[one].node.syntax.root().text();
        all.file(all[other].node)
            .classes
            .iter()
            .map(|&each| &*all[each].name)
            .any(|name| !name.is_empty() && text.contains(name))
    };
    let is_related =
        |&&class: &&ClassRef| all[class].package == all[seeker].package || names(class, seeker) || names(seeker, class);
    let private = |class: &ClassRef| all.methods_named(*class, name).iter().filter(|method| method.is_private);
    all.declaring(name)
        .iter()
        .filter(|class| private(class).next().is_some())
        .filter(is_related)
        .flat_map(private)
        .map(|method| method.id)
        .collect()
}

/// The fields that frameworks fill in a program with these `files`, and the methods that they call.
pub(crate) fn reach(
    all: &Declarations,
    program: &Program,
    files: &[&Managed],
    has_neighbours: bool,
) -> (Filled, FxHashSet<MethodId>) {
    let mut filled = files.iter().flat_map(|file| file.filled.iter().cloned()).collect_vec();
    let mut called: FxHashSet<_> = files.iter().flat_map(|file| &file.called).copied().collect();
    called
        .extend(files.iter().flat_map(|file| &file.looked_up).flat_map(|(seeker, name)| found_by(all, *seeker, name)));
    for (class, by) in made_classes(all, files) {
        filled.extend(all.fields(class).iter().filter(|field| holds_data(field)).map(|field| (field.id, by.clone())));
        called.extend(all.methods(class).iter().filter(|method| is_property(method)).map(|method| method.id));
    }
    let starts = providers(all, files).into_iter().flat_map(|class| all.methods(class));
    let starts =
        starts.filter(|method| method.params.is_empty() && (method.is_constructor() || method.name == "provider"));
    called.extend(starts.map(|method| method.id));
    let proxied = files
        .iter()
        .flat_map(|file| &file.proxied)
        .flat_map(|(class, by)| all.ancestors(*class).iter().map(move |&each| (each, by)));
    let proxied: BTreeMap<_, _> =
        proxied.filter(|each| !all[each.0].is_platform()).map(|(class, by)| (all[class].id, by)).collect();
    filled.extend(
        program.fields.iter().filter_map(|(&id, field)| Some((id, (*proxied.get(&field.ty.class()?)?).clone()))),
    );
    let reflecting = files.iter().flat_map(|file| &file.reflecting).copied().collect_vec();
    let reflected = files.iter().flat_map(|file| &file.reflected).map(|(class, by)| (all[*class].id, by.clone()));
    filled.extend(reflection::targets(program, all[all.object].id, &reflecting, reflected.collect()));
    filled.extend(unset_links(program, has_neighbours).map(|field| (field, "".into())));
    // The first cause of each counts.
    (filled.into_iter().rev().collect(), called)
}
