//! Finds source files, and reads them as text.

mod config;
mod read;

use std::path::{Path, PathBuf};

pub(crate) use config::Config;
pub(crate) use read::read;

/// A path, and why it cannot be checked.
pub(crate) type Unreadable = (PathBuf, String);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    Toylang,
    Java,
}

impl Language {
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        [("toy", Self::Toylang), ("java", Self::Java)]
            .into_iter()
            .find(|each| extension.eq_ignore_ascii_case(each.0))
            .map(|each| each.1)
    }
}

/// The sources in `folder` that neither git nor `cyclens.toml` leaves out.
pub(crate) fn find(folder: &Path) -> Vec<Result<PathBuf, Unreadable>> {
    let config = match Config::of(folder) {
        Ok(config) => config,
        Err(fault) => return vec![Err(fault)],
    };
    let (start, pruning) = (folder.to_owned(), config.clone());
    let is_wanted =
        move |entry: &ignore::DirEntry| !pruning.excludes(entry.path().strip_prefix(&start).unwrap_or(entry.path()));
    let entries =
        ignore::WalkBuilder::new(folder).require_git(false).filter_entry(is_wanted).sort_by_file_path(Ord::cmp).build();
    let is_source = |path: &PathBuf| {
        Language::of(path).is_some() && !path.is_dir() && config.includes(path.strip_prefix(folder).unwrap_or(path))
    };
    let paths = entries
        .map(|entry| entry.map(ignore::DirEntry::into_path))
        .filter(|entry| entry.as_ref().map_or(true, is_source));
    paths
        .map(|entry| {
            entry.map_err(|error| (folder.to_owned(), format!("cannot read all of {}: {error}", folder.display())))
        })
        .collect()
}
