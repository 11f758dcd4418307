//! The formula of a structure: the cycles that its links can form at all, whichever method looks at them.
//!
//! Each prover rules out some sets of links, and the formula is what is left. It sharpens what the analysis of one
//! method finds, which may be nothing once a call is not followed or a bound is reached.

use cyclens_facts::Facts;
use cyclens_facts::escape::is_set_during_construction;
use cyclens_ir::{FieldId, MethodId};

use itertools::Itertools;

use crate::formula::{Formula, Letter, Model};
use crate::kept::Proofs;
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

/// All but the cycles that take only `links`. A letter that also stands for another field does not count.
fn acyclic(alphabet: &[Atom], links: &[FieldId]) -> Formula {
    let letters = alphabet.iter().positions(|atom| atom.fields().iter().all(|field| links.contains(field)));
    !Formula::within(letters.map(Letter).collect()) | Formula::EPSILON
}

impl Guarantee {
    /// For a closed program, whose formulas need no help.
    pub(crate) const NONE: Self = Self { always: Formula::TRUE, at_rest: Formula::TRUE, by_method: Vec::new() };

    pub(crate) fn new(facts: &Facts, focus: &Focus, inference: &mut Inference, proofs: &Proofs) -> Self {
        let (slice, in_library) = (inference.slice, focus.in_library);
        let alphabet = inference.engine.world.viability.tracking.alphabet(slice.terms.globals);
        let is_older =
            |&link: &FieldId| facts.is_sealed(link, in_library) && is_set_during_construction(facts, link, in_library);
        let older = focus.links.iter().copied().filter(is_older).collect_vec();
        let always = inference.possible_cycles().unwrap_or(Formula::TRUE) & acyclic(alphabet, &older);

        let tracking = &inference.engine.world.viability.tracking;
        let open = focus.links.iter().filter(|&&link| always.has(Model::from(tracking.letter(link))));
        let open = open.copied().collect_vec();
        let sets = open.chunks(1).chain((open.len() > 1).then_some(&open[..]));
        let proved = sets.filter_map(|links| proofs.of(facts, links, in_library).ok());
        let proved = proved.filter(|proved| proved.kept.is_unconditional()).collect_vec();
        let at = |method: Option<MethodId>| {
            let holding = proved.iter().filter(|proved| method.is_none_or(|method| proved.holds_in(facts, method)));
            holding.flat_map(|proved| proved.kept.acyclic()).fold(always, |all, links| all & acyclic(alphabet, links))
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
