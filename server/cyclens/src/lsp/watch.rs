//! What the server must find out by itself: that its editor has died, or that files have changed on disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use cyclens_ide::LombokConfig;
use itertools::Itertools;
use tokio::task::spawn_blocking;
use tokio::time::sleep;

use super::documents::Documents;
use super::workspace_files::{Stamp, stamp};
use crate::files::{self, Config, Language};

const PAUSE: Duration = Duration::from_secs(1);
/// A look at a large workspace is followed by a pause that is this many times as long.
const IDLE_SHARE: u32 = 30;

#[cfg(unix)]
fn is_alive(id: u32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    let id = id.try_into().ok().and_then(Pid::from_raw);
    id.is_some_and(|id| test_kill_process(id) != Err(rustix::io::Errno::SRCH))
}

#[cfg(not(unix))]
fn is_alive(_: u32) -> bool {
    false
}

/// Exits once the process `id` has. One that is not there at first is in another container, and is left alone.
pub(super) fn editor(id: u32) {
    if is_alive(id) {
        tokio::spawn(async move {
            while is_alive(id) {
                sleep(PAUSE).await;
            }
            std::process::exit(1)
        });
    }
}

/// The Java files in `folders`, and the settings above them.
fn look(folders: &[PathBuf]) -> Vec<(PathBuf, Stamp)> {
    let found = folders.iter().flat_map(|folder| files::find(folder)).flatten();
    let sources = found.filter(|path| Language::of(path) == Some(Language::Java)).collect_vec();
    let homes = sources.iter().filter_map(|path| path.parent()).chain(folders.iter().map(PathBuf::as_path)).dedup();
    let homes = homes.flat_map(Path::ancestors).unique();
    let settings = homes.flat_map(|home| [Config::FILE, LombokConfig::FILE].map(|name| home.join(name))).collect_vec();
    sources.into_iter().chain(settings).map(|path| (path.clone(), stamp(&path))).collect()
}

/// For a client that does not watch files.
pub(super) async fn disk(documents: Arc<Documents>) {
    let (started, mut known) = (SystemTime::now(), None);
    loop {
        let (start, folders) = (Instant::now(), documents.workspace.pending().folders.clone());
        let seen = spawn_blocking(move || look(&folders)).await.unwrap_or_default();
        // The first check may have read a file before the first look did.
        let is_recent = || seen.iter().any(|each| each.1.is_some_and(|stamp| stamp.0 > started));
        if known.as_ref().map_or_else(is_recent, |known| *known != seen) {
            documents.workspace.touch(None);
        }
        known = Some(seen);
        sleep(PAUSE.max(start.elapsed() * IDLE_SHARE)).await;
    }
}
