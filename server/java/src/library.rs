//! The classes that come with cyclens: those that the language needs, and the models of libraries.

pub(crate) mod acyclic;
pub(crate) mod cycles;
pub(crate) mod own;
pub(crate) mod vocabulary;

use std::sync::{LazyLock, OnceLock};

use itertools::Itertools;
use rayon::prelude::*;

use crate::Syntax;
use crate::declare::{imported_modules, is_platform_module};
use crate::syntax::Node;

const BUILTIN: &str = include_str!("../library/builtin.java");

const CORE: &[&str] = &[
    include_str!("../library/lang.java"),
    include_str!("../library/values.java"),
    include_str!("../library/exceptions.java"),
    include_str!("../library/collections.java"),
    include_str!("../library/maps.java"),
    include_str!("../library/sorted.java"),
    include_str!("../library/helpers.java"),
    include_str!("../library/concurrent.java"),
    include_str!("../library/streams.java"),
];

/// Each is read only if a source imports from one of its packages.
const OPTIONAL: &[&str] = &[
    include_str!("../library/reflection.java"),
    include_str!("../library/dom.java"),
    include_str!("../library/files.java"),
    include_str!("../library/swing.java"),
    include_str!("../library/guava.java"),
    include_str!("../library/commons.java"),
];

/// One package of one file. Parsing the models is much of the time of a small check, so these are parsed side by side.
struct Part {
    package: &'static str,
    text: &'static str,
    parsed: OnceLock<Syntax>,
}

fn parts(file: &'static str) -> Vec<Part> {
    let starts = file.match_indices("\npackage ").map(|found| found.0).chain([file.len()]);
    let texts = starts.tuple_windows().map(|(start, end)| &file[start..end]);
    let package = |text: &'static str| text.split([' ', ';']).nth(1).unwrap_or_default();
    texts.map(|text| Part { package: package(text), text, parsed: OnceLock::new() }).collect()
}

static FILES: LazyLock<Vec<Vec<Part>>> =
    LazyLock::new(|| [BUILTIN].iter().chain(CORE).chain(OPTIONAL).copied().map(parts).collect());

/// The package of a dotted name.
fn package_of(name: &str) -> &str {
    let class = name.match_indices('.').find(|(at, _)| name[at + 1..].starts_with(char::is_uppercase));
    class.map_or(name, |(at, _)| &name[..at])
}

/// The models for a program of these `sources`. They depend only on its imports and declarations.
pub(crate) fn files(sources: &[&Syntax]) -> Vec<&'static Syntax> {
    let packages = |kind| {
        let names = sources.iter().flat_map(|source| source.root().of_kind(kind).flat_map(Node::children));
        names.map(|name| package_of(name.text())).collect::<rustc_hash::FxHashSet<_>>()
    };
    let (imported, declared) = (packages("import_declaration"), packages("package_declaration"));
    let has_platform = sources.iter().any(|source| imported_modules(source.root()).any(is_platform_module));
    let is_imported =
        |part: &Part| imported.contains(part.package) || (has_platform && part.package.starts_with("java."));
    // The sources of a library need no model of it.
    let has_models = !sources.iter().any(|source| source.declares_object());
    let is_wanted = |&(at, file): &(usize, &Vec<Part>)| {
        let is_used = || file.iter().any(is_imported) && !file.iter().any(|part| declared.contains(part.package));
        at == 0 || (has_models && (at <= CORE.len() || is_used()))
    };
    let parts = FILES.iter().enumerate().filter(is_wanted).flat_map(|each| each.1).collect_vec();
    parts.into_par_iter().map(Part::syntax).collect()
}

impl Part {
    fn syntax(&self) -> &Syntax {
        self.parsed.get_or_init(|| Syntax::parse("<library>".into(), self.text.to_owned(), Default::default()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn loaded(source: &str) -> Vec<&'static str> {
        let source = Syntax::parse("A.java".into(), source.to_owned(), Default::default());
        let files = files(&[&source]);
        let optional = FILES[CORE.len() + 1..].iter().flatten();
        optional.filter(|part| files.iter().any(|&it| std::ptr::eq(it, part.syntax()))).map(|it| it.package).collect()
    }

    #[test]
    fn the_models_parse_and_keep_to_the_vocabulary() {
        for syntax in FILES.iter().flatten().map(Part::syntax) {
            assert_eq!(syntax.fault, None);
            for node in syntax.root().descendants() {
                if node.kind() == "method_invocation" && node.name().starts_with('$') {
                    let arity = node.inside("arguments").count();
                    assert!(vocabulary::intrinsic(node.name(), arity).is_some(), "{}", node.text());
                }
                assert!(node.annotations().all(|name| vocabulary::mark(name).is_some()), "{}", node.text());
            }
        }
    }

    #[test]
    fn the_docs_describe_the_whole_vocabulary() {
        let docs = include_str!("../../../docs/library.md");
        let intrinsics = vocabulary::INTRINSICS.iter().map(|each| format!("{}(", each.0));
        for word in intrinsics.chain(vocabulary::MARKS.iter().map(|each| format!("`@{}", each.0))) {
            assert!(docs.contains(&word), "{word}");
        }
    }

    #[test]
    fn an_optional_model_comes_with_an_import_and_gives_way_to_sources() {
        assert_eq!(loaded("import java.util.*; class A {}"), [""; 0]);
        assert_eq!(loaded("import org.w3c.dom.*; class A {}"), ["org.w3c.dom"]);
        assert_eq!(loaded("import static org.w3c.dom.Node.TEXT_NODE; class A {}"), ["org.w3c.dom"]);
        assert_eq!(loaded("package org.w3c.dom; import org.w3c.dom.Node; class A {}"), [""; 0]);
    }
}
