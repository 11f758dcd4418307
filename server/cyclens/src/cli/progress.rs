//! One line on a terminal that tells how far a long check is.

use std::io::{IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Shorter work is not worth a line.
const QUIET: Duration = Duration::from_millis(300);
const INTERVAL: Duration = Duration::from_millis(100);

const CLEAR: &str = "\r\x1b[K";

/// The line goes when this is dropped.
pub(super) struct Progress {
    /// When to write next, and whether there is a line. `None` unless standard error is a terminal.
    next: Mutex<Option<(Instant, bool)>>,
}

impl Progress {
    pub(super) fn new() -> Self {
        Self { next: Mutex::new(std::io::stderr().is_terminal().then(|| (Instant::now() + QUIET, false))) }
    }

    pub(super) fn show(&self, doing: &str, done: usize, total: usize) {
        if let Ok(Some(next)) = self.next.lock().as_deref_mut()
            && Instant::now() >= next.0
        {
            *next = (Instant::now() + INTERVAL, true);
            _ = write!(std::io::stderr(), "{CLEAR}{doing}: {done} of {total}");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Ok(Some((_, true))) = self.next.get_mut() {
            _ = write!(std::io::stderr(), "{CLEAR}");
        }
    }
}
