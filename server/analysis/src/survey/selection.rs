//! Which methods a slice has. Any choice is sound, since the rest is taken to do its worst.

use std::collections::VecDeque;
use std::sync::Arc;

use cyclens_ir::{FieldId, FieldKind, MethodId, Table, Type};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::focus::{Focus, Tracked};
use super::index::Index;
use super::routes::Leading;
use super::scan::Writer;

/// A slice takes in writers of its links up to this many instructions, and as many of other methods. In a large
/// program those get a quarter.
const INSTRUCTIONS: usize = 8000;

/// A longer method is only taken in for its own walks.
const LONGEST: usize = 3000;

pub(super) struct Selection<'a> {
    pub index: &'a Index,
    pub focus: &'a Focus,
    pub tracked: Tracked,
    pub methods: Table<MethodId, ()>,
    /// Some call may lead to a write through more methods than were followed.
    pub trusts_calls: bool,
    seeds: usize,
    size: usize,
    /// The size of the writers.
    essential: usize,
    writing: FxHashMap<FieldId, Arc<Leading>>,
}

impl<'a> Selection<'a> {
    /// `seeds`, the writers of the links, and then whatever handles tracked objects for them.
    pub(super) fn new(index: &'a Index, focus: &'a Focus, seeds: &[MethodId]) -> Self {
        let (methods, size, writing) = Default::default();
        let mut selection = Self {
            index,
            focus,
            tracked: Tracked::new(index, focus, seeds),
            methods,
            trusts_calls: false,
            seeds: seeds.len(),
            size,
            essential: 0,
            writing,
        };
        selection.methods.extend(seeds.iter().map(|&seed| (seed, ())));
        let (rows, fields): (Vec<FieldId>, Vec<_>) =
            focus.links.iter().partition(|&&link| link == index.surroundings().items);
        for writer in fields.into_iter().flat_map(|field| selection.writers(field)).collect_vec() {
            selection.add(writer.method, INSTRUCTIONS);
        }
        selection.essential = selection.size;
        selection.grow(0);
        // Any code may fill a row. That which knows the class of the item comes first.
        let grown = selection.methods.len();
        let program = &index.code.program;
        let is_named = |value: Type| {
            value
                .class()
                .is_some_and(|class| program.classes[&class].nest != program.classes[&index.surroundings().root].nest)
        };
        for writer in rows
            .into_iter()
            .flat_map(|field| selection.writers(field))
            .sorted_by_key(|writer| !is_named(writer.value))
            .collect_vec()
        {
            selection.add(writer.method, selection.room());
        }
        selection.grow(grown);
        selection
    }

    /// The stores that may add an edge over `field` between tracked objects.
    pub(super) fn writers(&self, field: FieldId) -> impl Iterator<Item = Writer> {
        let is_row = self.index.code.program.fields[&field].kind == FieldKind::Items;
        self.index.writers(field).iter().copied().filter(move |writer| {
            let is_edge = if is_row { self.tracked.may_link(writer.value) } else { writer.value != Type::Null };
            is_edge && self.index.usage.is_live(writer.method, self.focus.in_library)
        })
    }

    /// What may write `field` of an object that is older than the call.
    pub(super) fn writing(&mut self, field: FieldId) -> Arc<Leading> {
        if field != self.index.surroundings().items {
            return self.index.writing(field);
        }
        let stores =
            self.index.writers(field).iter().filter(|writer| !writer.on_new && self.tracked.may_hold(writer.value));
        let leading = || Arc::new(self.index.leading_to(stores.map(|writer| writer.method)));
        self.writing.entry(field).or_insert_with(leading).clone()
    }

    pub(super) fn has(&self, method: MethodId) -> bool {
        self.methods.contains_key(&method)
    }

    pub(super) fn is_seed(&self, method: MethodId) -> bool {
        self.methods.get_index_of(&method).is_some_and(|at| at < self.seeds)
    }

    fn add(&mut self, method: MethodId, limit: usize) {
        let size = self.index.code.body(method).instrs.len();
        if !self.has(method) && size <= LONGEST && self.size + size <= limit {
            self.size += size;
            self.methods.insert(method, ());
        }
    }

    fn room(&self) -> usize {
        if self.index.is_large { self.essential + INSTRUCTIONS / 4 } else { self.essential + INSTRUCTIONS }
    }

    fn tracked_params(&self, method: MethodId) -> usize {
        let body = self.index.code.body(method);
        body.locals[..body.params].iter().filter(|param| self.tracked.has(param.ty)).count()
    }

    /// Whether it may do better on what its callers pass than on any arguments.
    fn wants_callers(&self, method: MethodId, writing: &[Arc<Leading>]) -> bool {
        match (self.focus.in_library, self.index.is_large) {
            (false, _) => true,
            (true, false) => self.tracked_params(method) > 0,
            (true, true) => {
                self.tracked_params(method) > 1 && writing.iter().any(|each| each.methods.contains(&method))
            }
        }
    }

    fn wants_callee(&self, callee: MethodId, writing: &[Arc<Leading>]) -> bool {
        let (method, writes) =
            (&self.index.code.program.methods[&callee], writing.iter().find(|each| each.methods.contains(&callee)));
        let handles_links = || {
            method.body.locals[..method.body.params]
                .iter()
                .any(|param| self.tracked.has(param.ty) && self.tracked.may_link(param.ty))
        };
        let takes_tracked =
            if self.index.is_large { writes.is_some() || method.is_constructor || handles_links() } else { true };
        method.result.is_some_and(|ty| self.tracked.has(ty))
            || (takes_tracked && self.tracked_params(callee) > 0)
            || writes.is_some_and(|writes| !writes.is_partial)
    }

    /// Adds to the methods from the `first` on. Callees come before callers.
    fn grow(&mut self, first: usize) {
        let (code, mut callers, mut next) = (&self.index.code, VecDeque::new(), first);
        let writing = self.focus.links.iter().map(|&link| self.writing(link)).collect_vec();
        loop {
            while let Some((&method, ())) = self.methods.get_index(next) {
                next += 1;
                for callee in code.callees(method) {
                    if self.wants_callee(callee, &writing) {
                        self.add(callee, self.room());
                    }
                }
                if self.wants_callers(method, &writing) {
                    callers.extend(
                        code.callers(method).filter(|&caller| self.index.usage.is_live(caller, self.focus.in_library)),
                    );
                }
            }
            let Some(caller) = callers.pop_front() else { return };
            self.add(caller, self.room());
        }
    }
}
