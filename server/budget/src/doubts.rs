//! Tells from tree-sitter's log when it piles up readings of a text.
//!
//! Each error and each undecided choice may fork its stack. At the end of the text it copies the stack once for each
//! fork that is left, and cannot be stopped then. Nothing but the log shows the forks before that.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use tree_sitter::LogType;

const MOST_RECOVERIES: usize = 200;
const MOST_UNDECIDED_STEPS: usize = 5000;

type Logger = Box<dyn FnMut(LogType, &str) + Send>;

#[derive(Default)]
pub(crate) struct Doubts(Arc<Counts>);

#[derive(Default)]
struct Counts {
    recoveries: AtomicUsize,
    /// The steps since the parser last had only one reading.
    undecided: AtomicUsize,
    /// What has happened since [`Doubts::keep_coming`] was last asked.
    has_recovered: AtomicBool,
    has_decided: AtomicBool,
}

impl Doubts {
    pub(crate) fn logger(&self) -> Logger {
        let counts = Arc::clone(&self.0);
        Box::new(move |_, line| match line.split(' ').next() {
            Some("recover_to_previous" | "recover_with_missing") => {
                counts.recoveries.fetch_add(1, Relaxed);
                counts.has_recovered.store(true, Relaxed);
            }
            Some("process") if line.contains("version_count:1,") => {
                counts.undecided.store(0, Relaxed);
                counts.has_decided.store(true, Relaxed);
            }
            Some("process") => _ = counts.undecided.fetch_add(1, Relaxed),
            _ => {}
        })
    }

    /// Whether the parser has met an error, or stayed undecided, since the last call.
    pub(crate) fn keep_coming(&self) -> bool {
        self.0.has_recovered.swap(false, Relaxed) | !self.0.has_decided.swap(false, Relaxed)
    }

    pub(crate) fn are_too_many(&self) -> bool {
        self.0.recoveries.load(Relaxed) > MOST_RECOVERIES || self.0.undecided.load(Relaxed) > MOST_UNDECIDED_STEPS
    }
}
