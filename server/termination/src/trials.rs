//! What the trials of all kinds share: the memo, and what becomes of a panic.

use std::convert::Infallible;
use std::hash::Hash;
use std::sync::Arc;

use cyclens_facts::{Facts, Memo, Question, Reader, unless_it_panics};
use cyclens_ir::{Fingerprint, MethodId, Place};

/// The method of a trial that had to run, with the message if it panicked.
pub(crate) type Ran = (MethodId, Option<String>);

pub(crate) struct Trials<'a, T> {
    facts: &'a Facts,
    memo: &'a Memo<T, Question>,
    declarations: Fingerprint,
}

impl<'a, T> Trials<'a, T> {
    pub(crate) fn new(facts: &'a Facts, memo: &'a Memo<T, Question>) -> Self {
        Self { facts, memo, declarations: facts.code.program.declarations() }
    }

    /// Hands `keep` the result for the walk at `place`: a known one, or else what `run` gives.
    pub(crate) fn of(
        &self,
        place: Place,
        brief: &impl Hash,
        run: impl FnOnce(&Reader) -> T,
        keep: impl FnOnce(Arc<T>),
    ) -> Option<Ran> {
        let key = Fingerprint::of(&(self.declarations, place, brief));
        let Ok(known) = self.memo.reuse(key, |question| Ok::<_, Infallible>(Some(question.reply(self.facts))));
        if let Some(known) = known {
            keep(known);
            return None;
        }
        let (reader, walk) = (Reader::new(self.facts), self.facts.code.program.method_name(place.method));
        let _span = tracing::debug_span!("trial", walk, pc = place.pc).entered();
        let result = unless_it_panics(|| run(&reader));
        Some((place.method, result.map(|result| keep(self.memo.record(key, reader.into_reads(), result))).err()))
    }
}
