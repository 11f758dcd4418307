//! What one pass over the whole program tells: who writes each field, and who can make that happen.

use std::sync::Arc;

use cyclens_ir::{ClassId, FieldId, FieldKind, MethodId, Role, Surroundings};
use dashmap::DashMap;
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::routes::{Leading, Routes};
use super::scan::{Scan, Writer};
use super::usage::Usage;
use crate::code::Code;
use crate::world::Limits;

pub(super) struct Index {
    pub code: Code,
    pub routes: Routes,
    pub usage: Usage,
    pub is_large: bool,
    writers: FxHashMap<FieldId, Vec<Writer>>,
    /// The methods that load or store each field that holds rows.
    users: FxHashMap<FieldId, Vec<MethodId>>,
    /// The classes with a field of each class.
    holders: FxHashMap<ClassId, Vec<ClassId>>,
    leading: DashMap<FieldId, Arc<Leading>, FxBuildHasher>,
}

fn surroundings(code: &Code) -> &Surroundings {
    code.program.surroundings.as_ref().expect("a survey is of a program among unseen code")
}

/// Whether `field` holds an array, a collection or a map.
pub(super) fn holds_rows(code: &Code, field: FieldId) -> bool {
    let class = code.program.fields[&field].ty.class();
    field != surroundings(code).items && class.is_some_and(|class| code.program.has_rows(class))
}

impl Index {
    pub(super) fn new(code: Code, limits: &Limits) -> Self {
        let (program, items) = (&code.program, surroundings(&code).items);
        let is_large = program.methods.values().map(|method| method.body.instrs.len()).sum::<usize>() > limits.large;
        let with_rows = program.fields.keys().copied().filter(|&field| holds_rows(&code, field)).collect();
        let scans: Vec<_> = code.methods.par_iter().map(|&id| Scan::new(&code, items, &with_rows, id)).collect();
        let (mut writers, mut users, mut holders): (FxHashMap<_, Vec<_>>, FxHashMap<_, Vec<_>>, FxHashMap<_, Vec<_>>) =
            Default::default();
        for (&method, scan) in code.methods.iter().zip(&scans) {
            scan.stores.iter().for_each(|&(field, writer)| writers.entry(field).or_default().push(writer));
            scan.used.iter().for_each(|&field| users.entry(field).or_default().push(method));
        }
        for field in program.fields.values().filter(|field| !field.is_static) {
            field.ty.class().into_iter().for_each(|class| holders.entry(class).or_default().push(field.owner));
        }
        let routes = Routes::new(&code, &scans);
        let usage = Usage::new(&code, &routes, &scans);
        Self { code, routes, usage, is_large, writers, users, holders, leading: DashMap::default() }
    }

    pub(super) fn surroundings(&self) -> &Surroundings {
        surroundings(&self.code)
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

    /// Whether code outside a slice may call it, given which methods are `inside`.
    pub(super) fn is_entry(&self, id: MethodId, in_library: bool, inside: impl Fn(MethodId) -> bool) -> bool {
        let method = &self.code.program.methods[&id];
        method.role == Role::Root
            || method.has_unseen_callers
            || (in_library && self.usage.is_offered(id))
            || self.routes.is_widely_called(id)
            || self.code.callers(id).any(|caller| self.usage.is_live(caller, in_library) && !inside(caller))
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
        self.routes.leading_to(&self.code, ends.unique().collect(), self.is_large)
    }
}
