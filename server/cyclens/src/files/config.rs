//! `cyclens.toml`: which files of a folder are checked.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobSet};
use serde::Deserialize;

use super::Unreadable;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Written {
    include: Vec<String>,
    exclude: Vec<String>,
}

#[derive(Clone, Default)]
pub(crate) struct Config {
    /// The way from the file's folder to the one that is searched.
    within: PathBuf,
    include: GlobSet,
    exclude: GlobSet,
}

/// As in `.gitignore`: a pattern without a slash fits a name at any depth, and one for a folder fits all in it.
fn globs(patterns: &[String]) -> Result<GlobSet, globset::Error> {
    let mut set = GlobSet::builder();
    for pattern in patterns.iter().map(|pattern| pattern.trim_end_matches('/')) {
        let anchored = pattern.strip_prefix("./").or(pattern.strip_prefix('/'));
        let pattern = anchored.map_or_else(
            || if pattern.contains('/') { pattern.to_owned() } else { format!("**/{pattern}") },
            str::to_owned,
        );
        for pattern in [&pattern, &format!("{pattern}/**")] {
            set.add(GlobBuilder::new(pattern).literal_separator(true).build()?);
        }
    }
    set.build()
}

impl Config {
    pub(crate) const FILE: &str = "cyclens.toml";

    /// The nearest one in `folder` or above it.
    pub(super) fn of(folder: &Path) -> Result<Self, Unreadable> {
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        let Some(home) = folder.ancestors().find(|each| each.join(Self::FILE).is_file()) else {
            return Ok(Self::default());
        };
        let path = home.join(Self::FILE);
        let fail = |cause: &dyn std::fmt::Display| {
            (path.clone(), format!("cannot use {}: {}", path.display(), cause.to_string().trim_end()))
        };
        let text = std::fs::read_to_string(&path).map_err(|error| fail(&error))?;
        let written: Written = toml::from_str(&text).map_err(|error| fail(&error))?;
        let [include, exclude] =
            [&written.include, &written.exclude].map(|patterns| globs(patterns).map_err(|error| fail(&error)));
        Ok(Self {
            within: folder.strip_prefix(home).unwrap_or(&folder).to_owned(),
            include: include?,
            exclude: exclude?,
        })
    }

    /// `path` starts at the folder that is searched.
    pub(super) fn includes(&self, path: &Path) -> bool {
        self.include.is_empty() || self.include.is_match(self.within.join(path))
    }

    pub(super) fn excludes(&self, path: &Path) -> bool {
        self.exclude.is_match(self.within.join(path))
    }
}
