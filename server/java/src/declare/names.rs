//! What the name of a type means at a place in the text.

use std::cmp::Reverse;

use super::types::Ty;
use super::{ClassRef, Declarations};
use crate::syntax::Node;

pub(super) struct Import<'a> {
    path: Node<'a>,
    is_static: bool,
    /// It ends in `*`.
    on_demand: bool,
}

/// Whether an import has this `word` before its name.
fn has_keyword(import: Node, word: &str) -> bool {
    import.first().is_some_and(|path| import.text()[..path.span().start - import.span().start].contains(word))
}

pub(crate) fn imported_modules(root: Node<'_>) -> impl Iterator<Item = &str> {
    root.of_kind("import_declaration")
        .filter(|&each| has_keyword(each, "module"))
        .filter_map(Node::first)
        .map(Node::text)
}

pub(crate) fn is_platform_module(name: &str) -> bool {
    name.starts_with("java.") || name.starts_with("jdk.")
}

pub(super) fn imports(root: Node<'_>) -> Vec<Import<'_>> {
    let imports = root.of_kind("import_declaration").filter(|&each| !has_keyword(each, "module")).filter_map(|node| {
        let (path, is_static) = (node.first()?, has_keyword(node, "static"));
        Some(Import { path, is_static, on_demand: node.of_kind("asterisk").next().is_some() })
    });
    imports.collect()
}

/// A dotted name, as its start and its last word.
fn split(path: Node<'_>) -> Option<(Node<'_>, &str)> {
    let is_dotted = matches!(path.kind(), "scoped_identifier" | "scoped_type_identifier" | "field_access");
    Some((path.first().filter(|_| is_dotted)?, path.children().last()?.text()))
}

impl<'a> Declarations<'a> {
    /// Of the classes with this name, the one whose file is nearest to that of `from`.
    pub(crate) fn in_package(&self, package: &str, name: &str, from: Node<'a>) -> Option<ClassRef> {
        // Borrowed anew, so that the keys may live shorter than the map's.
        let by_name: &rustc_hash::FxHashMap<(&str, &str), Vec<ClassRef>> = &self.by_name;
        let classes = by_name.get(&(package, name))?;
        let nearness = |class: ClassRef| {
            let (there, here) = (self[class].node.syntax.path(), from.syntax.path());
            let shared = there.components().zip(here.components()).take_while(|(a, b)| a == b).count();
            (Reverse(shared), self[class].is_library, there.components().count())
        };
        if let [only] = classes[..] { Some(only) } else { classes.iter().copied().min_by_key(|&class| nearness(class)) }
    }

    /// Whether each type that is written with this simple `name` is the one in `package`.
    pub(crate) fn only_means(&self, package: &str, name: &str) -> bool {
        let full = format!("{package}.{name}");
        self.files.iter().filter(|(root, file)| !file.is_library && root.text().contains(name)).all(|(root, file)| {
            let imports = || file.imports.iter().map(|import| import.path.text());
            let is_other = |path: &str| path != full && path.rsplit('.').next() == Some(name);
            let is_imported = file.package == package || imports().any(|path| path == full || path == package);
            let mut uses = root.descendants().filter(|node| node.kind() == "type_identifier" && node.text() == name);
            !imports().any(is_other)
                && uses.all(|word| match word.parent().filter(|each| each.kind() == "scoped_type_identifier") {
                    Some(scoped) => scoped.text() == full,
                    None => is_imported,
                })
        })
    }

    pub(crate) fn lang(&self, name: &'a str) -> Ty<'a> {
        self.by_name.get(&("java.lang", name)).map_or(Ty::Foreign(name), |classes| Ty::raw(classes[0]))
    }

    /// Its own or an inherited one.
    pub(crate) fn member_class(&self, class: ClassRef, name: &str) -> Option<ClassRef> {
        let own = |owner: ClassRef| {
            let found =
                self[owner].nested.iter().copied().find(|&each| !self[each].is_local && self[each].name == name);
            found.filter(|&each| owner == class || !self[each].node.is("private"))
        };
        own(class).or_else(|| self.linked_ancestors(class).into_iter().find_map(own))
    }

    /// A fully qualified name.
    fn qualified(&self, path: Node<'a>) -> Option<ClassRef> {
        let (start, name) = split(path)?;
        self.in_package(start.text(), name, path).or_else(|| self.member_class(self.qualified(start)?, name))
    }

    /// Whether a dotted name is that of a known class, or of a member of one.
    pub(crate) fn is_declared(&self, path: Node<'a>) -> bool {
        self.qualified(path).or_else(|| self.qualified(split(path)?.0)).is_some()
    }

    /// The classes whose static member `name` the file of `at` may import.
    pub(crate) fn static_imports(&self, name: &str, at: Node<'a>) -> Vec<ClassRef> {
        let imports = self.file(at).imports.iter().filter(|import| import.is_static);
        let single =
            imports.clone().filter_map(|import| split(import.path).filter(|each| !import.on_demand && each.1 == name));
        let on_demand = imports.filter(|import| import.on_demand).map(|import| import.path);
        single.map(|each| each.0).chain(on_demand).filter_map(|path| self.qualified(path)).collect()
    }

    /// `None` if nothing declares or imports it by name.
    pub(crate) fn type_named(&self, name: &'a str, at: Node<'a>) -> Option<Ty<'a>> {
        for scope in at.ancestors() {
            if let Some(class) = self.with_body(scope) {
                let in_scope = |&each: &ClassRef| {
                    let (local, block) = (&self[each], self[each].node.parent());
                    local.is_local
                        && local.name == name
                        && local.node.index <= at.index
                        && block.is_some_and(|block| block.holds(at))
                };
                let local = self[class].nested.iter().copied().rfind(in_scope);
                if let Some(found) = local.or_else(|| self.member_class(class, name)) {
                    return Some(Ty::raw(found));
                }
            } else if scope.kind().ends_with("_declaration") {
                let is_named = |variable: &Node| variable.of_kind("type_identifier").any(|word| word.text() == name);
                if let Some(variable) = scope.inside("type_parameters").find(is_named) {
                    return Some(Ty::Variable(variable));
                }
            }
        }
        let file = self.file(at);
        let own = || file.classes.iter().find(|&&class| self[class].name == name);
        let beside = || self.by_name.get(&(file.package, name))?.iter().find(|&&class| self[class].is_library);
        if let Some(&own) = own().or_else(|| file.is_library.then(beside)?) {
            return Some(Ty::raw(own));
        }
        let names_it = |import: &&Import| !import.on_demand && split(import.path).is_some_and(|each| each.1 == name);
        if let Some(import) = file.imports.iter().find(names_it) {
            return self.qualified(import.path).map(Ty::raw).or((!import.is_static).then_some(Ty::Foreign(name)));
        }
        let on_demand = |import: &Import<'a>| {
            let is_usable = |&class: &ClassRef| self[class].is_public || self[class].is_library;
            (self.in_package(import.path.text(), name, at).filter(is_usable))
                .or_else(|| self.member_class(self.qualified(import.path)?, name))
        };
        let found = self.in_package(file.package, name, at);
        let found = found.or_else(|| file.imports.iter().filter(|import| import.on_demand).find_map(on_demand));
        let found = found.or_else(|| self.modelled.get(name).copied().filter(|_| file.is_library));
        found.or_else(|| self.in_package("java.lang", name, at)).or_else(|| self.in_modules(name, at)).map(Ty::raw)
    }

    /// The class that `import module` brings in. Which module has which package is not known, only whose it is.
    fn in_modules(&self, name: &str, at: Node<'a>) -> Option<ClassRef> {
        imported_modules(at.syntax.root()).find_map(|module| {
            let named = self.by_name.iter().filter(|each| each.0.1 == name).map(|each| each.1[0]);
            let is_exported = |&class: &ClassRef| match is_platform_module(module) {
                true => self[class].package.starts_with("java"),
                false => self[class].is_public,
            };
            named.filter(is_exported).min_by_key(|class| class.0)
        })
    }

    /// The type that `node` writes.
    pub(crate) fn resolve(&self, node: Node<'a>) -> Ty<'a> {
        let part = |part: Option<Node<'a>>| part.map_or(Ty::Unknown, |part| self.resolve(part));
        match node.kind() {
            "void_type" | "integral_type" | "floating_point_type" | "boolean_type" => Ty::keyword(node.text()),
            "type_identifier" | "identifier" => self.type_named(node.text(), node).unwrap_or(Ty::Foreign(node.text())),
            "scoped_type_identifier" | "scoped_identifier" | "field_access" => {
                let Some((start, name)) = split(node) else { return Ty::Unknown };
                let member = self.resolve(start).class().and_then(|class| self.member_class(class, name));
                member.or_else(|| self.in_package(start.text(), name, node)).map_or(Ty::Foreign(name), Ty::raw)
            }
            "generic_type" => match part(node.first()) {
                Ty::Class(class, _) => Ty::Class(
                    class,
                    node.of_kind("type_arguments").flat_map(Node::children).map(|arg| self.resolve(arg)).collect(),
                ),
                other => other,
            },
            "array_type" => self.declared_type(node.get("element"), node),
            "annotated_type" => part(node.children().last()),
            "wildcard" => {
                let bound = part(node.children().last());
                if node.of_kind("super").next().is_some() { Ty::Above(bound.into()) } else { bound }
            }
            _ => Ty::Unknown,
        }
    }

    /// `ty`, with the brackets that stand after the name in `declarator`.
    pub(crate) fn declared_type(&self, ty: Option<Node<'a>>, declarator: Node<'a>) -> Ty<'a> {
        let dimensions = declarator.get("dimensions").map_or(0, |brackets| brackets.text().matches('[').count());
        ty.map_or(Ty::Unknown, |ty| self.resolve(ty)).in_arrays(dimensions)
    }
}
