//! Generates the table in `docs/domains.md`, and holds the page against it.

use std::fs;

use cyclens_ide::Weaker;

use crate::marks::checked;

/// A title, a case, a line just before the walk, its cursor and its fields.
const WALKS: [(&str, &str, usize, &str, &[&str]); 6] = [
    ("Along a singly linked list", "skip-node", 23, "n", &["next"]),
    ("Over `f`, with a cycle over `g`", "loaded-alias", 11, "x", &["f"]),
    ("Along a doubly linked list", "paper-list", 14, "x", &["n"]),
    ("Down a tree with parent links", "paper-tree", 24, "x", &["left", "right"]),
    ("Up that tree", "paper-tree", 22, "x", &["parent"]),
    ("Down and up that tree", "paper-tree", 28, "x", &["left", "parent"]),
];

/// Whether the cursor has no cycle within the walked fields.
fn proves(domain: Option<Weaker>, walk: usize) -> bool {
    let (_, case, line, cursor, fields) = WALKS[walk];
    let source = fs::read_to_string(format!("../../tests/cases/toy/basic/{case}.toy")).unwrap();
    let facts = checked(&source).facts_in(domain, Some(line)).remove(0);
    let (_, cycles) = facts.cycles.iter().find(|(var, _)| var == cursor).unwrap();
    cycles
        .models
        .iter()
        .all(|each| each.must.is_empty() || each.must.iter().any(|field| !fields.contains(&field.as_str())))
}

#[test]
fn the_table_in_the_docs_is_current() {
    let columns: Vec<_> = Weaker::ALL
        .map(|(name, domain)| (format!("`{name}`"), Some(domain)))
        .into_iter()
        .chain([("cyclens".into(), None)])
        .collect();
    let row = |title: &str, cells: Vec<&str>| format!("| {title} | {} |\n", cells.join(" | "));
    let mut table =
        row("Walk", columns.iter().map(|(name, _)| name.as_str()).collect()) + &row("---", vec![":-:"; columns.len()]);
    for (walk, (title, ..)) in WALKS.iter().enumerate() {
        table += &row(title, columns.iter().map(|&(_, domain)| if proves(domain, walk) { "✓" } else { "–" }).collect());
    }
    assert!(fs::read_to_string("../../docs/domains.md").unwrap().contains(&table), "it should be:\n{table}");
}

#[test]
fn the_table_bears_out_the_paper() {
    let (list, climb) = (2, 4);
    assert_eq!([list, climb].map(|walk| proves(Some(Weaker::Required), walk)), [true, false]);
    assert_eq!([list, climb].map(|walk| proves(Some(Weaker::Excluded), walk)), [false, false]);
    assert_eq!([list, climb].map(|walk| proves(None, walk)), [true, true]);
}
