//! Finds source files, and reads them as text.

use std::path::{Path, PathBuf};

use cyclens_ide::Text;
use encoding_rs::{Encoding, UTF_8};

/// A path, and why it cannot be checked.
pub(super) type Unreadable = (PathBuf, String);

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toy"))
}

/// `path` itself or, for a folder, the sources in it that git would not ignore.
pub(super) fn find(path: &Path) -> Vec<Result<PathBuf, Unreadable>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let entries = ignore::WalkBuilder::new(path).sort_by_file_path(Ord::cmp).build();
    let mut found: Vec<_> = entries
        .map(|entry| entry.map(ignore::DirEntry::into_path))
        .filter(|entry| entry.as_ref().map_or(true, |path| is_source(path) && !path.is_dir()))
        .map(|entry| {
            entry.map_err(|error| (path.to_owned(), format!("cannot read all of {}: {error}", path.display())))
        })
        .collect();
    if found.is_empty() {
        found.push(Err((path.to_owned(), format!("there is no .toy file in {}", path.display()))));
    }
    found
}

pub(super) fn read(path: &Path) -> Result<Text, String> {
    let fail = |cause: &str| format!("cannot read {}: {cause}", path.display());
    let describe = |error: std::io::Error| {
        let text = error.to_string();
        fail(text.split(" (os error").next().unwrap_or(&text))
    };
    // Asked first, since reading a device or a pipe might never end.
    if !path.metadata().map_err(describe)?.is_file() {
        return Err(fail(if path.is_dir() { "it is a folder" } else { "it is not a regular file" }));
    } else if !is_source(path) {
        return Err(fail("only .toy files are supported"));
    }
    decode(&std::fs::read(path).map_err(describe)?).map(|text| Text::new(&text)).map_err(|cause| fail(&cause))
}

/// UTF-8, or what a byte-order mark says.
fn decode(bytes: &[u8]) -> Result<String, String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if text.contains('\0') {
        return Err("it is binary, or UTF-16 without a byte-order mark".to_owned());
    } else if malformed {
        let line = Text::new(&text).line_number(text.find('\u{fffd}').unwrap_or(0));
        return Err(format!("line {line} is not valid {}; save the file as UTF-8", encoding.name()));
    }
    Ok(text.into_owned())
}
