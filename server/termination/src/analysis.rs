//! The verdicts on one version of a program.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use cyclens_execute::{Rings, Trial};
use cyclens_facts::{Facts, Memo, Question};
use cyclens_ir::{ClassId, FieldId, MethodId};
use cyclens_shape::{Cache, Focus, Options, Seeds, Slice, Study};
use dashmap::DashMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;
use tracing::info_span;

use crate::basis::{Basis, Scope};
use crate::case::Case;
use crate::decide::{Walk, decide};
use crate::structures::Judged;
use crate::{closed, discover, open, rings, runs};

/// The caller raised its flag before the analysis was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

/// The answers that outlive an edit.
#[derive(Default)]
pub struct Memos {
    runs: Arc<Cache>,
    slices: Memo<Judged>,
    trials: Memo<Trial, Question>,
    rings: Memo<Rings, Question>,
}

impl Memos {
    /// Ends one version of the sources. Gives how many slices it had to analyse.
    pub fn age(&self) -> usize {
        self.runs.age();
        self.trials.age(2);
        self.rings.age(2);
        self.slices.age(2)
    }
}

/// The work that the memos could not spare.
#[derive(Default)]
pub struct Recomputed {
    /// The method of each run of the heap analysis on a closed program.
    pub runs: Vec<MethodId>,
    /// The method of each trial.
    pub trials: Vec<MethodId>,
}

enum Shapes {
    Closed(Arc<Study>),
    Open { options: Options, runs: Arc<Cache>, studies: DashMap<(Focus, Vec<MethodId>), Arc<Study>, FxBuildHasher> },
}

pub struct Analysis {
    /// The methods whose analysis panicked, each with its message. No verdict relies on what failed.
    pub failures: BTreeMap<MethodId, String>,
    pub recomputed: Recomputed,
    basis: Arc<Basis>,
    cases: Vec<Case>,
    walks: Vec<Walk>,
    searched: OnceLock<Vec<Walk>>,
    shapes: Shapes,
}

impl Analysis {
    /// The result depends on the program, the `scope` and the `options` alone. The `memos` only save work. `progress` is told how many
    /// structures are done, and how many there are.
    pub fn new(
        basis: Arc<Basis>,
        scope: &Scope,
        options: &Options,
        memos: &Memos,
        cancelled: &AtomicBool,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Self, Cancelled> {
        let unless_cancelled = || if cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) };
        unless_cancelled()?;
        let (Basis { code, facts, proofs }, program) = (&*basis, &basis.code.program);
        let mut cases = info_span!("discovery")
            .in_scope(|| {
                if options.skips_walks {
                    Vec::new()
                } else {
                    discover::candidates(code, facts.as_ref(), scope, cancelled)
                }
            })
            .into_iter()
            .map(Case::new)
            .collect_vec();
        unless_cancelled()?;
        let (shapes, failures, recomputed) = match facts {
            None => {
                let _span = info_span!("formulas", walks = cases.len()).entered();
                let solved =
                    closed::judge((code, options, &memos.runs), &mut cases, cancelled).map_err(|_| Cancelled)?;
                (
                    Shapes::Closed(Arc::new(solved.study)),
                    solved.failures,
                    Recomputed { runs: solved.analysed, trials: Vec::new() },
                )
            }
            Some(facts) => {
                let mut failures =
                    open::judge((facts, options, &memos.slices), proofs, &mut cases, cancelled, progress)
                        .map_err(|_| Cancelled)?;
                let span = info_span!("trials", trials = tracing::field::Empty);
                let mut trials = span.in_scope(|| runs::trials(facts, &memos.trials, &mut cases, cancelled));
                span.record("trials", trials.len());
                drop(span);
                trials
                    .extend(info_span!("rings").in_scope(|| rings::trials(facts, &memos.rings, &mut cases, cancelled)));
                cases.extend(rings::serialisers(facts));
                cases.sort_by_key(|case| (case.walk.method, case.walk.kind));
                failures.extend(trials.iter().filter_map(|(method, panic)| Some((*method, panic.clone()?))));
                let trials = trials.into_iter().map(|(method, _)| method).collect();
                let shapes =
                    Shapes::Open { options: options.clone(), runs: memos.runs.clone(), studies: DashMap::default() };
                (shapes, failures, Recomputed { runs: Vec::new(), trials })
            }
        };
        unless_cancelled()?;
        cases.retain(|case| scope.has(program, case.walk.method));
        let walks = cases.iter().map(|case| decide(case, program)).collect();
        Ok(Self { failures, recomputed, basis, cases, walks, searched: OnceLock::new(), shapes })
    }

    /// Ordered by method. After [`Self::search`], with the witnesses that it found.
    pub fn walks(&self) -> impl Iterator<Item = &Walk> {
        self.searched.get().unwrap_or(&self.walks).iter().filter(|walk| walk.is_listed)
    }

    /// All that was looked at in one method, listed or not.
    pub fn candidates_in(&self, method: MethodId) -> &[Walk] {
        let all = self.searched.get().unwrap_or(&self.walks);
        let rest = &all[all.partition_point(|walk| walk.method < method)..];
        &rest[..rest.partition_point(|walk| walk.method == method)]
    }

    pub fn is_searched(&self) -> bool {
        self.searched.get().is_some()
    }

    /// Looks for runs that hang, from each `main` and through the public methods of classes that nothing calls.
    pub fn search(&self, cancelled: &AtomicBool) -> Result<(), Cancelled> {
        let subjects =
            |method| self.basis.facts.iter().flat_map(|facts| facts.entries.subjects(&facts.code, method)).collect();
        if !self.is_searched() {
            let _span = info_span!("search").entered();
            _ = self
                .searched
                .set(runs::search(&self.basis.code.program, &self.cases, &subjects, cancelled).ok_or(Cancelled)?);
        }
        Ok(())
    }

    fn focus(&self, class: ClassId, is_library: impl FnOnce(&Facts) -> bool) -> Option<Focus> {
        let facts = self.basis.facts.as_ref()?;
        Focus::of_class(facts, class, is_library(facts)).filter(|focus| !focus.is_too_wide(facts))
    }

    fn study_of(&self, key: (Focus, Vec<MethodId>)) -> Arc<Study> {
        let (options, runs, studies) = match &self.shapes {
            Shapes::Closed(study) => return study.clone(),
            Shapes::Open { options, runs, studies } => (options, runs, studies),
        };
        let (facts, proofs) = (self.basis.facts.as_ref().expect("an open program has facts"), &self.basis.proofs);
        studies.get(&key).map(|known| known.clone()).unwrap_or_else(|| {
            let seeds = Seeds { needed: key.1.clone(), wanted: Vec::new() };
            let slice = Slice::new(facts, &key.0, &seeds, options.limits.whole_slice, |_| true);
            let study = Study::of_slice((facts, proofs), &key.0, slice, options, runs.clone());
            studies.entry(key).or_insert(Arc::new(study)).clone()
        })
    }

    /// The links of the structure that objects of `class` are part of, or hold. A closed program names none.
    pub fn links(&self, class: ClassId) -> Vec<FieldId> {
        self.focus(class, |_| true).map_or_else(Vec::new, |focus| focus.links.into_iter().collect())
    }

    /// The formulas of that structure as a whole.
    pub fn structure(&self, class: ClassId) -> Option<Arc<Study>> {
        let links = self.links(class);
        let is_library = |facts: &Facts| {
            let writers = links.iter().flat_map(|&link| facts.effects.writers(link)).map(|writer| writer.method);
            let mut methods = self.basis.code.program.classes[&class].methods.iter().copied().chain(writers);
            self.basis.code.program.classes[&class].methods.is_empty()
                || methods.any(|method| facts.entries.is_library(method))
        };
        Some(self.study_of((self.focus(class, is_library)?, Vec::new())))
    }

    /// The formulas of that structure in `method`. They also follow those of the `others` that have the same one.
    pub fn study(&self, method: MethodId, class: ClassId, others: &[ClassId]) -> Option<Arc<Study>> {
        let links = self.links(class);
        let same = others.iter().copied().unique().filter(|&other| !links.is_empty() && self.links(other) == links);
        self.studies(same.chain([class]).map(|class| (method, class))).pop()
    }

    /// For each method, the formulas of the structure that objects of a class are part of, or hold, if there is one.
    /// Methods with the same structure share a study. A closed program has one for all.
    pub fn studies(&self, wanted: impl IntoIterator<Item = (MethodId, ClassId)>) -> Vec<Arc<Study>> {
        if let Shapes::Closed(study) = &self.shapes {
            return vec![study.clone()];
        }
        let mut groups = BTreeMap::<_, (Focus, Vec<MethodId>)>::new();
        for (method, class) in wanted.into_iter().unique() {
            if let Some(focus) = self.focus(class, |facts| facts.entries.is_library(method)) {
                let group =
                    groups.entry((focus.links.clone(), focus.in_library)).or_insert((focus.clone(), Vec::new()));
                group.0.classes.extend(focus.classes);
                group.1.extend((!group.1.contains(&method)).then_some(method));
            }
        }
        groups.into_values().map(|key| self.study_of(key)).collect()
    }
}
