//! The preview of each open document of a large program.

use std::collections::BTreeMap;

use std::sync::{Mutex, MutexGuard, PoisonError};

use cyclens_ide::{Diagnostic, Preview, Text};

use tokio::sync::Notify;

use tower_lsp::lsp_types::Url;

/// A program with fewer bytes than this is as quick to check as a whole.
pub(super) const LARGE: usize = 200_000;

#[derive(Default)]
pub(super) struct Previews {
    /// Each with the revision that it is at.
    files: Mutex<BTreeMap<Url, (u64, Preview)>>,
    pub woken: Notify,
}

impl Previews {
    pub(super) fn files(&self) -> MutexGuard<'_, BTreeMap<Url, (u64, Preview)>> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes the diagnostics of one revision from a program of this `size`. It must come before they are published, so
    /// that no preview of that text follows them.
    pub(super) fn settle(&self, uri: &Url, (revision, text): (u64, &Text), size: usize, diagnostics: &[Diagnostic]) {
        let mut files = self.files();
        if size < LARGE {
            files.remove(uri);
        } else if files.get(uri).is_none_or(|known| known.0 <= revision) {
            let (known, preview) = files.entry(uri.clone()).or_default();
            *known = revision;
            preview.settle(&text.to_string(), diagnostics);
        }
    }
}
