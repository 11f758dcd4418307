//! The steps that a proof of descent may take, and the choices of them that are known to have no cycle.

use cyclens_facts::Facts;
use cyclens_facts::escape::{is_frozen, is_set_during_construction};
use cyclens_ir::{AcyclicGetters, FieldId, FieldKind, MethodId};
use itertools::Itertools;

use crate::walk::Proof;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Steps {
    /// With the field of items among them, any item of any row is a step.
    pub fields: Vec<FieldId>,
    /// Those of them that hold a row which never gains an item.
    pub frozen: Vec<FieldId>,
    /// An index into the platform's sets of getters.
    pub platform: Option<usize>,
}

impl Steps {
    pub(super) fn any(links: &[FieldId]) -> Self {
        Self { fields: links.to_vec(), ..Self::default() }
    }

    /// The choices among a cursor's `links` that have no cycle.
    ///
    /// A field that constructors set leads to an older object, and so do the items of a frozen row. A getter of the
    /// platform leads to none of the program's objects that is not older, unless its links are live.
    pub(super) fn acyclic(facts: &Facts, links: &[FieldId], in_library: bool) -> Vec<Self> {
        let (program, all) = (&facts.code.program, facts.surroundings());
        let is_field = |link: &FieldId| !matches!(program.fields[link].kind, FieldKind::Step | FieldKind::Items);
        let fields = links.iter().copied().filter(is_field).collect_vec();
        let is_older = |&link| facts.is_sealed(link, in_library) && is_set_during_construction(facts, link, in_library);
        if !fields.iter().all(is_older) {
            return Vec::new();
        } else if fields == links {
            return vec![Self::any(links)];
        }
        let frozen = fields.iter().copied().filter(|&field| is_frozen(facts, field, in_library)).collect();
        let own = Self { fields, frozen, platform: None };
        let is_taken =
            |row: &MethodId| links.contains(&FieldId::named(all.root, &format!("{}()", program.methods[row].name)));
        let sets = all.acyclic.iter().positions(|set| {
            set.steps.iter().chain(&set.views).any(is_taken) && (!set.is_live || own.fields.is_empty())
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
        self.getters(facts).map_or(Proof::Constructors, |set| Proof::Platform { is_live: set.is_live })
    }
}
