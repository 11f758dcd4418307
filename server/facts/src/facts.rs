//! All that is known of a whole program, before any walk is looked at.

use std::sync::Arc;

use cyclens_ir::{ClassId, FieldId, FieldKind, MethodId, Role, Surroundings};
use dashmap::DashMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::code::Code;
use crate::effects::Effects;
use crate::entries::Entries;
use crate::link::Link;

pub struct Facts {
    pub code: Arc<Code>,
    pub effects: Effects,
    pub entries: Entries,
    /// The classes with a field of each class.
    holders: FxHashMap<ClassId, Vec<ClassId>>,
    pub(crate) links: DashMap<FieldId, Arc<Link>, FxBuildHasher>,
}

impl Facts {
    pub fn new(code: Arc<Code>) -> Self {
        let mut holders = FxHashMap::<_, Vec<_>>::default();
        for field in code.program.fields.values().filter(|field| !field.is_static) {
            field.ty.class().into_iter().for_each(|class| holders.entry(class).or_default().push(field.owner));
        }
        let (effects, entries) = rayon::join(|| Effects::new(code.clone()), || Entries::new(&code));
        Self { code, effects, entries, holders, links: DashMap::default() }
    }

    pub fn surroundings(&self) -> &Surroundings {
        self.code.surroundings()
    }

    pub fn holders(&self, class: ClassId) -> &[ClassId] {
        self.holders.get(&class).map_or(&[], Vec::as_slice)
    }

    /// Whether something other than a store may write `field`.
    pub fn is_written_unseen(&self, field: FieldId) -> bool {
        self.code.program.surroundings.as_ref().is_some_and(|all| all.is_written_unseen(field))
    }

    /// Whether only the stores of the program write `field`.
    pub fn is_sealed(&self, field: FieldId, in_library: bool) -> bool {
        let (program, declared) = (&self.code.program, &self.code.program.fields[&field]);
        let is_own = match declared.kind {
            FieldKind::Sealed | FieldKind::Capture => true,
            FieldKind::Open => !in_library || !program.classes[&declared.owner].is_exposed,
            FieldKind::Items | FieldKind::Library | FieldKind::Step => false,
        };
        is_own && !self.is_written_unseen(field)
    }

    /// Its ancestors. If one of those cannot be seen, any class of the library that can be extended may be among them.
    pub fn possible_ancestors(&self, class: ClassId) -> Vec<ClassId> {
        let program = &self.code.program;
        let is_open = program.is_subclass(class, self.surroundings().foreign);
        let hidden =
            program.classes.iter().take_while(|_| is_open).filter(|(_, each)| each.is_platform && each.is_extensible);
        program.ancestors(class).chain(hidden.map(|each| *each.0).filter(|&each| program.is_modelled(each))).collect()
    }

    /// Whether code outside a slice may call it, given which methods are `inside`.
    pub fn is_entry(&self, id: MethodId, in_library: bool, inside: impl Fn(MethodId) -> bool) -> bool {
        let method = &self.code.program.methods[&id];
        method.role == Role::Root
            || method.has_unseen_callers
            || (in_library && self.entries.is_offered(id))
            || self.code.calls.is_widely_called(id)
            || self.code.calls.callers(id).any(|caller| self.entries.is_live(caller, in_library) && !inside(caller))
    }
}
