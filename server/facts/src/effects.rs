//! Who writes each field, and which calls may lead to that.

use std::sync::{Arc, OnceLock};

use cyclens_ir::{FieldId, Instr, MethodId, Type, Var};
use dashmap::DashMap;
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::calls::Reach;
use crate::code::Code;
use crate::fresh::new_objects;

/// The stores of one method into one field, of values of one type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Writer {
    pub method: MethodId,
    pub value: Type,
    /// It writes only to an object that was made in the same call.
    pub on_new: bool,
}

pub struct Effects {
    code: Arc<Code>,
    writers: FxHashMap<FieldId, Vec<Writer>>,
    /// The methods that load or store each field that holds rows.
    users: FxHashMap<FieldId, Vec<MethodId>>,
    writing: DashMap<FieldId, Arc<Reach>, FxBuildHasher>,
    /// By the types of the items.
    filling: DashMap<Vec<Type>, Arc<Reach>, FxBuildHasher>,
    item_types: Vec<Type>,
    cloning: OnceLock<Vec<MethodId>>,
}

fn stores(code: &Code, id: MethodId) -> Vec<(FieldId, Writer)> {
    let (body, new) = (code.body(id), new_objects(&code.program.methods[&id]));
    let writer = |base: Var, value: Var| Writer { method: id, value: body.local(value).ty, on_new: new[base.index()] };
    let stores = body.instrs.iter().filter_map(|instr| match *instr {
        Instr::Store { base, field, value } => Some((field, writer(base, value))),
        Instr::Items { base, access, .. } => Some((code.surroundings().items, writer(base, access.stored()?))),
        _ => None,
    });
    stores.unique().collect()
}

/// Whether `field` holds an array, a collection or a map.
pub(crate) fn holds_rows(code: &Code, field: FieldId) -> bool {
    let class = code.program.fields[&field].ty.class();
    !code.is_items(field) && class.is_some_and(|class| code.program.has_rows(class))
}

impl Effects {
    pub(crate) fn new(code: Arc<Code>) -> Self {
        let with_rows = code.program.fields.keys().filter(|&&field| holds_rows(&code, field));
        let mut users: FxHashMap<_, Vec<_>> = with_rows.map(|&field| (field, Vec::new())).collect();
        let used = |id: MethodId| {
            let fields = code.body(id).instrs.iter().filter_map(|instr| match *instr {
                Instr::Load { field, .. } | Instr::Store { field, .. } => users.contains_key(&field).then_some(field),
                _ => None,
            });
            fields.unique().collect_vec()
        };
        let scans: Vec<_> = code.calls.methods.par_iter().map(|&id| (id, stores(&code, id), used(id))).collect();
        let mut writers = FxHashMap::<_, Vec<_>>::default();
        for (method, stores, used) in scans {
            stores.into_iter().for_each(|(field, writer)| writers.entry(field).or_default().push(writer));
            used.into_iter().for_each(|field| users.entry(field).or_default().push(method));
        }
        let items = code.program.surroundings.iter().filter_map(|all| writers.get(&all.items)).flatten();
        let item_types = items.map(|writer| writer.value).unique().collect();
        Self {
            code,
            writers,
            users,
            writing: DashMap::default(),
            filling: DashMap::default(),
            item_types,
            cloning: OnceLock::new(),
        }
    }

    pub fn writers(&self, field: FieldId) -> &[Writer] {
        self.writers.get(&field).map_or(&[], Vec::as_slice)
    }

    pub fn users(&self, field: FieldId) -> &[MethodId] {
        self.users.get(&field).map_or(&[], Vec::as_slice)
    }

    /// The methods that call a `clone` whose code cannot be seen.
    pub fn cloning(&self) -> &[MethodId] {
        let clones = |method: &MethodId| {
            self.code.body(*method).instrs.iter().any(|instr| self.code.program.cloned_by(instr).is_some())
        };
        self.cloning.get_or_init(|| self.code.calls.methods.iter().copied().filter(clones).collect())
    }

    /// What may write `field` of an object that is older than the call.
    pub fn writing(&self, field: FieldId) -> Arc<Reach> {
        let known = self.writing.get(&field).map(|known| known.clone());
        known.unwrap_or_else(|| self.writing.entry(field).insert(self.reaching(field, |_| true)).clone())
    }

    /// What may put an item of a `wanted` type into a row that is older than the call.
    pub fn filling(&self, wanted: impl Fn(Type) -> bool) -> Arc<Reach> {
        let types = self.item_types.iter().copied().filter(|&ty| wanted(ty)).collect_vec();
        let known = self.filling.get(&types).map(|known| known.clone());
        known.unwrap_or_else(|| {
            let set: rustc_hash::FxHashSet<Type> = types.iter().copied().collect();
            let reach = self.reaching(self.code.surroundings().items, |ty| set.contains(&ty));
            self.filling.entry(types).insert(reach).clone()
        })
    }

    fn reaching(&self, field: FieldId, wanted: impl Fn(Type) -> bool) -> Arc<Reach> {
        let writers = self.writers(field).iter().filter(|writer| !writer.on_new && wanted(writer.value));
        Arc::new(self.code.calls.reaching(writers.map(|writer| writer.method)))
    }
}
