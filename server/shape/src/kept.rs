//! What the writers of a structure are proved to keep. Verdicts and hovers share the proofs for one version of a program.

use std::sync::{Arc, OnceLock};

use cyclens_facts::{Facts, Reach};
use cyclens_ir::{FieldId, MethodId, Place, Var};
use dashmap::DashMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::forest::{self, Forest};
use crate::grafts;
use crate::inverse::{self, Inverse};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kept {
    Inverse(Inverse),
    Forest(Forest),
}

impl Kept {
    /// The largest sets of links that have no cycle.
    pub fn acyclic(&self) -> Vec<&[FieldId]> {
        match self {
            Self::Inverse(inverse) => vec![&inverse.down, std::slice::from_ref(&inverse.up)],
            Self::Forest(forest) => vec![&forest.links],
        }
    }

    pub fn has_no_cycle_over(&self, links: &[FieldId]) -> bool {
        self.acyclic().into_iter().any(|set| links.iter().all(|link| set.contains(link)))
    }

    /// The parameter below which `method` does all its writing, in a tree that it has to itself.
    pub fn lent(&self, method: MethodId) -> Option<Var> {
        let Self::Forest(forest) = self else { return None };
        forest.lent.iter().find(|each| each.0 == method).map(|each| each.1)
    }

    pub fn is_unconditional(&self) -> bool {
        !matches!(self, Self::Forest(forest) if !forest.is_unconditional())
    }
}

pub struct Proved {
    pub kept: Arc<Kept>,
    /// The methods that a writer may call while it is half done.
    interim: FxHashSet<MethodId>,
    writing: OnceLock<Reach>,
}

impl Proved {
    /// Whether it holds all through `method`. A writer that is called widely or by unseen code is done when it returns,
    /// so only calls that are followed count.
    pub(crate) fn holds_in(&self, facts: &Facts, method: MethodId) -> bool {
        let writers = self.kept.acyclic().into_iter().flatten().flat_map(|&link| facts.effects.writers(link));
        let writing = self.writing.get_or_init(|| facts.code.calls.leading_to(writers.map(|writer| writer.method)));
        !self.interim.contains(&method) && !facts.code.calls.is_in(writing, Some(method))
    }
}

/// The answers to one kind of question, each worked out once.
type Answers<Key, Answer> = DashMap<(Key, bool), Arc<OnceLock<Answer>>, FxBuildHasher>;

#[derive(Default)]
pub struct Proofs {
    inverses: Answers<FieldId, Option<Arc<Proved>>>,
    forests: Answers<Vec<FieldId>, Result<Arc<Proved>, Option<MethodId>>>,
    grafts: Answers<Vec<FieldId>, Option<Arc<[Place]>>>,
}

fn proved(kept: Kept, interim: FxHashSet<MethodId>) -> Arc<Proved> {
    Arc::new(Proved { kept: Arc::new(kept), interim, writing: OnceLock::new() })
}

impl Proofs {
    /// The places that add a child, if there is no cycle through the collections in these `rows`.
    pub fn of_rows(&self, facts: &Facts, rows: &[FieldId], in_library: bool) -> Option<Arc<[Place]>> {
        let cell = self.grafts.entry((rows.to_vec(), in_library)).or_default().clone();
        cell.get_or_init(|| grafts::prove(facts, rows, in_library).map(Arc::from)).clone()
    }

    /// A proof of inverse links, with `link` among them.
    pub fn inverse(&self, facts: &Facts, link: FieldId, in_library: bool) -> Option<Arc<Proved>> {
        let cell = self.inverses.entry((link, in_library)).or_default().clone();
        let prove =
            || inverse::prove(facts, link, in_library).map(|(own, interim)| proved(Kept::Inverse(own), interim));
        cell.get_or_init(prove).clone()
    }

    /// A proof that there is no cycle over `links`, or else the writer that stands in its way, if one is known.
    pub fn of(&self, facts: &Facts, links: &[FieldId], in_library: bool) -> Result<Arc<Proved>, Option<MethodId>> {
        let links = links.iter().copied().sorted().collect_vec();
        let inverse = self.inverse(facts, *links.first().ok_or(None)?, in_library);
        if let Some(proved) = inverse.filter(|proved| proved.kept.has_no_cycle_over(&links)) {
            return Ok(proved);
        }
        let cell = self.forests.entry((links.clone(), in_library)).or_default().clone();
        let prove =
            || forest::prove(facts, &links, in_library).map(|(own, interim)| proved(Kept::Forest(own), interim));
        cell.get_or_init(prove).clone()
    }
}
