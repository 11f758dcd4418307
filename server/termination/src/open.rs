//! A program among unseen code is analysed walk by walk, and structure by structure.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use cyclens_facts::{Facts, Memo};
use cyclens_ir::MethodId;
use cyclens_shape::{Doubt, Focus, Options, Proofs, Stop};
use itertools::Itertools;
use rayon::prelude::*;
use tracing::info_span;

use crate::candidate::Listing;
use crate::case::{Answer, Case};
use crate::structures::{self, Judged};
use crate::walk::Cause;
use crate::{descent, provers};

/// Asks all provers. Gives the methods whose analysis panicked. `progress` is told how many structures are done, and
/// how many there are.
pub(crate) fn judge(
    (facts, options, memo): (&Facts, &Options, &Memo<Judged>),
    proofs: &Proofs,
    cases: &mut Vec<Case>,
    cancelled: &AtomicBool,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<BTreeMap<MethodId, String>, Stop> {
    let span = info_span!("descent").entered();
    cases.sort_by_key(|case| (case.walk.group.as_ptr(), case.walk.method, case.walk.kind));
    cases.par_chunk_by_mut(|a, b| a.walk.group.as_ptr() == b.walk.group.as_ptr()).for_each(|group| {
        if cancelled.load(Relaxed) {
            return;
        }
        group.iter_mut().for_each(|case| structures::keep_to_links(facts, &mut case.walk));
        descent::find(facts, group);
        group.iter_mut().for_each(|case| provers::before_slices(facts, case));
    });
    cases.sort_by_key(|case| (case.walk.method, case.walk.kind));
    drop(span);

    let is_open =
        |case: &Case| case.found().next().is_none() && case.walk.listing == Listing::Always && !case.walk.waits();
    let mut groups = BTreeMap::<Focus, Vec<Case>>::new();
    for mut case in cases.extract_if(.., |case| is_open(case)) {
        groups.entry(structures::focus(facts, &mut case)).or_default().push(case);
    }
    let (_span, done, total) =
        (info_span!("structures", structures = groups.len()).entered(), AtomicUsize::new(0), groups.len());
    let judge = |(focus, mut cases): (Focus, Vec<Case>)| {
        let failures = if cancelled.load(Relaxed) {
            return Err(Stop::Cancelled);
        } else if focus.is_too_wide(facts) {
            let doubt = (Answer::Doubt(Cause::Doubt(Doubt::Bound)), Vec::new());
            cases.iter_mut().for_each(|case| case.findings.push(("slice", Some(doubt.clone()))));
            BTreeMap::new()
        } else {
            structures::judge((facts, options, memo), &focus, &mut cases, cancelled)?
        };
        progress(done.fetch_add(1, Relaxed) + 1, total);
        Ok((cases, failures))
    };
    let judged: Result<Vec<_>, Stop> =
        groups.into_iter().collect_vec().into_par_iter().with_max_len(1).map(judge).collect();
    let (judged, failures): (Vec<_>, Vec<_>) = judged?.into_iter().unzip();
    cases.extend(judged.into_iter().flatten());
    info_span!("writers").in_scope(|| provers::kept_by_writers(facts, proofs, cases, cancelled));
    cases.par_iter_mut().filter(|_| !cancelled.load(Relaxed)).for_each(|case| provers::after_slices(facts, case));
    cases.sort_by_key(|case| (case.walk.method, case.walk.kind));
    Ok(failures.into_iter().flatten().collect())
}
