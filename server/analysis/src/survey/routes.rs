//! The ways from one method to another that the call graph leaves out: wide calls, unseen code and initialisers.

use std::sync::Arc;

use cyclens_ir::{ClassId, MethodId};
use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::scan::Scan;
use crate::code::Code;
use crate::dispatch::Targets;

/// In a large program, if more methods than this may lead to some others, only those that are [`NEAR`] are kept.
const LEADING: usize = 500;
const NEAR: usize = 3;

/// The methods that may lead to some others.
#[derive(Default)]
pub(super) struct Leading {
    pub methods: FxHashSet<MethodId>,
    /// Unseen code may call one of them.
    pub by_unseen: bool,
    pub is_partial: bool,
}

#[derive(Default)]
pub(super) struct Routes {
    /// For each wide call, the methods that make it and those that it may run.
    wide: Vec<(Vec<MethodId>, Arc<Targets>)>,
    /// The wide calls that each method makes.
    widely_calling: FxHashMap<MethodId, Vec<usize>>,
    /// The wide calls that may run each method.
    widely_called: FxHashMap<MethodId, Vec<usize>>,
    /// The methods that call unseen code.
    calling_out: Vec<MethodId>,
    /// Those, and the methods that may lead to them.
    leading_out: FxHashSet<MethodId>,
    /// The methods of other classes that need each class to be initialised.
    loading: FxHashMap<ClassId, Vec<MethodId>>,
}

impl Routes {
    /// `scans` are in the order of the methods of `code`.
    pub(super) fn new(code: &Code, scans: &[Scan]) -> Self {
        let (mut routes, mut numbers) = (Self::default(), FxHashMap::default());
        for (&method, scan) in code.methods.iter().zip(scans) {
            routes.calling_out.extend(scan.calls_out.then_some(method));
            for &class in scan.loaded.iter().filter(|&&class| code.program.methods[&method].owner != Some(class)) {
                routes.loading.entry(class).or_default().push(method);
            }
            for targets in scan.wide.iter().unique_by(|&targets| Arc::as_ptr(targets)) {
                let number = *numbers.entry(Arc::as_ptr(targets)).or_insert(routes.wide.len());
                if number == routes.wide.len() {
                    for &target in &targets.methods {
                        routes.widely_called.entry(target).or_default().push(number);
                    }
                    routes.wide.push((Vec::new(), targets.clone()));
                }
                routes.wide[number].0.push(method);
                routes.widely_calling.entry(method).or_default().push(number);
            }
        }
        let (mut found, mut taken, mut pending) = (FxHashSet::default(), routes.no_calls(), routes.calling_out.clone());
        while let Some(method) = pending.pop() {
            if found.insert(method) {
                pending.extend(routes.callers(code, method, &mut taken));
            }
        }
        Self { leading_out: found, ..routes }
    }

    /// For noting which wide calls a search has taken.
    pub(super) fn no_calls(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.wide.len())
    }

    /// What `method` may call, without the wide calls that are `taken`.
    pub(super) fn callees(
        &self,
        code: &Code,
        method: MethodId,
        taken: &mut FixedBitSet,
    ) -> impl Iterator<Item = MethodId> {
        let numbers = self.widely_calling.get(&method).into_iter().flatten().filter(|&&number| !taken.put(number));
        numbers.flat_map(|&number| &self.wide[number].1.methods).copied().chain(code.callees(method))
    }

    fn callers(&self, code: &Code, method: MethodId, taken: &mut FixedBitSet) -> impl Iterator<Item = MethodId> {
        let numbers = self.widely_called.get(&method).into_iter().flatten().filter(|&&number| !taken.put(number));
        code.callers(method).chain(numbers.flat_map(|&number| &self.wide[number].0).copied())
    }

    pub(super) fn is_widely_called(&self, method: MethodId) -> bool {
        self.widely_called.contains_key(&method)
    }

    /// Whether it calls unseen code itself.
    pub(super) fn calls_out(&self, method: MethodId) -> bool {
        self.calling_out.binary_search(&method).is_ok()
    }

    /// Whether it may lead to a call of unseen code.
    pub(super) fn leads_out(&self, method: MethodId) -> bool {
        self.leading_out.contains(&method)
    }

    pub(super) fn leading_to(&self, code: &Code, ends: Vec<MethodId>, is_large: bool) -> Leading {
        let program = &code.program;
        let initialised = |method: MethodId| {
            program.methods[&method].owner.filter(|class| program.classes[class].initialiser == Some(method))
        };
        let is_called_back =
            |method: &MethodId| program.methods[method].has_unseen_callers && initialised(*method).is_none();
        let (mut all, mut taken, mut pending) = (Leading::default(), self.no_calls(), ends.clone());
        while !is_large || all.methods.len() <= LEADING {
            let Some(method) = pending.pop() else { return all };
            if all.methods.insert(method) {
                pending.extend(self.callers(code, method, &mut taken));
                let loaded = initialised(method).into_iter().flat_map(|class| program.descendants(class));
                pending.extend(loaded.filter_map(|class| self.loading.get(&class)).flatten());
                if is_called_back(&method) && !std::mem::replace(&mut all.by_unseen, true) {
                    pending.extend(&self.calling_out);
                }
            }
        }
        let (mut methods, mut last) = (FxHashSet::from_iter(ends.iter().copied()), ends);
        for _ in 0..NEAR {
            last = last
                .into_iter()
                .flat_map(|method| code.callers(method))
                .filter(|&caller| methods.insert(caller))
                .collect();
        }
        Leading { by_unseen: methods.iter().any(is_called_back), methods, is_partial: true }
    }
}
