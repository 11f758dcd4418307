//! The programs in `tests/cases`.

use std::fs;
use std::path::PathBuf;

use crate::marks::faults;

pub(crate) fn folder(name: &str) -> Vec<(PathBuf, String)> {
    let files = fs::read_dir(format!("../../tests/cases/toy/{name}")).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = files.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

/// Cases whose marks say more than the analysis can. `docs/verdicts.md` lists the reasons.
const BEYOND_REACH: [&str; 10] = [
    "exits/drop-duplicates.toy",
    "exits/grow.toy",
    "exits/new-cursor.toy",
    "exits/ring-with-an-exit.toy",
    "exits/stall.toy",
    "exits/two-speeds.toy",
    "lists/insert-after.toy",
    "lists/merge.toy",
    "lists/opened-ring.toy",
    "lists/unlink.toy",
];

pub(crate) fn all() -> Vec<(PathBuf, String)> {
    ["basic", "exits", "lists", "trees"].into_iter().flat_map(folder).collect()
}

#[test]
fn each_case_gets_its_marks() {
    for (path, source) in all() {
        let faults = faults(&source);
        if BEYOND_REACH.iter().any(|case| path.ends_with(case)) {
            assert!(!faults.is_empty(), "{} passes: take it off the list", path.display());
            assert!(faults.iter().all(|fault| !fault.ends_with("found safe")), "{}: {faults:?}", path.display());
        } else {
            assert_eq!(faults, [""; 0], "{}", path.display());
        }
    }
}
