//! Reads `library/acyclic.txt`, and finds its getters among the models of one program.

use cyclens_ir::{AcyclicGetters, MethodId, Program, Role};
use itertools::Itertools;

use crate::declare::Declarations;

/// The packages of the classes that the file names. Your own rows may use the same names in others.
const PACKAGES: [&str; 5] = ["java.lang", "java.lang.reflect", "java.io", "java.nio.file", "org.w3c.dom"];

fn rows() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    let rows = include_str!("../../library/acyclic.txt").lines().filter(|it| !it.is_empty() && !it.starts_with('#'));
    rows.map(|row| row.split(';').collect_tuple().expect("a row has three parts"))
}

pub(crate) fn sets(all: &Declarations, program: &Program) -> Vec<AcyclicGetters> {
    let models = all.all().take_while(|&class| all[class].is_library);
    let models = models.filter(|&class| PACKAGES.contains(&&*all[class].package)).collect_vec();
    let getter = |written: &str| {
        let (class, name) = written.split_once('.')?;
        let class = *models.iter().find(|&&each| all[each].name == class)?;
        let row = all.methods_named(class, name).first()?.id;
        (!is_implemented_unseen(program, row)).then_some(row)
    };
    let getters = |names: &str| names.split_whitespace().filter_map(getter).collect();
    let set = |(steps, views, mark): (_, _, &str)| AcyclicGetters {
        steps: getters(steps),
        views: getters(views),
        is_live: mark.trim() == "live",
    };
    rows().map(set).filter(|set| !set.steps.is_empty()).collect()
}

/// Whether the sources make an object with code for `row` that a call would not be seen to run, as a lambda's.
fn is_implemented_unseen(program: &Program, row: MethodId) -> bool {
    let owner = program.methods.get(&row).and_then(|row| row.owner).filter(|it| program.classes[it].is_interface);
    let mut below = owner.into_iter().flat_map(|owner| program.descendants(owner));
    below.any(|class| {
        let declared = &program.classes[&class];
        !declared.is_abstract
            && !declared.is_platform
            && program.methods[&program.dispatch(class, row)].role == Role::Abstract
    })
}
