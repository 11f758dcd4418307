//! What one pass over the whole program tells: who writes each field, and who can make that happen.

use std::sync::Arc;

use cyclens_ir::{Body, ClassId, FieldId, FieldKind, Instr, Method, MethodId, Role, Surroundings, Type, Var};
use dashmap::DashMap;
use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::confinement::holds_rows;
use crate::code::Code;
use crate::dispatch::Targets;
use crate::world::Limits;

/// If more methods than this may lead to a write, only those that are [`NEAR`] to it are kept.
const LEADING: usize = 500;
const NEAR: usize = 3;

/// A walk is tried through this many classes, the nearest first.
const SUBJECTS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Writer {
    pub method: MethodId,
    pub value: Type,
    /// It writes only to an object that was made in the same call.
    pub on_new: bool,
}

/// The methods that may lead to some others.
#[derive(Default)]
pub(super) struct Leading {
    pub methods: FxHashSet<MethodId>,
    /// Unseen code may call one of them.
    pub by_unseen: bool,
    pub is_partial: bool,
}

pub(super) struct Index {
    pub code: Code,
    pub is_large: bool,
    writers: FxHashMap<FieldId, Vec<Writer>>,
    /// The methods that load or store each field that holds rows.
    users: FxHashMap<FieldId, Vec<MethodId>>,
    /// The classes with a field of each class.
    holders: FxHashMap<ClassId, Vec<ClassId>>,
    /// For each wide call, the methods that make it and those that it may run.
    wide: Vec<(Vec<MethodId>, Arc<Targets>)>,
    /// The wide calls that may run each method.
    widely_called: FxHashMap<MethodId, Vec<usize>>,
    /// The methods that call unseen code.
    calling_out: Vec<MethodId>,
    /// What a run from a root may call.
    run: FxHashSet<MethodId>,
    /// The classes that the roots use, without the help of unseen code.
    rooted: FxHashSet<ClassId>,
    /// The methods that nothing else calls, or that users can call.
    offered: FxHashSet<MethodId>,
    /// What may be called from an offered method that no run calls.
    used: FxHashSet<MethodId>,
    leading: DashMap<FieldId, Arc<Leading>, FxBuildHasher>,
}

#[derive(Default)]
struct Scan {
    stores: Vec<(FieldId, Writer)>,
    used: Vec<FieldId>,
    wide: Vec<Arc<Targets>>,
    calls_out: bool,
}

/// The variables that only ever hold an object that this call of the method makes.
fn new_objects(method: &Method) -> FixedBitSet {
    let body: &Body = &method.body;
    let mut old = FixedBitSet::with_capacity(body.locals.len());
    old.extend(
        (method.is_constructor.into()..body.params)
            .chain(body.handlers.iter().filter_map(|each| Some(each.1?.caught.index()))),
    );
    let is_old = |instr: &Instr, old: &FixedBitSet| match *instr {
        Instr::New { .. } | Instr::Null { .. } => false,
        Instr::Copy { from, .. } => old[from.index()],
        _ => true,
    };
    while body
        .instrs
        .iter()
        .fold(false, |grew, instr| grew | instr.target().is_some_and(|to| is_old(instr, &old) && !old.put(to.index())))
    {
    }
    old.toggle_range(..);
    old
}

fn scan(code: &Code, items: FieldId, with_rows: &FxHashSet<FieldId>, id: MethodId) -> Scan {
    let (method, mut scan) = (&code.program.methods[&id], Scan::default());
    let (body, new) = (&method.body, new_objects(method));
    let writer = |base: Var, value: Var| Writer { method: id, value: body.local(value).ty, on_new: new[base.index()] };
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
            _ => {}
        }
    }
    let fields = body.instrs.iter().filter_map(|instr| {
        if let Instr::Load { field, .. } | Instr::Store { field, .. } = *instr { Some(field) } else { None }
    });
    scan.used = fields.filter(|field| with_rows.contains(field)).unique().collect();
    scan.stores = scan.stores.into_iter().unique().collect();
    scan
}

impl Index {
    pub(super) fn new(code: Code, limits: &Limits) -> Self {
        let (writers, users, holders, wide, widely_called, calling_out, run, rooted, offered, used, leading) =
            Default::default();
        let is_large =
            code.program.methods.values().map(|method| method.body.instrs.len()).sum::<usize>() > limits.large;
        let mut index = Self {
            code,
            is_large,
            writers,
            users,
            holders,
            wide,
            widely_called,
            calling_out,
            run,
            rooted,
            offered,
            used,
            leading,
        };
        let (program, items) = (index.code.program.clone(), index.surroundings().items);
        let with_rows = program.fields.keys().copied().filter(|&field| holds_rows(&index, field)).collect();
        let scans: Vec<Scan> =
            index.code.methods.par_iter().map(|&method| scan(&index.code, items, &with_rows, method)).collect();
        let (mut numbers, mut made) = (FxHashMap::default(), FxHashMap::<MethodId, Vec<usize>>::default());
        for (&method, scan) in index.code.methods.iter().zip(scans) {
            scan.stores.into_iter().for_each(|(field, writer)| index.writers.entry(field).or_default().push(writer));
            scan.used.into_iter().for_each(|field| index.users.entry(field).or_default().push(method));
            index.calling_out.extend(scan.calls_out.then_some(method));
            for targets in scan.wide.into_iter().unique_by(Arc::as_ptr) {
                let number = *numbers.entry(Arc::as_ptr(&targets)).or_insert(index.wide.len());
                if number == index.wide.len() {
                    targets
                        .methods
                        .iter()
                        .for_each(|&target| index.widely_called.entry(target).or_default().push(number));
                    index.wide.push((Vec::new(), targets));
                }
                index.wide[number].0.push(method);
                made.entry(method).or_default().push(number);
            }
        }
        for field in program.fields.values().filter(|field| !field.is_static) {
            field.ty.class().into_iter().for_each(|class| index.holders.entry(class).or_default().push(field.owner));
        }

        let having = |keep: &dyn Fn(MethodId, &Method) -> bool| {
            program.methods.iter().filter(|&(&id, method)| keep(id, method)).map(|each| *each.0).collect_vec()
        };
        let has_root = program.methods.values().any(|method| method.role == Role::Root);
        index.run = index.called_from(
            having(&|_, method| has_root && (method.role == Role::Root || method.has_unseen_callers)),
            &made,
        );
        let rooted = index.called_from(having(&|_, method| method.role == Role::Root), &made);
        index.rooted = rooted.iter().filter_map(|method| program.methods[method].owner).collect();
        let is_called = |group: &[MethodId]| {
            let from_outside =
                |&method: &MethodId| index.code.callers(method).any(|caller| !index.code.is_recursive(caller, method));
            group.iter().any(|method| from_outside(method) || index.widely_called.contains_key(method))
        };
        let uncalled = index.code.groups.iter().filter(|group| !is_called(group)).flatten().copied();
        index.offered = having(&|_, method| method.role == Role::Public || method.has_unseen_callers)
            .into_iter()
            .chain(uncalled)
            .collect();
        index.used = index.called_from(having(&|id, _| index.offered.contains(&id) && !index.run.contains(&id)), &made);
        index
    }

    fn called_from(&self, mut pending: Vec<MethodId>, wide: &FxHashMap<MethodId, Vec<usize>>) -> FxHashSet<MethodId> {
        let (mut found, mut taken) = (FxHashSet::default(), FixedBitSet::with_capacity(self.wide.len()));
        while let Some(method) = pending.pop() {
            if found.insert(method) {
                let numbers = wide.get(&method).into_iter().flatten().filter(|&&number| !taken.put(number));
                pending.extend(
                    numbers.flat_map(|&number| &self.wide[number].1.methods).copied().chain(self.code.callees(method)),
                );
            }
        }
        found
    }

    pub(super) fn surroundings(&self) -> &Surroundings {
        self.code.program.surroundings.as_ref().expect("a survey is of a program among unseen code")
    }

    pub(super) fn writers(&self, field: FieldId) -> &[Writer] {
        self.writers.get(&field).map_or(&[], Vec::as_slice)
    }

    pub(super) fn users(&self, field: FieldId) -> &[MethodId] {
        self.users.get(&field).map_or(&[], Vec::as_slice)
    }

    pub(super) fn holders(&self, class: ClassId) -> &[ClassId] {
        self.holders.get(&class).map_or(&[], Vec::as_slice)
    }

    /// Whether it calls unseen code itself.
    pub(super) fn calls_out(&self, method: MethodId) -> bool {
        self.calling_out.binary_search(&method).is_ok()
    }

    /// Whether it is part of a library: something that no run calls may lead to it.
    pub(super) fn is_library(&self, method: MethodId) -> bool {
        self.used.contains(&method) || !self.run.contains(&method)
    }

    /// The classes that no root uses, and whose users can call a method that leads to `method`.
    pub(super) fn subjects(&self, method: MethodId) -> Vec<ClassId> {
        let (program, mut leading, mut next) = (&self.code.program, vec![method], 0);
        while let Some(&method) = leading.get(next).filter(|_| leading.len() < LEADING) {
            let callers = self.code.callers(method).filter(|caller| !leading.contains(caller)).collect_vec();
            leading.extend(callers);
            next += 1;
        }
        let is_free = |class: &ClassId| {
            let mut makers =
                program.classes[class].methods.iter().filter(|&method| program.methods[method].is_constructor);
            let is_made = makers
                .any(|&maker| self.code.callers(maker).any(|caller| program.methods[&caller].owner != Some(*class)));
            !self.rooted.contains(class)
                && !program.classes[class].is_abstract
                && (program.classes[class].is_exposed || !is_made)
        };
        let owners = leading
            .iter()
            .filter(|method| self.offered.contains(method))
            .filter_map(|method| program.methods[method].owner);
        owners
            .unique()
            .flat_map(|owner| program.descendants(owner).into_iter().filter(is_free).take(1))
            .unique()
            .take(SUBJECTS)
            .collect()
    }

    /// Whether only the stores of the program write `field`.
    pub(super) fn is_sealed(&self, field: FieldId, in_library: bool) -> bool {
        let (program, declared) = (&self.code.program, &self.code.program.fields[&field]);
        let is_own = match declared.kind {
            FieldKind::Sealed | FieldKind::Capture => true,
            FieldKind::Open => !in_library || !program.classes[&declared.owner].is_exposed,
            FieldKind::Items | FieldKind::Library | FieldKind::Step => false,
        };
        is_own && !self.surroundings().reflected.contains(&field)
    }

    /// Whether it can run at all, in a library or else from the roots.
    pub(super) fn is_live(&self, method: MethodId, in_library: bool) -> bool {
        in_library || self.run.contains(&method)
    }

    /// Whether code outside a slice may call it, given which methods are `inside`.
    pub(super) fn is_entry(&self, id: MethodId, in_library: bool, inside: impl Fn(MethodId) -> bool) -> bool {
        let method = &self.code.program.methods[&id];
        method.role == Role::Root
            || method.has_unseen_callers
            || (in_library && self.offered.contains(&id))
            || self.widely_called.contains_key(&id)
            || self.code.callers(id).any(|caller| self.is_live(caller, in_library) && !inside(caller))
    }

    /// What may write `field` of an object that is older than the call.
    pub(super) fn writing(&self, field: FieldId) -> Arc<Leading> {
        let find =
            || self.leading_to(self.writers(field).iter().filter(|writer| !writer.on_new).map(|writer| writer.method));
        self.leading
            .get(&field)
            .map(|known| known.clone())
            .unwrap_or_else(|| self.leading.entry(field).or_insert(Arc::new(find())).clone())
    }

    pub(super) fn leading_to(&self, ends: impl Iterator<Item = MethodId>) -> Leading {
        let ends = ends.unique().collect_vec();
        let program = &self.code.program;
        let initialised = |method: MethodId| {
            Some(&program.classes[&program.methods[&method].owner?]).filter(|class| class.initialiser == Some(method))
        };
        let is_called_back =
            |method: &MethodId| program.methods[method].has_unseen_callers && initialised(*method).is_none();
        let (mut all, mut pending) = (Leading::default(), ends.clone());
        while all.methods.len() <= LEADING {
            let Some(method) = pending.pop() else { return all };
            if all.methods.insert(method) {
                let wide =
                    self.widely_called.get(&method).into_iter().flatten().flat_map(|&number| &self.wide[number].0);
                pending.extend(self.code.callers(method).chain(wide.copied()));
                let members = initialised(method).into_iter().flat_map(|class| &class.methods);
                pending.extend(members.filter(|member| {
                    !program.methods[*member].has_receiver || program.methods[*member].is_constructor
                }));
                if is_called_back(&method) && !std::mem::replace(&mut all.by_unseen, true) {
                    pending.extend(&self.calling_out);
                }
            }
        }
        let (mut methods, mut last) = (FxHashSet::from_iter(ends.iter().copied()), ends);
        for _ in 0..NEAR {
            last = last
                .into_iter()
                .flat_map(|method| self.code.callers(method))
                .filter(|&caller| methods.insert(caller))
                .collect();
        }
        Leading { by_unseen: methods.iter().any(is_called_back), methods, is_partial: true }
    }
}
