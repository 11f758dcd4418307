//! The page that the code of a diagnostic links to. It is a file in the user's cache, so it needs no network.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use tempfile::NamedTempFile;
use tower_lsp::lsp_types::Url;

use crate::explanations::{self, Explanation};

static PAGES: LazyLock<BTreeMap<&str, Url>> = LazyLock::new(|| {
    let Some(folder) = cache().map(|cache| cache.join(concat!("cyclens/", env!("CARGO_PKG_VERSION")))) else {
        return BTreeMap::new();
    };
    explanations::of_codes().filter_map(|each| Some((each.code, write(&folder, &each)?))).collect()
});

fn cache() -> Option<PathBuf> {
    let named = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    named("XDG_CACHE_HOME").or_else(|| named("LOCALAPPDATA")).or_else(|| Some(named("HOME")?.join(".cache")))
}

fn write(folder: &Path, Explanation { code, text, .. }: &Explanation) -> Option<Url> {
    let (path, page) = (folder.join(format!("{code}.md")), format!("# {code}\n\n{text}\n"));
    if std::fs::read_to_string(&path).ok().as_ref() != Some(&page) {
        std::fs::create_dir_all(folder).ok()?;
        // Another server may be writing it too.
        let mut draft = NamedTempFile::new_in(folder).ok()?;
        draft.write_all(page.as_bytes()).ok()?;
        draft.persist(&path).ok()?;
    }
    Url::from_file_path(path).ok()
}

/// `None` if the cache cannot be written.
pub(super) fn of(code: &str) -> Option<Url> {
    PAGES.get(code).cloned()
}
