//! The steps that a proof of descent may take, and the choices of them that are known to have no cycle.

use cyclens_facts::Facts;
use cyclens_facts::escape::{is_frozen, is_set_during_construction};
use cyclens_ir::{AcyclicGetters, FieldId, FieldKind, MethodId, Type};
use itertools::Itertools;

use super::classes::is_taken_once;
use crate::walk::Proof;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Steps {
    /// With the field of items among them, any item of any row is a step.
    pub fields: Vec<FieldId>,
    /// Those of them that hold a row which never gains an item.
    pub frozen: Vec<FieldId>,
    /// Those of them that may lead to any object, but by their classes lie on no cycle.
    pub once: Vec<FieldId>,
    /// An index into the platform's sets of getters.
    pub platform: Option<usize>,
}

impl Steps {
    pub(super) fn any(links: &[FieldId]) -> Self {
        Self { fields: links.to_vec(), ..Self::default() }
    }

    /// The choices among a cursor's `links` that have no cycle.
    ///
    /// A field that is set during construction leads to an older object, and so do the items of a frozen row. A getter of the
    /// platform leads to none of the program's objects that is not older, unless its links are live.
    pub(super) fn acyclic(facts: &Facts, links: &[FieldId], in_library: bool) -> Vec<Self> {
        // In a closed program the formulas find all of this.
        let (program, Some(all)) = (&facts.code.program, &facts.code.program.surroundings) else { return Vec::new() };
        let is_field = |link: &FieldId| !matches!(program.fields[link].kind, FieldKind::Step | FieldKind::Items);
        let is_behind_test = |link: &FieldId| all.acyclic.iter().any(|set| set.links.contains(link));
        let fields = links.iter().copied().filter(|link| is_field(link) && !is_behind_test(link)).collect_vec();
        let is_older = |&link| facts.is_sealed(link, in_library) && is_set_during_construction(facts, link, in_library);
        if fields == links {
            let once = links.iter().filter(|link| !is_older(link));
            let once = once.map(|&link| is_taken_once(facts, link, links).then_some(link)).collect::<Option<_>>();
            return Vec::from_iter(once.map(|once| Self { once, ..Self::any(links) }));
        } else if !fields.iter().all(is_older) {
            return Vec::new();
        }
        let frozen = fields.iter().copied().filter(|&field| is_frozen(facts, field, in_library)).collect();
        let own = Self { fields, frozen, ..Self::default() };
        let is_taken =
            |row: &MethodId| links.contains(&FieldId::named(all.root, &format!("{}()", program.methods[row].name)));
        let sets = all.acyclic.iter().positions(|set| {
            let is_used =
                set.steps.iter().chain(&set.views).any(is_taken) || set.links.iter().any(|it| links.contains(it));
            is_used && (!set.is_live || own.fields.is_empty())
        });
        let with_platform = sets.map(|set| Self { platform: Some(set), ..own.clone() }).collect_vec();
        Some(own).filter(Self::has_rows).into_iter().chain(with_platform).collect()
    }

    /// Whether the items of some rows count, but not those of others.
    pub(super) fn has_rows(&self) -> bool {
        self.platform.is_some() || !self.frozen.is_empty()
    }

    pub(super) fn getters<'f>(&self, facts: &'f Facts) -> Option<&'f AcyclicGetters> {
        Some(&facts.surroundings().acyclic[self.platform?])
    }

    /// For one of the [`Self::acyclic`] choices.
    pub(super) fn proof(&self, facts: &Facts) -> Proof {
        let mut writers = self.fields.iter().flat_map(|&field| facts.effects.writers(field));
        match self.getters(facts) {
            Some(set) if !set.behind.is_empty() => Proof::Wrappers,
            Some(set) => Proof::Platform { is_live: set.is_live },
            None if !self.once.is_empty() => Proof::Classes(self.once.clone()),
            None if writers
                .all(|it| it.value == Type::Null || facts.code.program.methods[&it.method].is_constructor) =>
            {
                Proof::Constructors
            }
            None => Proof::NewObjects,
        }
    }
}
