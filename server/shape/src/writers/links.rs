//! Which fields link the nodes of one structure.

use cyclens_facts::Facts;
use cyclens_ir::{ClassId, FieldId, FieldKind, Program};

pub(crate) fn is_node(program: &Program, links: &[FieldId], class: ClassId) -> bool {
    links.iter().any(|link| program.is_subclass(class, program.fields[link].owner))
}

/// Whether `field` leads from an object of `class` to another of its kind.
pub(crate) fn is_peer(program: &Program, class: ClassId, field: FieldId) -> bool {
    let is_kin = |other| {
        program.surroundings.as_ref().is_none_or(|all| other != all.root)
            && (program.is_subclass(class, other) || program.is_subclass(other, class))
    };
    let declared = &program.fields[&field];
    matches!(declared.kind, FieldKind::Open | FieldKind::Sealed)
        && !declared.is_static
        && is_kin(declared.owner)
        && declared.ty.class().is_some_and(is_kin)
}

/// Whether an object of `class` may inherit a `clone` that cannot be seen, and that users can call.
pub(crate) fn may_be_cloned_unseen(facts: &Facts, class: ClassId) -> bool {
    let (program, Some(all)) = (&facts.code.program, &facts.code.program.surroundings) else { return false };
    // The model does not say which of the library's classes have one. Its skeletons of collections and its references do not.
    let may_have_one = |class: ClassId| {
        let declared = &program.classes[&class];
        let has_none = class == all.root
            || (declared.name.starts_with("Abstract") && program.has_rows(class))
            || program.has_ancestor(class, "Reference");
        class == all.foreign || (program.is_modelled(class) && declared.is_platform && !has_none)
    };
    std::iter::successors(Some(class), |class| program.classes[class].superclass).any(may_have_one)
}
