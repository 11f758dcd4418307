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

pub(crate) fn all() -> Vec<(PathBuf, String)> {
    ["basic", "exits", "false-alarms", "lists", "textbook", "trees"].into_iter().flat_map(folder).collect()
}

#[test]
fn each_case_gets_its_marks() {
    let of_case = |(path, source): (PathBuf, String)| {
        faults(&source).into_iter().map(move |fault| format!("{}: {fault}\n", path.display()))
    };
    let found: String = all().into_iter().flat_map(of_case).collect();
    assert!(found.is_empty(), "{found}");
}
