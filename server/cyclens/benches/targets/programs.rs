//! Large toylang programs, with the marks of the verdicts that they must get.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use itertools::Itertools;

use crate::ROOT;

const KEYWORDS: &str = "class extends int void if then else while do skip return new null this input";
const DOWN: [&str; 5] = ["first", "next", "left", "right", "extra"];
const UP: [&str; 3] = ["owner", "prev", "parent"];

pub(crate) fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let all = ignore::WalkBuilder::new(folder).standard_filters(false).build().map(|entry| entry.unwrap().into_path());
    all.filter(|path| path.extension().is_some_and(|own| own == extension)).sorted().collect()
}

fn renamed(line: &str, copy: usize) -> String {
    let (code, comment) = line.split_at(line.find("//").unwrap_or(line.len()));
    let runs = code.chars().chunk_by(|letter| letter.is_alphanumeric() || *letter == '_');
    let rename = |(is_word, run): (bool, String)| {
        let is_name =
            is_word && !run.starts_with(|first: char| first.is_ascii_digit()) && !KEYWORDS.split(' ').contains(&&*run);
        if is_name { format!("{run}_{copy}") } else { run }
    };
    runs.into_iter().map(|(is_word, run)| rename((is_word, run.collect()))).join("") + comment + "\n"
}

/// Renamed copies of the cases, all called from one `main`.
pub(crate) fn modules(lines: usize) -> String {
    let folders = ["basic", "exits", "lists", "trees"].map(|name| Path::new(ROOT).join("tests/cases/toy").join(name));
    let cases =
        folders.iter().flat_map(|folder| files(folder, "toy")).map(|path| std::fs::read_to_string(path).unwrap());
    let cases = cases.filter(|case| case.contains("void main()")).collect_vec();
    let (mut rng, mut text, mut calls, mut written) = (Rng::with_seed(0), String::new(), String::new(), 0);
    for copy in 1.. {
        let case = &cases[rng.usize(..cases.len())];
        text.extend(case.lines().map(|line| renamed(line, copy)));
        writeln!(calls, "  if (input() > 0) then main_{copy}();").unwrap();
        written += case.lines().count() + 1;
        if written >= lines {
            break;
        }
    }
    format!("{text}void main() {{\n{calls}}}\n")
}

fn step(rng: &mut Rng, later: std::ops::Range<usize>) -> String {
    let (down, up) = (DOWN[rng.usize(..DOWN.len())], UP[rng.usize(..UP.len())]);
    match rng.u8(..10) {
        0..=2 => format!("  t := new Item;\n  t.{down} := a.{down};\n  a.{down} := t;\n  t.{up} := a;\n"),
        3..=5 => {
            let field = if rng.bool() { down } else { up };
            format!("  t := b;\n  while (t.{field} != null) {{ // expect: safe\n    t := t.{field};\n  }}\n  b := t;\n")
        }
        7..=9 if !later.is_empty() => {
            format!(
                "  if (input() > 2) then b := work{}({});\n",
                rng.usize(later),
                ["a, b", "b, a", "a, a"][rng.usize(..3)]
            )
        }
        _ => format!("  if (a.{down} != null) then a := a.{down};\n"),
    }
}

/// One heap with eight fields, changed and walked by a deep graph of calls. No walk can hang.
pub(crate) fn tangled(lines: usize) -> String {
    let (mut rng, count) = (Rng::with_seed(0), lines / 24);
    let mut text =
        format!("class Item {{\n{}}}\n", DOWN.iter().chain(&UP).map(|field| format!("  Item {field};\n")).join(""));
    for at in 0..count {
        let steps = (0..6).map(|_| step(&mut rng, at + 1..count.min(at + 50))).join("");
        let children = [2 * at + 1, 2 * at + 2].into_iter().filter(|&child| child < count);
        let calls = children.map(|child| format!("  if (input() > 1) then b := work{child}(b, a);\n")).join("");
        write!(text, "Item work{at}(Item a, Item b) {{\n  Item t;\n{steps}{calls}  return b;\n}}\n\n").unwrap();
    }
    text + "void main() {\n  Item root := new Item;\n  root := work0(root, root);\n}\n"
}
