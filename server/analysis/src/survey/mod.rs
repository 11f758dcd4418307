//! Verdicts for a program that is too large, or too open, to be analysed as a whole.
//!
//! Walks are found in the whole program. Those over the same links share a `focus`. For each focus, a `selection`
//! of methods is turned into a closed `slice`, which a `study` analyses under the `invariant` of its entries.

mod assemble;
mod confinement;
mod descent;
mod exits;
mod focus;
mod founding;
mod index;
mod invariant;
mod routes;
mod scan;
mod selection;
mod slice;
mod study;
mod translate;
mod usage;
mod verdicts;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use cyclens_ir::{ClassId, Fingerprint, MethodId, Place, Program};
use dashmap::DashMap;
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashSet};

use self::focus::Focus;
use self::index::Index;
use self::slice::Slice;
use self::study::Judged;
pub use self::study::Study;
use self::verdicts::{is_simple, restored};
use crate::code::Code;
use crate::semantics::Stop;
use crate::walks::{self, Candidate, Cause, Condition, Verdict, Walk};
use crate::{Cache, Cancelled, Doubt, Options};

/// What outlives an edit, which leaves most slices as they were.
#[derive(Default)]
pub struct SurveyCache {
    /// The verdicts on the slices of the last version.
    judged: DashMap<Fingerprint, Arc<Judged>, FxBuildHasher>,
    /// The runs behind the formulas that were asked for.
    runs: Arc<Cache>,
}

pub struct Survey {
    pub walks: Vec<Walk>,
    /// The methods whose analysis panicked, each with its message.
    pub failures: BTreeMap<MethodId, String>,
    /// How many slices the cache could not spare.
    pub analysed: usize,
    index: Index,
    options: Options,
    runs: Arc<Cache>,
    studies: DashMap<(Focus, Vec<MethodId>), Arc<Study>, FxBuildHasher>,
}

impl Survey {
    /// `program` must have surroundings. `progress` is told how many slices are done, and how many there are.
    pub fn new(
        program: Arc<Program>,
        options: &Options,
        cache: &SurveyCache,
        cancelled: &AtomicBool,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Self, Cancelled> {
        let unless_cancelled = || if cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) };
        unless_cancelled()?;
        let index = Index::new(Code::new(program), &options.limits);
        unless_cancelled()?;
        let (mut walks, groups) = sorted_out(&index);
        let (done, analysed, total) = (AtomicUsize::new(0), AtomicUsize::new(0), groups.len());
        let judge = |(focus, walks): (Focus, Vec<Candidate>)| {
            if cancelled.load(Relaxed) {
                return Err(Stop::Cancelled);
            }
            let seeds = walks
                .iter()
                .filter(|walk| !is_simple(&index, walk))
                .flat_map(|walk| &walk.group)
                .copied()
                .unique()
                .collect_vec();
            let marked: FxHashSet<_> =
                walks.iter().flat_map(|walk| walk.marked().map(|pc| Place { method: walk.method, pc })).collect();
            let slice = Slice::new(&index, &focus, &seeds, |place| marked.contains(&place));
            let moved = walks
                .iter()
                .map(|walk| {
                    if is_simple(&index, walk) {
                        walk.clone()
                    } else {
                        walk.clone().moved(|pc| slice.layouts[&walk.method].start(pc))
                    }
                })
                .collect_vec();
            let key = Fingerprint::of(&(slice.fingerprint(), &moved, options.limits, options.sabotage));
            let judged = match cache.judged.get(&key).map(|known| known.clone()) {
                Some(known) => known,
                None => {
                    analysed.fetch_add(1, Relaxed);
                    cache
                        .judged
                        .entry(key)
                        .or_insert(Arc::new(study::judge(&slice, &moved, options, cancelled)?))
                        .clone()
                }
            };
            progress(done.fetch_add(1, Relaxed) + 1, total);
            let restored = judged
                .walks
                .iter()
                .zip(&walks)
                .filter_map(|(judged, walk)| restored(&index, &slice, walk, judged.clone()));
            Ok((key, restored.collect_vec(), judged.failures.clone()))
        };
        let results: Result<Vec<_>, Stop> =
            groups.into_iter().collect_vec().into_par_iter().with_max_len(1).map(judge).collect();
        let (mut keys, mut failures) = (FxHashSet::default(), BTreeMap::new());
        for (key, judged, failed) in results.map_err(|_| Cancelled)? {
            keys.insert(key);
            walks.extend(judged);
            failures.extend(failed);
        }
        cache.judged.retain(|key, _| keys.contains(key));
        cache.runs.age();
        walks.sort_by_key(|walk| (walk.method, walk.kind));
        Ok(Self {
            walks,
            failures,
            analysed: analysed.into_inner(),
            index,
            options: options.clone(),
            runs: cache.runs.clone(),
            studies: DashMap::default(),
        })
    }

    /// The classes that no root uses, and whose users can call a method that leads to `method`.
    pub fn subjects(&self, method: MethodId) -> Vec<ClassId> {
        self.index.usage.subjects(&self.index.code, method)
    }

    /// For each method, the structure that objects of a class are part of, or hold, if there is one. Methods with
    /// the same structure share a study.
    pub fn studies(&self, wanted: impl IntoIterator<Item = (MethodId, ClassId)>) -> Vec<Arc<Study>> {
        let mut groups = BTreeMap::<_, (Focus, Vec<MethodId>)>::new();
        for (method, class) in wanted.into_iter().unique() {
            if let Some(focus) = Focus::of_class(&self.index, class, self.index.usage.is_library(method))
                .filter(|focus| !focus.is_too_wide(&self.index))
            {
                let group =
                    groups.entry((focus.links.clone(), focus.in_library)).or_insert((focus.clone(), Vec::new()));
                group.0.classes.extend(focus.classes);
                group.1.extend((!group.1.contains(&method)).then_some(method));
            }
        }
        let study = |key: (Focus, Vec<MethodId>)| {
            self.studies.get(&key).map(|known| known.clone()).unwrap_or_else(|| {
                let slice = Slice::new(&self.index, &key.0, &key.1, |_| true);
                let study = Arc::new(Study::new(
                    slice,
                    &key.0.links.iter().copied().collect_vec(),
                    &self.options,
                    self.runs.clone(),
                ));
                self.studies.entry(key).or_insert(study).clone()
            })
        };
        groups.into_values().map(study).collect()
    }
}

/// The walks that need no slice, with their verdicts, and the others by their focus.
fn sorted_out(index: &Index) -> (Vec<Walk>, BTreeMap<Focus, Vec<Candidate>>) {
    let (mut walks, mut by_group) = (Vec::new(), BTreeMap::<Vec<MethodId>, Vec<Candidate>>::new());
    for walk in walks::candidates(&index.code) {
        match verdicts::within_the_heap(index, &walk) {
            Some(walk) => by_group.entry(walk.group.clone()).or_default().push(walk),
            None => walks.extend(verdicts::through_steps(index, &walk)),
        }
    }
    let mut rest = by_group.into_values().collect_vec();
    walks.par_extend(rest.par_iter_mut().flat_map_iter(|walks| verdicts::descend(index, walks)));
    let mut groups = BTreeMap::<Focus, Vec<Candidate>>::new();
    for walk in rest.into_iter().flatten() {
        let (focus, walk) = Focus::of_walk(
            index,
            &walk
                .clone()
                .keeping(|cursor| !is_simple(index, &walk) || walk.descending == Some(cursor.0))
                .unwrap_or(walk),
        );
        if !focus.is_too_wide(index) {
            groups.entry(focus).or_default().push(walk);
        } else if !walk.waits() {
            let verdict = walk.descending.map_or(verdicts::unproved(&walk, Cause::Doubt(Doubt::Bound)), |_| {
                Verdict::Conditional(Condition::Acyclic)
            });
            walks.push(walk.judged(verdict, &index.code.program));
        }
    }
    (walks, groups)
}
