//! Reads `library/acyclic.txt`, and finds its getters among the models of one program.

use cyclens_ir::{AcyclicGetters, FieldId, Selector};
use itertools::Itertools;

use crate::declare::{ClassRef, Declarations, MethodDecl};

/// The packages of the classes that the file names. Your own rows may use the same names in others.
const PACKAGES: [&str; 7] = [
    "java.lang",
    "java.lang.constant",
    "javax.swing.tree",
    "java.lang.reflect",
    "java.io",
    "java.nio.file",
    "org.w3c.dom",
];

fn rows() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    let rows = include_str!("../../library/acyclic.txt").lines().filter(|it| !it.is_empty() && !it.starts_with('#'));
    rows.map(|row| row.split(';').collect_tuple().expect("a row has three parts"))
}

pub(crate) fn sets(all: &Declarations) -> Vec<AcyclicGetters> {
    let models = all.all().take_while(|&class| all[class].is_library);
    let models = models.filter(|&class| PACKAGES.contains(&&*all[class].package)).collect_vec();
    let is_opaque = |class| all.ancestors(class).iter().any(|&each| all[each].is_library && all.is_opaque(each));
    let own = all.all().filter(|&class| !all[class].is_library && is_opaque(class)).collect_vec();
    // Such a class may be below the platform's, through the one that is not seen.
    let is_unseen = |&each: &ClassRef| all.supertypes(each).iter().any(|above| above.class().is_none());
    let open =
        all.all().filter(|&class| !all[class].is_library && all.ancestors(class).iter().any(is_unseen)).collect_vec();
    let getter = |written: &str| {
        let (class, name) = written.split_once('.')?;
        let class = *models.iter().find(|&&each| all[each].name == class)?;
        let row = all.methods_named(class, name).first()?;
        let may_override = |&each: &ClassRef| {
            let mut declared = all
                .ancestors(each)
                .iter()
                .filter(|&&it| !all[it].is_library)
                .flat_map(|&it| all.methods_named(it, name));
            !all.is_subclass(each, class) && declared.any(|it| !it.is_static && it.params.len() == row.params.len())
        };
        let is_final = ["Class", "ClassLoader", "ThreadGroup"].contains(&&*all[class].name);
        (own.iter().all(|&each| !hides(all, each, row)) && (is_final || !open.iter().any(may_override)))
            .then_some(row.id)
    };
    let getters = |names: &str| names.split_whitespace().filter_map(getter).collect();
    let set = |(steps, views, mark): (&str, &str, &str)| match mark.trim().strip_prefix("behind ") {
        Some(classes) => behind_tests(all, steps, classes, &open),
        None => AcyclicGetters {
            steps: getters(steps),
            views: getters(views),
            is_live: mark.trim() == "live",
            ..AcyclicGetters::default()
        },
    };
    rows().map(set).filter(|set| !set.steps.is_empty() || !set.behind.is_empty()).collect()
}

/// The `links` of some unseen `classes`. One of the `open` classes may be below those, and override a getter.
fn behind_tests(all: &Declarations, links: &str, classes: &str, open: &[ClassRef]) -> AcyclicGetters {
    let getters = || links.split_whitespace().filter_map(|link| link.strip_suffix("()"));
    if open.iter().any(|&class| getters().any(|name| !all.methods_named(class, name).is_empty())) {
        return AcyclicGetters::default();
    }
    let Some(throwable) = all.lang("Throwable").class() else { return AcyclicGetters::default() };
    let link = |name: &str| FieldId::named(all[if name.ends_with("()") { all.object } else { throwable }].id, name);
    // A test knows an unseen class by its simple name alone.
    let class = |full: &str| {
        let (package, name) = full.rsplit_once('.')?;
        all.only_means(package, name).then(|| Selector::of(&name))
    };
    AcyclicGetters {
        links: links.split_whitespace().map(link).collect(),
        behind: classes.split_whitespace().filter_map(class).collect(),
        ..AcyclicGetters::default()
    }
}

/// Whether a `class` of the sources, or a lambda for it, may have code for `row` that a call is not seen to run.
fn hides<'a>(all: &Declarations<'a>, class: ClassRef, row: &MethodDecl<'a>) -> bool {
    let is_concrete = !all[class].node.is("abstract");
    all[row.owner].is_interface()
        && all.is_subclass(class, row.owner)
        && (all[class].is_interface() || (is_concrete && !all.is_overridden(class, row)))
}
