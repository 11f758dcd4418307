//! The Java files of the workspace's folders, as they are on disk.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use cyclens_ide::File;
use itertools::Itertools;
use rayon::prelude::*;

use crate::files::{self, Language, Project};

pub(super) type Stamp = Option<(SystemTime, u64)>;

pub(super) fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().and_then(|file| Some((file.modified().ok()?, file.len())))
}

#[derive(Default)]
pub(super) struct WorkspaceFiles {
    /// Each file, or why it cannot be read.
    files: BTreeMap<PathBuf, (Stamp, Result<Arc<File>, String>)>,
    /// What kept a folder from being searched.
    faults: Vec<String>,
    project: Project,
}

impl WorkspaceFiles {
    /// Reads the files that are new, or `changed`, or look so. Gives what is newly wrong.
    pub(super) fn scan(&mut self, folders: &[PathBuf], changed: &BTreeSet<PathBuf>) -> Vec<String> {
        let (found, faults): (Vec<_>, Vec<_>) =
            folders.iter().flat_map(|folder| files::find(folder)).partition_result();
        let found = found.into_iter().filter(|path| Language::of(path) == Some(Language::Java)).unique().collect_vec();
        self.project = Project::new(&found);
        let load = |path: PathBuf| {
            let stamp = stamp(&path);
            let known = self.files.get(&path).filter(|known| known.0 == stamp && !changed.contains(&path));
            let known = known.filter(|known| known.1.as_deref().ok().is_none_or(|file| self.is_current(file)));
            let read = || (stamp, files::read(&path).map(|text| self.parse(path.clone(), text, false)));
            (path.clone(), known.cloned().unwrap_or_else(read))
        };
        self.files = found.into_par_iter().map(load).collect();
        let unreadable = self.files.values().filter_map(|file| file.1.clone().err());
        let faults = faults.into_iter().map(|fault| fault.1).chain(unreadable).collect_vec();
        let known = std::mem::replace(&mut self.faults, faults);
        self.faults.iter().filter(|fault| !known.contains(fault)).cloned().collect()
    }

    pub(super) fn parse(&self, path: PathBuf, text: String, is_open: bool) -> Arc<File> {
        File::java_in(self.project.surroundings(&path, &text), path, text, is_open)
    }

    /// Whether `cyclens.toml` leaves it out.
    pub(super) fn is_excluded(&self, path: &Path) -> bool {
        self.project.is_excluded(path)
    }

    /// Whether its surroundings are as they were when it was parsed.
    pub(super) fn is_current(&self, file: &File) -> bool {
        file.java_text().is_none_or(|text| file.is_in(&self.project.surroundings(file.path(), text)))
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Arc<File>> {
        self.files.values().filter_map(|file| file.1.as_ref().ok())
    }
}
