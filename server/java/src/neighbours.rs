//! The parts of a project that a check leaves out, and what they may do to the rest.
//!
//! A library cannot name the user's classes. A neighbour can: it may write their fields, call their methods in any
//! order, and extend them. Neighbours are found on disk, or by a name in the sources that is no library's.

use cyclens_ir::{FieldKind, Program, Role};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::annotations::full_names;
use crate::declare::{ClassRef, Declarations};
use crate::setting::Unchecked;
use crate::syntax::{Node, Syntax};

/// The first word of a package that is published, if it is no country's code.
const PUBLISHED: &str = "java javax jakarta jdk sun com org net edu gov dev info biz lombok android androidx kotlin scala \
    groovy junit reactor feign okhttp3 okio retrofit2 redis software picocli graphql freemarker dagger springfox";

/// The classes of `java.lang` that need no import, without the exceptions and the errors.
const LANG: &str = "AbstractStringBuilder Appendable AutoCloseable Boolean Byte CharSequence Character Class ClassLoader \
    ClassValue Cloneable Comparable Deprecated Double Enum Float FunctionalInterface IO InheritableThreadLocal Integer \
    Iterable Long Math Module ModuleLayer Number Object Override Package Process ProcessBuilder ProcessHandle Readable \
    Record Runnable Runtime RuntimePermission SafeVarargs ScopedValue SecurityManager Short StableValue StackTraceElement \
    StackWalker StrictMath String StringBuffer StringBuilder SuppressWarnings System Thread ThreadDeath ThreadGroup \
    ThreadLocal Throwable Void";

/// What the name `full` of an unseen class tells code in `package`.
fn of_name(full: &str, package: &str) -> Unchecked {
    let words = full.split('.').take_while(|word| !word.starts_with(char::is_uppercase)).collect_vec();
    let is_published = words.first().is_some_and(|&first| first.len() == 2 || PUBLISHED.split(' ').contains(&first));
    if words.iter().copied().eq(package.split('.')) {
        Unchecked::SamePackage
    } else if !is_published || words.iter().copied().take(2).eq(package.split('.').take(2)) {
        Unchecked::OtherPackages
    } else {
        Unchecked::Nothing
    }
}

/// The whole of the dotted name that starts with `first`, up to its first class. `None` if it is no class's.
fn class_name(first: Node) -> Option<Node> {
    let is_class = |name: &Node| {
        name.words()
            .last()
            .is_some_and(|word| word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase))
    };
    let is_dotted = |node: &Node| matches!(node.kind(), "scoped_type_identifier" | "field_access");
    let is_first = first.parent().is_some_and(|user| match first.kind() {
        "type_identifier" => user.kind() != "type_parameter" && (!is_dotted(&user) || user.first() == Some(first)),
        "identifier" => first.role() == "object" || (user.kind() == "method_reference" && user.first() == Some(first)),
        _ => false,
    });
    let longer = |&name: &Node<'_>| -> Option<u32> {
        name.parent().filter(|user| is_dotted(user) && user.first() == Some(name)).map(|user| user.index)
    };
    std::iter::successors(is_first.then_some(first), |name| Some(Node { index: longer(name)?, ..first })).find(is_class)
}

/// The neighbours that the names in one file give away.
pub(crate) fn named_in<'a>(all: &Declarations<'a>, syntax: &'a Syntax) -> Unchecked {
    let (root, file) = (syntax.root(), all.file(syntax.root()));
    let is_lang =
        |name: &str| LANG.split(' ').contains(&name) || name.ends_with("Exception") || name.ends_with("Error");
    let of_class = |name: Node<'a>| {
        let (first, last) = (name.words().next()?, name.words().last()?);
        let is_variable = || root.descendants().any(|node| node.role() == "name" && node.text() == first);
        // It may be a member of a superclass that cannot be seen.
        let may_inherit =
            || std::iter::successors(all.enclosing(name), |&class| all[class].outer).any(|class| all.is_open(class));
        if !matches!(all.resolve(name), crate::declare::types::Ty::Foreign(_)) || is_lang(last) {
            return None;
        }
        let names = full_names(name).into_iter().map(|full| of_name(&full, file.package));
        let has_modules = || crate::declare::imported_modules(root).next().is_some();
        let found = names.min().or_else(|| (!has_modules() && !may_inherit()).then_some(Unchecked::SamePackage));
        found.filter(|&found| {
            found > Unchecked::Nothing
                && (!is_variable() || root.of_kind("import_declaration").any(|each| each.words().last() == Some(first)))
        })
    };
    let names = root.descendants().filter(|_| !file.is_library).filter_map(class_name).unique_by(|name| name.text());
    let imports =
        root.of_kind("import_declaration").filter(|each| each.text().contains("static ")).filter_map(Node::first);
    let unseen =
        imports.filter(|&path| !all.is_declared(path)).map(|path| of_name(&path.words().join("."), file.package));
    names.filter_map(of_class).chain(unseen).max().unwrap_or_default()
}

/// Whether `class` may be below `other` through a supertype that is not seen.
fn may_hide_below(all: &Declarations, class: ClassRef, other: ClassRef) -> bool {
    let top = |class| std::iter::successors(Some(class), |&it| all.supertypes(it).first()?.class()).last();
    // Its unseen superclass cannot be below a class that is below that one itself.
    all[other].is_interface() || (top(class) != top(other) && top(class) != Some(all.object))
}

/// Gives the neighbours their rights in `program`. `files` has each source with the neighbours that it names.
pub(crate) fn admit(program: &mut Program, all: &Declarations, files: &[(&Syntax, Unchecked)]) -> bool {
    let most = |&(syntax, named): &(&Syntax, Unchecked)| named.max(syntax.setting().unchecked);
    let split = files.iter().filter(|file| most(file) == Unchecked::SamePackage);
    let split: FxHashSet<_> = split.map(|file| crate::partition::package_of(file.0)).collect();
    let naming: FxHashSet<_> =
        files.iter().filter(|file| file.1 > Unchecked::Nothing).map(|file| file.0.path()).collect();
    let own = || all.all().filter(|&class| !all[class].is_library);
    // A class below a neighbour's may be below any of ours, through that one.
    let adopted = own().filter(|&class| naming.contains(all[class].node.syntax.path()) && all.is_open(class));
    let adopted = adopted.flat_map(|class| all.methods(class)).map(|method| (method.selector, method.owner));
    let adopted = adopted.into_group_map();
    for class in own() {
        let (decl, is_part) = (&all[class], all[class].node.syntax.setting().unchecked > Unchecked::Nothing);
        let is_shared = split.contains(decl.package) && !decl.is_local && !decl.node.is("private");
        if is_shared {
            let lowered = &mut program.classes[&decl.id];
            let is_closed = ["final", "sealed"].iter().any(|word| decl.node.is(word)) || lowered.is_enum;
            (lowered.is_exposed, lowered.is_extensible) =
                (true, !is_closed && decl.node.kind() != "record_declaration");
        }
        for field in all.fields(class).iter().filter(|field| is_shared && !field.node.is("private")) {
            let lowered = &mut program.fields[&field.id];
            (lowered.is_public, lowered.kind) = (true, if lowered.is_final { lowered.kind } else { FieldKind::Open });
        }
        for method in all.methods(class) {
            let lowered = &mut program.methods[&method.id];
            lowered.role = if is_shared && lowered.role == Role::Internal { Role::Public } else { lowered.role };
            lowered.has_unseen_overrides = method.is_virtual()
                && (method.implicit.is_some() || !method.node.is("final"))
                && (is_shared || !method.is_packaged)
                && (is_part
                    || adopted.get(&method.selector).into_iter().flatten().any(|&it| may_hide_below(all, it, class)));
        }
    }
    files.iter().any(|file| most(file) > Unchecked::Nothing)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_tells_a_library_from_a_neighbour() {
        for (name, expected) in [
            ("org.slf4j.Logger", Unchecked::Nothing),
            ("io.vavr.collection.List", Unchecked::Nothing),
            ("routing.Routes", Unchecked::OtherPackages),
            ("com.acme.routing.Routes.Leg", Unchecked::OtherPackages),
            ("com.acme.shop.QOrder", Unchecked::SamePackage),
        ] {
            assert_eq!(of_name(name, "com.acme.shop"), expected, "{name}");
        }
    }
}
