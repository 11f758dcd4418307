//! Verdicts for a program that is too large, or too open, to be analysed as a whole.
//!
//! Walks are found in the whole program. Those over the same links share a `focus`. For each focus, a `selection`
//! of methods is turned into a closed `slice`, which a `study` analyses under the `invariant` of its entries.

mod assemble;
mod focus;
mod index;
mod invariant;
mod selection;
mod slice;
mod study;
mod translate;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use cyclens_ir::{ClassId, FieldId, FieldKind, Fingerprint, Instr, MethodId, Place, Program, Role};
use dashmap::DashMap;
use itertools::Itertools;
use rayon::prelude::*;
use rustc_hash::{FxBuildHasher, FxHashSet};

use self::focus::Focus;
use self::index::Index;
use self::slice::Slice;
use self::study::Judged;
pub use self::study::Study;
use crate::code::Code;
use crate::semantics::Stop;
use crate::walks::{self, Candidate, Cause, Closing, Condition, Guard, Stall, Verdict, Walk};
use crate::{Cancelled, Doubt, Options};

/// The verdicts on the slices of the last version of a program. An edit leaves most slices as they were.
#[derive(Default)]
pub struct SurveyCache(DashMap<Fingerprint, Arc<Judged>, FxBuildHasher>);

pub struct Survey {
    pub walks: Vec<Walk>,
    /// The methods whose analysis panicked, each with its message.
    pub failures: BTreeMap<MethodId, String>,
    /// How many slices the cache could not spare.
    pub analysed: usize,
    index: Index,
    options: Options,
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
        let index = Index::new(Code::new(program));
        let (mut walks, mut groups) = (Vec::new(), BTreeMap::<Focus, Vec<Candidate>>::new());
        for walk in walks::candidates(&index.code) {
            match within_the_heap(&index, &walk).map(|walk| Focus::of_walk(&index, &walk)) {
                Some((focus, walk)) => groups.entry(focus).or_default().push(walk),
                None => walks.push(through_steps(&index, &walk)),
            }
        }
        let (done, analysed, total) = (AtomicUsize::new(0), AtomicUsize::new(0), groups.len());
        let judge = |(focus, walks): (Focus, Vec<Candidate>)| {
            if cancelled.load(Relaxed) {
                return Err(Stop::Cancelled);
            }
            let seeds = walks.iter().flat_map(|walk| &walk.group).copied().unique().collect_vec();
            let marked: FxHashSet<_> =
                walks.iter().flat_map(|walk| walk.marked().map(|pc| Place { method: walk.method, pc })).collect();
            let slice = Slice::new(&index, &focus, &seeds, |place| marked.contains(&place));
            let moved =
                walks.iter().map(|walk| walk.clone().moved(|pc| slice.layouts[&walk.method].start(pc))).collect_vec();
            let key = Fingerprint::of(&(slice.fingerprint(), &moved, options.limits, options.sabotage));
            let judged = match cache.0.get(&key).map(|known| known.clone()) {
                Some(known) => known,
                None => {
                    analysed.fetch_add(1, Relaxed);
                    cache.0.entry(key).or_insert(Arc::new(study::judge(&slice, &moved, options, cancelled)?)).clone()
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
        cache.0.retain(|key, _| keys.contains(key));
        walks.sort_by_key(|walk| (walk.method, walk.kind));
        Ok(Self {
            walks,
            failures,
            analysed: analysed.into_inner(),
            index,
            options: options.clone(),
            studies: DashMap::default(),
        })
    }

    /// For each method, the structure that objects of a class are part of, or hold, if there is one. Methods with
    /// the same structure share a study.
    pub fn studies(&self, wanted: impl IntoIterator<Item = (MethodId, ClassId)>) -> Vec<Arc<Study>> {
        let mut groups = BTreeMap::<_, (Focus, Vec<MethodId>)>::new();
        for (method, class) in wanted.into_iter().unique() {
            if let Some(focus) = Focus::of_class(&self.index, class, self.index.is_library(method)) {
                let group =
                    groups.entry((focus.links.clone(), focus.in_library)).or_insert((focus.clone(), Vec::new()));
                group.0.classes.extend(focus.classes);
                group.1.extend((!group.1.contains(&method)).then_some(method));
            }
        }
        let study = |key: (Focus, Vec<MethodId>)| {
            self.studies.get(&key).map(|known| known.clone()).unwrap_or_else(|| {
                let slice = Slice::new(&self.index, &key.0, &key.1, |_| true);
                let study = Arc::new(Study::new(slice, &key.0.links.iter().copied().collect_vec(), &self.options));
                self.studies.entry(key).or_insert(study).clone()
            })
        };
        groups.into_values().map(study).collect()
    }
}

fn steps(index: &Index, fields: impl IntoIterator<Item = FieldId>) -> Vec<FieldId> {
    fields.into_iter().filter(|field| index.code.program.fields[field].kind == FieldKind::Step).collect()
}

/// `walk` with the cursors that follow only links. `None` if it waits on one that does not.
fn within_the_heap(index: &Index, walk: &Candidate) -> Option<Candidate> {
    let is_linked = |fields: &Vec<FieldId>| steps(index, fields.iter().copied()).is_empty();
    let is_awaited =
        walk.cursors.iter().any(|(cursor, fields)| is_linked(fields) && walk.hints.awaited.contains(cursor));
    walk.clone().keeping(|(_, fields)| is_awaited && is_linked(fields) && walk.hints.worklist.iter().all(is_linked))
}

/// The guard that the flow of values alone shows.
fn guard(walk: &Candidate) -> Option<Guard> {
    walk.hints.guards.first().cloned()
}

/// The verdict on a walk that goes through a getter of unseen code, or through the entries of a map.
fn through_steps(index: &Index, walk: &Candidate) -> Walk {
    let (all, fields) = (
        index.surroundings(),
        walk.followed().into_iter().sorted_by_key(|field| index.code.program.fields.get_index_of(field)).collect_vec(),
    );
    let steps = steps(index, fields.iter().copied());
    let other = steps.iter().copied().find(|&step| step == all.lookup || step == all.unseen);
    let verdict = match (other, guard(walk)) {
        (None, _) if walk.hints.always_moves || walk.hints.worklist.is_some() => {
            Verdict::Conditional(Condition::ChainEnds(steps))
        }
        (_, Some(guard)) => Verdict::Guarded(guard),
        (step, None) => Verdict::Unknown(Cause::Step(step.unwrap_or(steps[0]))),
    };
    Walk {
        method: walk.method,
        kind: walk.kind,
        cursors: walk.cursors.iter().map(|cursor| cursor.0).collect(),
        fields,
        verdict,
    }
}

/// Whether a call that is not followed may lead back into the recursion.
fn is_reentered(index: &Index, walk: &Candidate) -> bool {
    let leading = index.leading_to(walk.group.iter().copied());
    let reenters = |method: MethodId, instr: &Instr| match instr {
        Instr::Call(call) => {
            let targets = index.code.dispatch.of_call(method, call);
            targets
                .methods
                .iter()
                .any(|callee| leading.methods.contains(callee) && (targets.is_wide || !walk.group.contains(callee)))
        }
        Instr::Foreign { .. } => leading.by_unseen,
        _ => false,
    };
    !leading.is_partial
        && walk.group.iter().any(|&method| index.code.body(method).instrs.iter().any(|instr| reenters(method, instr)))
}

/// The store of the setter that is called at `place`.
fn setter(index: &Index, place: Place) -> Option<Place> {
    let Instr::Call(call) = &index.code.body(place.method).instrs[place.pc] else { return None };
    let method = *index.code.targets(place.method, call).first()?;
    Some(Place { method, pc: translate::accessor(&index.code.program.methods[&method])? })
}

/// The verdict on `walk` in the places of the whole program. `None` if it turns out to be no walk.
fn restored(index: &Index, slice: &Slice, walk: &Candidate, judged: Walk) -> Option<Walk> {
    let original = |place| slice.original(place);
    let reflected = walk.followed().into_iter().find(|field| index.surroundings().reflected.contains(field));
    let doubt = reflected.map(Cause::Reflected).or_else(|| {
        let is_proved = matches!(judged.verdict, Verdict::Safe { .. }) && !walk.calls.is_empty();
        (is_proved && is_reentered(index, walk)).then_some(Cause::Doubt(Doubt::Unfollowed))
    });
    let verdict = match (judged.verdict, doubt) {
        (Verdict::MayStall(Stall::Stays(branches)), _) => Verdict::MayStall(Stall::Stays(
            branches.into_iter().map(|(branch, holds)| (original(branch), holds)).collect(),
        )),
        _ if walk.waits() => return None,
        (Verdict::Safe { .. } | Verdict::Conditional(_) | Verdict::Unknown(_), Some(cause)) => {
            guard(walk).map_or(Verdict::Unknown(cause), Verdict::Guarded)
        }
        (Verdict::Safe { cycles, .. }, None) => Verdict::Safe {
            for_callers_seen: !slice.terms.in_library && index.code.program.methods[&walk.method].role != Role::Root,
            trusts_callees: slice.is_partial && walk.hints.calls_out,
            cycles,
        },
        (Verdict::Conditional(Condition::TreesAtEntries(_)), None) => Verdict::Conditional(Condition::Untangled),
        (Verdict::Guarded(Guard::Sentinel(pc)), _) => {
            Verdict::Guarded(Guard::Sentinel(original(Place { method: walk.method, pc }).pc))
        }
        (Verdict::MayGrow(places), _) => Verdict::MayGrow(places.into_iter().map(original).collect()),
        (Verdict::MayCycle { mut closings, route }, _) => {
            for each in &mut closings {
                let (write, call) = (original(each.write), each.call.map(original));
                *each = setter(index, write).map_or(Closing { write, call }, |store| Closing { write: store, call: Some(write) });
            }
            Verdict::MayCycle { closings, route: route.into_iter().map(original).collect() }
        }
        (other, _) => other,
    };
    Some(Walk { kind: walk.kind, verdict, ..judged })
}
