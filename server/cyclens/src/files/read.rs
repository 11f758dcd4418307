//! A file's bytes as text.

use std::path::Path;

use chardetng::EncodingDetector;
use cyclens_ide::{MAX_BYTES, Text};
use encoding_rs::{Encoding, UTF_8};

use super::Language;

/// An error is one sentence on why it cannot be read.
pub(crate) fn read(path: &Path) -> Result<String, String> {
    let fail = |cause: &str| format!("cannot read {}: {cause}", path.display());
    let describe = |error: std::io::Error| {
        let text = error.to_string();
        fail(text.split(" (os error").next().unwrap_or(&text))
    };
    // Asked first, since reading a device or a pipe might never end.
    let found = path.metadata().map_err(describe)?;
    if !found.is_file() {
        return Err(fail(if path.is_dir() { "it is a folder" } else { "it is not a regular file" }));
    } else if Language::of(path).is_none() {
        return Err(fail("only .java and .toy files are supported"));
    } else if found.len() > MAX_BYTES as u64 {
        return Err(fail(&format!("it is larger than {} MiB", MAX_BYTES >> 20)));
    }
    decode(&std::fs::read(path).map_err(describe)?).map_err(|cause| fail(&cause))
}

/// Whether its stray bytes are fewer than its letters beyond ASCII. In a legacy code page few are valid by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let stray = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    stray < bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|letter| !letter.is_ascii()).count()
}

/// What a byte-order mark says, or else UTF-8, or else the likeliest legacy code page.
fn decode(bytes: &[u8]) -> Result<String, String> {
    let guess = || {
        let mut detector = EncodingDetector::new();
        detector.feed(bytes, true);
        detector.guess(None, false)
    };
    let (encoding, mark) = Encoding::for_bom(bytes)
        .unwrap_or_else(|| (if str::from_utf8(bytes).is_ok() || is_mostly_utf8(bytes) { UTF_8 } else { guess() }, 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if text.contains('\0') {
        return Err("it is binary, or UTF-16 without a byte-order mark".to_owned());
    } else if malformed && (mark > 0 || encoding != UTF_8) {
        let line = Text::new(&text).line_number(text.find('\u{fffd}').unwrap_or(0));
        return Err(format!("line {line} is not valid {}; save the file as UTF-8", encoding.name()));
    }
    Ok(text.into_owned())
}
