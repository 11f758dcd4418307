//! Results that outlive an edit.
//!
//! A trace holds a result, and the questions that its run asked with the answers that it got. It is
//! reused by asking those questions again, in order. If each answer is the same, a new run would do the
//! same. The engine cannot tell a replay from a run, so what is cached never changes a result.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use cyclens_ir::Fingerprint;
use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use crate::order::Checked;
use crate::semantics::{Context, Outcome};
use crate::walks::Finding;

/// A trace is dropped after this many analyses that did not use it. Until then, undoing an edit is free.
const KEPT_FOR: u64 = 16;

/// Shared by the analyses of one program's versions.
#[derive(Default)]
pub struct Cache {
    pub(crate) outcomes: Memo<Outcome>,
    pub(crate) findings: Memo<Finding>,
    pub(crate) orders: Memo<Checked>,
}

impl Cache {
    /// Ends one analysis.
    pub(crate) fn age(&self) {
        self.outcomes.age();
        self.findings.age();
        self.orders.age();
    }
}

/// A context that was asked for, and the fingerprint of the answer.
pub(crate) type Exchange = (Arc<Context>, Option<Fingerprint>);

pub(crate) struct Trace<T> {
    pub exchanges: Vec<Exchange>,
    result: Arc<T>,
    last_used: AtomicU64,
}

pub(crate) struct Memo<T> {
    /// One key has several traces when a callee's answer differs, as it does between the rounds of a recursion.
    traces: DashMap<Fingerprint, Vec<Arc<Trace<T>>>, FxBuildHasher>,
    now: AtomicU64,
}

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self { traces: DashMap::default(), now: AtomicU64::new(0) }
    }
}

impl<T> Memo<T> {
    pub(crate) fn candidates(&self, key: Fingerprint) -> Vec<Arc<Trace<T>>> {
        self.traces.get(&key).map(|traces| traces.clone()).unwrap_or_default()
    }

    pub(crate) fn reuse(&self, trace: &Trace<T>) -> Arc<T> {
        trace.last_used.store(self.now.load(Relaxed), Relaxed);
        trace.result.clone()
    }

    pub(crate) fn record(&self, key: Fingerprint, exchanges: Vec<Exchange>, result: Arc<T>) {
        let last_used = AtomicU64::new(self.now.load(Relaxed));
        self.traces.entry(key).or_default().push(Arc::new(Trace { exchanges, result, last_used }));
    }

    /// For a result that asks no questions.
    pub(crate) fn get_or(&self, key: Fingerprint, compute: impl FnOnce() -> T) -> Arc<T> {
        self.traces.get(&key).map(|traces| self.reuse(&traces[0])).unwrap_or_else(|| {
            let result = Arc::new(compute());
            self.record(key, Vec::new(), result.clone());
            result
        })
    }

    fn age(&self) {
        let now = self.now.fetch_add(1, Relaxed);
        self.traces.retain(|_, traces| {
            traces.retain(|trace| trace.last_used.load(Relaxed) + KEPT_FOR > now);
            !traces.is_empty()
        });
    }
}
