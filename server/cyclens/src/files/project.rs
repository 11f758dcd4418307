//! What lies around the Java files of a check: their configuration, and the sources that the check leaves out.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use cyclens_ide::{LombokConfig, Setting, Surroundings, Unchecked};
use dashmap::DashMap;

use super::{Config, Unreadable};

const BUILD_FILES: [&str; 5] =
    ["pom.xml", "build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts"];

/// The languages whose classes can use those of Java.
const EXTENSIONS: [&str; 4] = ["java", "kt", "groovy", "scala"];

/// A `lombok.config` imports up to this many files, and this deep.
const IMPORTS: usize = 5;

/// Each answer is kept by its folder.
#[derive(Default)]
pub(crate) struct Project {
    checked: HashSet<PathBuf>,
    homes: DashMap<PathBuf, Option<PathBuf>>,
    configs: DashMap<Option<PathBuf>, Result<Arc<Config>, Unreadable>>,
    lombok: DashMap<PathBuf, Arc<LombokConfig>>,
    /// For a source root: the folders of its build that have main code which is not checked.
    unchecked: DashMap<PathBuf, Arc<BTreeSet<PathBuf>>>,
    builds: DashMap<PathBuf, Arc<BTreeSet<PathBuf>>>,
    is_split: DashMap<PathBuf, bool>,
}

pub(crate) fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// As a path. `None` for a file in no package, which no other package can name.
fn package(text: &str) -> Option<PathBuf> {
    let name = text.lines().find_map(|line| line.trim_start().strip_prefix("package ")?.split_once(';'))?.0;
    Some(name.trim().split('.').collect())
}

/// The outermost folder of the build that a source `root` is part of.
fn build_root(root: &Path) -> &Path {
    let is_built = |folder: &&Path| BUILD_FILES.iter().any(|name| folder.join(name).is_file());
    let end = root.ancestors().position(|folder| folder.join(".git").exists()).map_or(usize::MAX, |last| last + 1);
    root.ancestors().take(end).filter(is_built).last().unwrap_or(root)
}

/// The text of a `lombok.config`, after those that it imports.
fn lombok_text(path: &Path, depth: usize) -> Option<String> {
    let bytes = path.is_file().then(|| std::fs::read(path))?.ok()?;
    let text = String::from_utf8_lossy(&bytes);
    let names = text.lines().filter_map(|line| line.trim().strip_prefix("import ")).take(IMPORTS);
    let others = names.map(|name| path.with_file_name(name.trim())).filter(|other| other != path);
    let imported = others.filter_map(|other| lombok_text(&other, depth.checked_sub(1)?));
    Some(imported.chain([text.to_string()]).collect::<Vec<_>>().join("\n"))
}

impl Project {
    pub(crate) fn new<'p>(checked: impl IntoIterator<Item = &'p PathBuf>) -> Self {
        Self { checked: checked.into_iter().map(|path| identity(path)).collect(), ..Self::default() }
    }

    pub(crate) fn is_excluded(&self, path: &Path) -> bool {
        let path = identity(path);
        let config = path.parent().map(|folder| self.config(folder));
        config.is_some_and(|config| config.excludes(&path) || !config.includes(&path))
    }

    pub(crate) fn surroundings(&self, path: &Path, text: &str) -> Surroundings {
        let path = identity(path);
        let Some(folder) = path.parent().filter(|folder| folder.is_dir()) else {
            return Surroundings { setting: Setting::of_path(&path), ..Surroundings::default() };
        };
        let (config, package) = (self.config(folder), package(text));
        let others = package.as_ref().map(|package| {
            let depth = if folder.ends_with(package) { package.iter().count() } else { 0 };
            self.unchecked_around(folder.ancestors().nth(depth).unwrap_or(folder))
        });
        let is_split = || {
            let mut beside = folder.read_dir().into_iter().flatten().flatten();
            let mut others = others.iter().flat_map(|all| &**all);
            beside.any(|entry| self.is_unchecked(&entry.path()))
                || package.is_some_and(|package| others.any(|other| other.ends_with(&package)))
        };
        let unchecked = match *self.is_split.entry(folder.to_owned()).or_insert_with(is_split) {
            true => Unchecked::SamePackage,
            false if others.is_some_and(|all| !all.is_empty()) => Unchecked::OtherPackages,
            false => Unchecked::Nothing,
        };
        let setting = Setting {
            source_set: config.source_set(&path),
            unchecked,
            lombok: self.lombok(folder),
            models: config.models.clone(),
        };
        Surroundings { setting, origins: config.origins.clone() }
    }

    /// The configurations of checked files that cannot be used.
    pub(crate) fn faults(&self) -> BTreeSet<Unreadable> {
        let homes = self.checked.iter().filter_map(|file| Some(self.homes.get(file.parent()?)?.clone()));
        homes.filter_map(|home| self.configs.get(&home)?.clone().err()).collect()
    }

    fn config(&self, folder: &Path) -> Arc<Config> {
        let home =
            self.homes.entry(folder.to_owned()).or_insert_with(|| Config::home_of(folder).map(Path::to_owned)).clone();
        let config = self.configs.entry(home.clone()).or_insert_with(|| Config::read(home.as_deref()).map(Arc::new));
        config.clone().unwrap_or_default()
    }

    fn is_unchecked(&self, path: &Path) -> bool {
        let is_main = |config: Arc<Config>| !config.source_set(path).is_apart() && !config.has_rows_in(path);
        path.extension().is_some_and(|own| EXTENSIONS.iter().any(|each| own == *each))
            && !self.checked.contains(path)
            && !self.checked.contains(&identity(path))
            && !["package-info.java", "module-info.java"].iter().any(|name| path.ends_with(name))
            && path.parent().is_some_and(|folder| is_main(self.config(folder)))
    }

    fn unchecked_around(&self, root: &Path) -> Arc<BTreeSet<PathBuf>> {
        let search = |build: &Path| {
            let paths = super::walk(build).build().flatten().map(ignore::DirEntry::into_path);
            // The code of the build itself uses none of the project's classes.
            let others = paths.filter(|path| self.is_unchecked(path) && path.iter().all(|part| part != "buildSrc"));
            Arc::new(others.filter_map(|path| path.parent().map(Path::to_owned)).collect())
        };
        let of_build = |build: &Path| self.builds.entry(build.to_owned()).or_insert_with(|| search(build)).clone();
        self.unchecked.entry(root.to_owned()).or_insert_with(|| of_build(build_root(root))).clone()
    }

    fn lombok(&self, folder: &Path) -> Arc<LombokConfig> {
        let known = self.lombok.get(folder).map(|known| known.clone());
        known.unwrap_or_else(|| {
            let outer = folder.parent().map(|parent| self.lombok(parent)).unwrap_or_default();
            let own = lombok_text(&folder.join(LombokConfig::FILE), IMPORTS).map(|text| Arc::new(outer.with(&text)));
            self.lombok.entry(folder.to_owned()).or_insert(own.unwrap_or(outer)).clone()
        })
    }
}
