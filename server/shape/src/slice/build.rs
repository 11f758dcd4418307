//! A small closed program that does to the tracked objects all that the whole one may do.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use cyclens_facts::Facts;
use cyclens_facts::escape::are_rows_confined;
use cyclens_ir::{
    Body, Class, ClassId, Field, FieldId, FieldKind, Fingerprint, Instr, Method, MethodId, Place, Program, Table, Test,
    Type, Var,
};
use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::assemble::{Layout, assemble};
use super::focus::Focus;
use super::selection::{Seeds, Selection};
use super::translate::{Translation, is_tracked};
use crate::formula::LETTERS;

pub struct Slice {
    pub program: Arc<Program>,
    pub layouts: Table<MethodId, Layout>,
    pub terms: Terms,
    /// The methods that it was made for.
    pub seeds: Vec<MethodId>,
    /// The classes whose objects it follows.
    pub tracked: FxHashSet<ClassId>,
}

/// How a slice meets the code that it leaves out.
#[derive(Clone, Hash)]
pub struct Terms {
    /// The methods that such code may call.
    pub entries: Vec<MethodId>,
    /// The methods that are called where an exception is caught.
    pub attempted: Vec<MethodId>,
    pub globals: ClassId,
    /// The fields to have letters of their own.
    pub lettered: Vec<FieldId>,

    /// The links whose every store is in the slice.
    pub covered: Vec<FieldId>,
    /// Those of them that nothing outside the program writes either.
    pub sealed: Vec<FieldId>,
    /// The links that have more stores than fit into it.
    pub overflowing: Vec<FieldId>,
    pub in_library: bool,
    /// It has all the code that handles the tracked objects.
    pub is_whole: bool,
}

impl Slice {
    /// It is whole if that takes at most `size` instructions. `marked` tells the instructions of `seeds` that must keep a
    /// place of their own.
    pub fn new(facts: &Facts, focus: &Focus, seeds: &Seeds, size: usize, marked: impl Fn(Place) -> bool) -> Self {
        let (whole, mut selection) = (&*facts.code.program, Selection::new(facts, focus, seeds, size));
        let seeds = selection.methods.keys().copied().filter(|&method| selection.is_seed(method)).collect_vec();
        let (ids, fields) = (selection.methods.keys().copied().collect_vec(), used_fields(&selection));
        let (mut program, mut layouts, mut dummies) = (Program::default(), Table::default(), Vec::new());
        for &id in &ids {
            let (method, mut translation) = (&whole.methods[&id], Translation::new(&mut selection, &fields, id));
            let mut kept = FixedBitSet::with_capacity(method.body.instrs.len());
            kept.extend((0..kept.len()).filter(|&pc| seeds.contains(&id) && marked(Place { method: id, pc })));
            let (instrs, loops, layout) = assemble(&method.body, translation.pieces(), kept, translation.dummy);
            dummies.push(translation.dummy);
            let body =
                Body { locals: translation.locals, params: method.body.params, instrs, loops, ..Body::default() };
            let result = method.result.filter(|&ty| ty == Type::Int || selection.tracked.has(ty));
            program.methods.insert(id, Method { result, owner: None, body: body.into(), ..method.clone() });
            layouts.insert(id, layout);
        }
        drop_unused_globals(&mut program, &dummies);
        declare(&mut program, &selection, &fields);
        let terms = Terms::new(&selection, &fields);
        Self { terms, program: Arc::new(program), layouts, seeds, tracked: selection.tracked.classes }
    }

    /// Changes when the program or the terms do.
    pub fn fingerprint(&self) -> Fingerprint {
        let Program { classes, fields, methods, .. } = &*self.program;
        Fingerprint::of(&(classes.as_slice(), fields.as_slice(), methods.as_slice(), &self.terms))
    }

    pub fn original(&self, Place { method, pc }: Place) -> Place {
        Place { method, pc: self.layouts[&method].original(pc) }
    }
}

impl Terms {
    /// `fields` are in the order of their use.
    fn new(selection: &Selection, fields: &[FieldId]) -> Self {
        let (facts, focus) = (selection.facts, selection.focus);
        let (program, surroundings) = (&facts.code.program, facts.surroundings());
        let is_entry = |&method: &MethodId| facts.is_entry(method, focus.in_library, |caller| selection.has(caller));
        let (covered, rest): (Vec<FieldId>, Vec<_>) =
            focus.links.iter().partition(|&&link| selection.writers(link).all(|writer| selection.has(writer.method)));
        let is_filled = || surroundings.filled.iter().any(|&class| selection.tracked.may_link(Type::Object(class)));
        let is_sealed = |&link: &FieldId| {
            facts.is_sealed(link, focus.in_library)
                || (link == surroundings.items
                    && ((!focus.in_library && !is_filled())
                        || are_rows_confined(facts, &focus.links, focus.in_library)))
        };
        let others = fields
            .iter()
            .filter(|field| !focus.lettered.contains(field) && program.fields[*field].kind != FieldKind::Items);
        let attempts = |&method: &MethodId| {
            let calls =
                facts.code.body(method).calls().filter(move |&(pc, _)| facts.code.body(method).handler(pc).is_some());
            calls.flat_map(move |(_, call)| facts.code.targets(method, call))
        };
        Self {
            attempted: selection
                .methods
                .keys()
                .flat_map(attempts)
                .filter(|&method| selection.has(method))
                .sorted()
                .dedup()
                .collect(),
            entries: selection.methods.keys().copied().filter(is_entry).sorted().collect(),
            globals: surroundings.globals,
            lettered: focus
                .lettered
                .iter()
                .chain(others.take((LETTERS - 1).saturating_sub(focus.lettered.len())))
                .copied()
                .collect(),
            sealed: covered.iter().copied().filter(is_sealed).collect(),
            overflowing: rest.into_iter().filter(|&link| link != surroundings.items).collect(),

            in_library: focus.in_library,
            is_whole: selection.is_whole(),
            covered,
        }
    }
}

/// The links, and the other tracked fields that the selected methods use. Those that the seeds use come first,
/// and then the most used.
fn used_fields(selection: &Selection) -> Vec<FieldId> {
    let used_in = |&method: &MethodId| {
        selection.facts.code.body(method).instrs.iter().filter_map(move |instr| match *instr {
            Instr::Load { field, .. } | Instr::Store { field, .. } => Some((field, method)),
            Instr::Items { .. } => Some((selection.facts.surroundings().items, method)),
            _ => None,
        })
    };
    let users =
        selection.methods.keys().flat_map(used_in).filter(|&(field, _)| is_tracked(selection, field)).into_group_map();
    let weight = |methods: &[MethodId]| (methods.iter().any(|&method| selection.is_seed(method)), methods.len());
    let used =
        users.into_iter().sorted_by_key(|(field, methods)| (Reverse(weight(methods)), *field)).map(|each| each.0);
    selection.focus.links.iter().copied().chain(used).unique().collect()
}

/// A method that has nothing to do with code elsewhere need not be told what that holds.
fn drop_unused_globals(program: &mut Program, dummies: &[Var]) {
    let mut using = FxHashSet::default();
    let uses = |body: &Body, using: &FxHashSet<MethodId>| {
        body.instrs.iter().any(|instr| match instr {
            Instr::Call(call) => using.contains(&call.callee),
            _ => *instr == Instr::Unseen || instr.operands().contains(&Var::at(body.params - 1)),
        })
    };
    while program.methods.iter().fold(false, |grew, (&id, method)| {
        grew | (!using.contains(&id) && uses(&method.body, &using) && using.insert(id))
    }) {}
    for ((id, method), &dummy) in program.methods.iter_mut().zip(dummies) {
        let body = Arc::make_mut(&mut method.body);
        if !using.contains(id) {
            body.locals[body.params - 1].ty = Type::Int;
        }
        for instr in &mut body.instrs {
            if let Instr::Call(call) = instr
                && !using.contains(&call.callee)
            {
                call.args.last_mut().into_iter().for_each(|globals| *globals = dummy);
            }
        }
    }
}

/// Adds `fields`, the classes that the code names, and one class for each other mix of those that an object may be.
fn declare(program: &mut Program, selection: &Selection, fields: &[FieldId]) {
    let (whole, surroundings) = (&selection.facts.code.program, selection.facts.surroundings());
    let (root, globals) = (surroundings.root, surroundings.globals);
    for &id in fields.iter().sorted_by_key(|field| whole.fields.get_index_of(*field)) {
        let field = &whole.fields[&id];
        program
            .fields
            .insert(id, Field { owner: if field.is_static { globals } else { field.owner }, ..field.clone() });
    }
    program.fields.insert(surroundings.unseen, Field::new("", globals, Type::Object(root), FieldKind::Items));
    program.fields.insert(surroundings.lookup, Field::new("", root, Type::Int, FieldKind::Sealed));

    let bodies = program.methods.values().map(|method| &method.body);
    let in_code = bodies.clone().flat_map(|body| &body.instrs).filter_map(|instr| match *instr {
        Instr::New { class, .. } | Instr::Branch { test: Test::Is(_, class), .. } => Some(Type::Object(class)),
        _ => None,
    });
    let types = bodies
        .flat_map(|body| &body.locals)
        .map(|local| local.ty)
        .chain(program.methods.values().filter_map(|method| method.result));
    let of_fields = program.fields.values().flat_map(|field| [field.ty, Type::Object(field.owner)]);
    let named: BTreeSet<ClassId> = in_code.chain(types).chain(of_fields).filter_map(Type::class).collect();
    // A class that cannot be seen may be below any of the program's, so a variable of one may hold any object.
    let unseen = |class: ClassId| (class != root && class != globals).then_some(surroundings.foreign);
    let above = |class: ClassId| {
        let all = whole.ancestors(class).chain(unseen(class)).filter(|ancestor| named.contains(ancestor));
        all.sorted().dedup().collect_vec()
    };
    let others = selection.tracked.classes.iter().copied().filter(|class| !named.contains(class)).sorted();
    for (id, above) in
        named.iter().copied().chain(others).map(|class| (class, above(class))).unique_by(|each| each.1.clone())
    {
        let interfaces = above.into_iter().filter(|&each| each != id).collect();
        program.classes.insert(id, Class { name: whole.classes[&id].name.clone(), interfaces, ..Class::default() });
    }
    for (id, above) in program.classes.iter().map(|(&id, class)| (id, class.interfaces.clone())).collect_vec() {
        above.iter().for_each(|above| program.classes[above].subclasses.push(id));
    }
    for (&id, field) in &program.fields {
        program.classes[&field.owner].fields.push(id);
    }
}
