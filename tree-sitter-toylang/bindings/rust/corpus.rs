//! Runs `test/corpus` and the queries against the committed parser, with no need for the tree-sitter CLI.

use std::fs;

use tree_sitter::{Parser, Query, QueryCursor, StreamingIterator, Tree};
use tree_sitter_toylang::LANGUAGE;

fn parse(source: &str) -> Tree {
    let mut parser = Parser::new();
    parser.set_language(&LANGUAGE.into()).unwrap();
    parser.parse(source, None).unwrap()
}

fn captures(query: &str, source: &str, name: &str) -> Vec<String> {
    let query = Query::new(&LANGUAGE.into(), &fs::read_to_string(format!("queries/{query}.scm")).unwrap()).unwrap();
    let (tree, mut cursor, mut found) = (parse(source), QueryCursor::new(), Vec::new());
    let mut matches = cursor.matches(&query, tree.root_node(), source.as_bytes());
    while let Some(each) = matches.next() {
        let nodes = each.nodes_for_capture_index(query.capture_index_for_name(name).unwrap());
        found.extend(nodes.map(|node| source[node.byte_range()].to_owned()));
    }
    found
}

#[test]
fn corpus_parses_as_written() {
    let mut cases = 0;
    for file in fs::read_dir("test/corpus").unwrap() {
        let text = fs::read_to_string(file.unwrap().path()).unwrap();
        let parts: Vec<&str> = text.split(&"=".repeat(40)).skip(1).collect();
        for case in parts.chunks(2) {
            let (source, expected) = case[1].split_once("\n---\n").unwrap();
            let expected = expected.split_whitespace().collect::<Vec<_>>().join(" ");
            assert_eq!(parse(source).root_node().to_sexp(), expected, "{}", case[0]);
            cases += 1;
        }
    }
    assert!(cases > 0);
}

#[test]
fn queries_capture_what_they_name() {
    let source = "class N { N next; void m(N a) { b := a.next; a.input(input()); } }";
    assert_eq!(captures("highlights", source, "property"), ["next", "next"]);
    assert_eq!(captures("highlights", source, "function.builtin"), ["input"]);
    assert_eq!(captures("locals", source, "local.definition"), ["a", "b"]);
    assert_eq!(captures("folds", source, "fold").len(), 2);
}
