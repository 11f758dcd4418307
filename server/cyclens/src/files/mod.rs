//! Finds source files, and reads them as text.

mod config;
mod project;
mod read;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use cyclens_ide::SourceSet;

pub(crate) use config::Config;
pub(crate) use project::{Project, identity};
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

/// Leaves out what is hidden, and what git ignores.
fn walk(folder: &Path) -> ignore::WalkBuilder {
    let mut builder = ignore::WalkBuilder::new(folder);
    builder.require_git(false);
    builder
}

/// The sources in `folder` that neither git nor `cyclens.toml` leaves out. Resources count only if it is itself among them.
pub(crate) fn find(folder: &Path) -> Vec<Result<PathBuf, Unreadable>> {
    find_within(folder, None)
}

/// Those in the folder of `file` that are Java, and so of its package.
pub(crate) fn java_beside(file: &Path) -> Vec<PathBuf> {
    let folder = file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    find_within(folder, Some(1))
        .into_iter()
        .flatten()
        .filter(|path| Language::of(path) == Some(Language::Java))
        .collect()
}

fn find_within(folder: &Path, depth: Option<usize>) -> Vec<Result<PathBuf, Unreadable>> {
    let (start, home) = (folder.to_owned(), identity(folder));
    let config = match Config::read(Config::home_of(&home)) {
        Ok(config) => Arc::new(config),
        Err(fault) => return vec![Err(fault)],
    };
    let is_among_resources = config.source_set(&home.join("_")) == SourceSet::Resource;
    let full = move |path: &Path| home.join(path.strip_prefix(&start).unwrap_or(path));
    let (pruning, pruned) = (config.clone(), full.clone());
    let is_wanted = move |entry: &ignore::DirEntry| !pruning.excludes(&pruned(entry.path()));
    let entries = walk(folder).max_depth(depth).filter_entry(is_wanted).sort_by_file_path(Ord::cmp).build();
    let is_source = |path: &PathBuf| {
        let is_data =
            Language::of(path) == Some(Language::Java) && config.source_set(&full(path)) == SourceSet::Resource;
        Language::of(path).is_some()
            && !path.is_dir()
            && config.includes(&full(path))
            && (is_among_resources || !is_data)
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
