//! A small closed program that does to the tracked objects all that the whole one may do.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use cyclens_ir::{
    Body, Class, ClassId, Field, FieldId, FieldKind, Fingerprint, Instr, Method, MethodId, Place, Program, Table, Test,
    Type, Var,
};
use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::assemble::{Layout, assemble};
use super::confinement::are_rows_confined;
use super::focus::Focus;
use super::index::Index;
use super::selection::Selection;
use super::translate::{Translation, is_tracked};
use crate::domain::LETTERS;

pub(super) struct Slice {
    pub program: Arc<Program>,
    pub layouts: Table<MethodId, Layout>,
    pub terms: Terms,
    /// More may lead to a write of a link than was followed.
    pub is_partial: bool,
    /// It has a call that may lead to a write of a tracked field in that way.
    pub trusts_calls: bool,
}

/// How a slice meets the code that it leaves out.
#[derive(Clone, Hash)]
pub(super) struct Terms {
    /// The methods that such code may call.
    pub entries: Vec<MethodId>,
    /// The methods that are called where an exception is caught.
    pub attempted: Vec<MethodId>,
    pub globals: ClassId,
    /// The fields to have letters of their own.
    pub lettered: Vec<FieldId>,
    /// Those of them that must.
    pub followed: Vec<FieldId>,
    /// The links whose every store is in the slice.
    pub covered: Vec<FieldId>,
    /// Those of them that nothing outside the program writes either.
    pub sealed: Vec<FieldId>,
    /// The links that have more stores than fit into it.
    pub overflowing: Vec<FieldId>,
    pub in_library: bool,
    pub is_large: bool,
}

impl Slice {
    /// `marked` tells the instructions of `seeds` that must keep a place of their own.
    pub(super) fn new(index: &Index, focus: &Focus, seeds: &[MethodId], marked: impl Fn(Place) -> bool) -> Self {
        let (whole, mut selection) = (&*index.code.program, Selection::new(index, focus, seeds));
        let (ids, fields) = (selection.methods.keys().copied().collect_vec(), used_fields(&selection));
        let (mut program, mut layouts, mut dummies) = (Program::default(), Table::default(), Vec::new());
        for &id in &ids {
            let (method, mut translation) = (&whole.methods[&id], Translation::new(&mut selection, &fields, id));
            let mut kept = FixedBitSet::with_capacity(method.body.instrs.len());
            kept.extend((0..kept.len()).filter(|&pc| seeds.contains(&id) && marked(Place { method: id, pc })));
            let (instrs, loops, layout) = assemble(&method.body, translation.pieces(), kept, translation.dummy);
            dummies.push(translation.dummy);
            let body =
                Body { locals: translation.locals, params: method.body.params, handlers: Vec::new(), instrs, loops };
            let result = method.result.filter(|&ty| ty == Type::Int || selection.tracked.has(ty));
            program.methods.insert(id, Method { result, owner: None, body: body.into(), ..method.clone() });
            layouts.insert(id, layout);
        }
        drop_unused_globals(&mut program, &dummies);
        declare(&mut program, &selection, &fields);
        let is_partial = focus.links.iter().any(|&link| selection.writing(link).is_partial);
        Self {
            terms: Terms::new(&selection, &fields),
            program: Arc::new(program),
            layouts,
            is_partial,
            trusts_calls: selection.trusts_calls,
        }
    }

    /// Changes when the program or the terms do.
    pub(super) fn fingerprint(&self) -> Fingerprint {
        let Program { classes, fields, methods, .. } = &*self.program;
        Fingerprint::of(&(classes.as_slice(), fields.as_slice(), methods.as_slice(), &self.terms))
    }

    pub(super) fn original(&self, Place { method, pc }: Place) -> Place {
        Place { method, pc: self.layouts[&method].original(pc) }
    }
}

impl Terms {
    /// `fields` are in the order of their use.
    fn new(selection: &Selection, fields: &[FieldId]) -> Self {
        let (index, focus) = (selection.index, selection.focus);
        let (program, surroundings) = (&index.code.program, index.surroundings());
        let is_entry = |&method: &MethodId| index.is_entry(method, focus.in_library, |caller| selection.has(caller));
        let (covered, rest): (Vec<FieldId>, Vec<_>) =
            focus.links.iter().partition(|&&link| selection.writers(link).all(|writer| selection.has(writer.method)));
        let is_filled = || surroundings.filled.iter().any(|&class| selection.tracked.may_link(Type::Object(class)));
        let is_sealed = |&link: &FieldId| {
            index.is_sealed(link, focus.in_library)
                || (link == surroundings.items
                    && ((!focus.in_library && !is_filled()) || are_rows_confined(index, focus)))
        };
        let others = fields
            .iter()
            .filter(|field| !focus.lettered.contains(field) && program.fields[*field].kind != FieldKind::Items);
        let attempts = |&method: &MethodId| {
            let calls =
                index.code.body(method).calls().filter(move |&(pc, _)| index.code.body(method).handler(pc).is_some());
            calls.flat_map(move |(_, call)| index.code.targets(method, call))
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
            followed: focus.lettered.iter().copied().collect(),
            in_library: focus.in_library,
            is_large: index.is_large,
            covered,
        }
    }
}

/// The links, and the other tracked fields that the selected methods use. Those that the seeds use come first,
/// and then the most used.
fn used_fields(selection: &Selection) -> Vec<FieldId> {
    let used_in = |&method: &MethodId| {
        selection.index.code.body(method).instrs.iter().filter_map(move |instr| match *instr {
            Instr::Load { field, .. } | Instr::Store { field, .. } => Some((field, method)),
            Instr::Items { .. } => Some((selection.index.surroundings().items, method)),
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
    let (whole, surroundings) = (&selection.index.code.program, selection.index.surroundings());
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
    let above =
        |class: ClassId| whole.ancestors(class).filter(|ancestor| named.contains(ancestor)).sorted().collect_vec();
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
