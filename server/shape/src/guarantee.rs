//! The formula of a structure: the cycles that its links can form at all, whichever method looks at them.
//!
//! Each prover rules out some sets of links, and the formula is what is left. It sharpens what the analysis of one
//! method finds, which may be nothing once a call is not followed or a bound is reached.

use std::sync::Arc;

use cyclens_facts::Facts;
use cyclens_facts::escape::is_set_during_construction;
use cyclens_ir::{FieldId, MethodId};
use dashmap::DashMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::formula::{Formula, Letter, Model};
use crate::inverse::{Inverse, Proved, prove};
use crate::slice::{Focus, Inference};
use crate::tracking::Atom;

pub(crate) struct Guarantee {
    /// At each step of each run.
    always: Formula,
    /// Whenever no method that writes the links is running.
    pub at_rest: Formula,
    /// For each method that the slice was made for.
    by_method: Vec<(MethodId, Formula)>,
}

/// A proof of inverse links, and the methods in which it says nothing.
struct Rest {
    inverse: Arc<Inverse>,
    unsettled: FxHashSet<MethodId>,
}

/// The proofs of inverse links in one version of a program, which its studies share.
#[derive(Default)]
pub struct Inverses(DashMap<(FieldId, bool), Option<Arc<Rest>>, FxBuildHasher>);

impl Inverses {
    fn of(&self, facts: &Facts, link: FieldId, in_library: bool) -> Option<Arc<Rest>> {
        let known = self.0.get(&(link, in_library)).map(|known| known.clone());
        known.unwrap_or_else(|| {
            let rest = prove(facts, link, in_library).map(|proved| Arc::new(Rest::new(facts, proved)));
            self.0.entry((link, in_library)).or_insert(rest).clone()
        })
    }
}

impl Rest {
    /// A writer that is called widely or by unseen code is done when it returns, so only calls that are followed count.
    fn new(facts: &Facts, Proved { inverse, mut interim }: Proved) -> Self {
        let writers = inverse.down.iter().chain([&inverse.up]).flat_map(|&link| facts.effects.writers(link));
        let (mut pending, mut writing) = (writers.map(|writer| writer.method).collect_vec(), FxHashSet::default());
        while let Some(method) = pending.pop() {
            pending.extend(writing.insert(method).then(|| facts.code.calls.callers(method)).into_iter().flatten());
        }
        interim.extend(writing);
        Self { inverse, unsettled: interim }
    }

    fn cycles(&self, alphabet: &[Atom]) -> Formula {
        acyclic(alphabet, &self.inverse.down) & acyclic(alphabet, &[self.inverse.up])
    }
}

/// All but the cycles that take only `links`. A letter that also stands for another field does not count.
fn acyclic(alphabet: &[Atom], links: &[FieldId]) -> Formula {
    let letters = alphabet.iter().positions(|atom| atom.fields().iter().all(|field| links.contains(field)));
    !Formula::within(letters.map(Letter).collect()) | Formula::EPSILON
}

impl Guarantee {
    /// For a closed program, whose formulas need no help.
    pub(crate) const NONE: Self = Self { always: Formula::TRUE, at_rest: Formula::TRUE, by_method: Vec::new() };

    pub(crate) fn new(facts: &Facts, focus: &Focus, inference: &mut Inference, inverses: &Inverses) -> Self {
        let (slice, in_library) = (inference.slice, focus.in_library);
        let alphabet = inference.engine.world.viability.tracking.alphabet(slice.terms.globals);
        let is_older =
            |&link: &FieldId| facts.is_sealed(link, in_library) && is_set_during_construction(facts, link, in_library);
        let older = focus.links.iter().copied().filter(is_older).collect_vec();
        let always = inference.possible_cycles().unwrap_or(Formula::TRUE) & acyclic(alphabet, &older);

        let tracking = &inference.engine.world.viability.tracking;
        let open = focus.links.iter().filter(|&&link| always.has(Model::from(tracking.letter(link))));
        let rests = open.filter_map(|&link| inverses.of(facts, link, in_library)).collect_vec();
        let at = |method: Option<MethodId>| {
            let holding = rests.iter().filter(|rest| method.is_none_or(|method| !rest.unsettled.contains(&method)));
            holding.fold(always, |all, rest| all & rest.cycles(alphabet))
        };
        Self { always, at_rest: at(None), by_method: slice.seeds.iter().map(|&seed| (seed, at(Some(seed)))).collect() }
    }

    pub(crate) fn within(&self, method: MethodId) -> Formula {
        self.by_method.iter().find(|each| each.0 == method).map_or(self.always, |each| each.1)
    }

    /// Whether a method that writes the links may break `at_rest` for a while.
    pub(crate) fn may_lapse(&self) -> bool {
        self.always != self.at_rest
    }
}
