//! Which methods belong to a run from a root, and which to a library that users call as they like.

use cyclens_ir::{ClassId, Instr, Method, MethodId, Role};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::budgets::{SUBJECT_CALLERS, SUBJECTS};
use crate::code::Code;

pub struct Entries {
    /// What a run from a root may call, if unseen code may have made objects of any class.
    live: FxHashSet<MethodId>,
    /// What it may call on the objects that it makes, and in the classes that it loads.
    run: FxHashSet<MethodId>,
    /// The classes that the roots use, without the help of unseen code.
    rooted: FxHashSet<ClassId>,
    /// The methods that nothing else calls, or that users can call.
    offered: FxHashSet<MethodId>,
    /// What may be called from an offered method that no run calls, or that a neighbour may call too.
    used: FxHashSet<MethodId>,
}

/// What a run must have done before it can call a method.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Need {
    Made(ClassId),
    Loaded(ClassId),
}

fn need(code: &Code, id: MethodId) -> Option<Need> {
    let method = &code.program.methods[&id];
    let owner = method.owner?;
    let is_initialiser = code.program.classes[&owner].initialiser == Some(id);
    (method.has_receiver && !method.is_constructor)
        .then_some(Need::Made(owner))
        .or(is_initialiser.then_some(Need::Loaded(owner)))
}

fn called_from(code: &Code, starts: Vec<MethodId>) -> FxHashSet<MethodId> {
    code.calls.explore(starts, |_, _| true)
}

/// As [`called_from`], but each method waits until one that was found meets its need.
fn run_from(code: &Code, starts: Vec<MethodId>) -> FxHashSet<MethodId> {
    let (program, mut met) = (&code.program, FxHashSet::default());
    let mut waiting = FxHashMap::<Need, Vec<MethodId>>::default();
    code.calls.explore(starts, |method, pending| {
        if let Some(need) = need(code, method).filter(|need| !met.contains(need)) {
            waiting.entry(need).or_default().push(method);
            return false;
        }
        let mut meet = |class, need: fn(ClassId) -> Need| {
            if !met.contains(&need(class)) {
                let needs = program.ancestors(class).map(need).filter(|&need| met.insert(need));
                pending.extend(needs.filter_map(|need| waiting.remove(&need)).flatten());
            }
        };
        program.methods[&method].owner.into_iter().for_each(|class| meet(class, Need::Loaded));
        for instr in &code.body(method).instrs {
            program.class_used_by(instr).into_iter().for_each(|class| meet(class, Need::Loaded));
            if let Instr::New { class, .. } = *instr {
                meet(class, Need::Made);
            }
        }
        true
    })
}

impl Entries {
    pub(crate) fn new(code: &Code) -> Self {
        let methods = &code.program.methods;
        let having = |keep: &dyn Fn(&Method) -> bool| {
            methods.iter().filter(|(_, method)| keep(method)).map(|(&id, _)| id).collect_vec()
        };
        let roots = having(&|method| method.role == Role::Root);
        let started = having(&|method| !roots.is_empty() && (method.role == Role::Root || method.has_unseen_callers));
        let run = run_from(code, started.clone());
        let rooted = called_from(code, roots);
        let is_called = |group: &[MethodId]| {
            let from_outside =
                |method| code.calls.callers(method).any(|caller| !code.calls.is_recursive(caller, method));
            group.iter().any(|&method| from_outside(method) || code.calls.is_widely_called(method))
        };
        let uncalled = code.calls.groups.iter().filter(|group| !is_called(group)).flatten().copied();
        let public = having(&|method| method.role == Role::Public || method.has_unseen_callers);
        let offered: FxHashSet<_> = public.into_iter().chain(uncalled).collect();
        Self {
            live: called_from(code, started),
            rooted: rooted.intersection(&run).filter_map(|method| methods[method].owner).collect(),
            used: match code.program.surroundings.as_ref().is_some_and(|all| all.has_neighbours) {
                true => called_from(code, offered.iter().copied().collect()),
                false => called_from(code, offered.difference(&run).copied().collect()),
            },
            run,
            offered,
        }
    }

    /// Whether it is part of a library: something that no run calls may lead to it.
    pub fn is_library(&self, method: MethodId) -> bool {
        self.used.contains(&method) || !self.run.contains(&method)
    }

    /// Whether it can run at all, in a library or else from the roots.
    pub fn is_live(&self, method: MethodId, in_library: bool) -> bool {
        in_library || self.live.contains(&method)
    }

    pub fn is_offered(&self, method: MethodId) -> bool {
        self.offered.contains(&method)
    }

    /// The classes that no root uses, and whose users can call a method that leads to `method`.
    pub fn subjects(&self, code: &Code, method: MethodId) -> Vec<ClassId> {
        let (program, mut leading, mut next) = (&code.program, vec![method], 0);
        while let Some(&method) = leading.get(next).filter(|_| leading.len() < SUBJECT_CALLERS) {
            let callers = code.calls.callers(method).filter(|caller| !leading.contains(caller)).collect_vec();
            leading.extend(callers);
            next += 1;
        }
        let is_free = |class: &ClassId| {
            let mut makers =
                program.classes[class].methods.iter().filter(|&method| program.methods[method].is_constructor);
            let is_made = makers
                .any(|&maker| code.calls.callers(maker).any(|caller| program.methods[&caller].owner != Some(*class)));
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
}
