//! Proves that one link is the inverse of others, as `parent` is of `left` and `right`, rotations and all.
//!
//! The invariant has two parts. A node that another holds by a link down is in just one of its slots, and its link up
//! leads there. And the links up have no cycle, so neither have those down. A node may name a parent that no longer
//! holds it.

mod climbs;
mod heap;
mod steps;

use cyclens_facts::Facts;
use cyclens_facts::budgets::{INVERSE_LINKS, WRITER_WORK};
use cyclens_ir::{ClassId, FieldId, MethodId};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use self::steps::Mirrored;
use crate::writers::{Search, is_peer};

/// `down` is empty for a link up that no other mirrors.
///
/// At the head of any loop, and wherever no writer is half done, there is no cycle over `down` alone or `up` alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inverse {
    pub down: Vec<FieldId>,
    pub up: FieldId,
}

/// The fields that link objects of the class of `link` to each other, and that only the program's stores write.
fn peers(facts: &Facts, link: FieldId, in_library: bool) -> Vec<FieldId> {
    let (program, owner) = (&facts.code.program, facts.code.program.fields[&link].owner);
    let is_link = |&field: &FieldId| is_peer(program, owner, field) && facts.is_sealed(field, in_library);
    let links = program.fields_of(owner).into_iter().filter(is_link).collect_vec();
    let Some(all) = &program.surroundings else { return links };
    // A clone has its original's children, and a stream may restore the links one way and not the other.
    let may_copy = |class: ClassId| {
        class == all.foreign || ["Cloneable", "Serializable"].contains(&&*program.classes[&class].name)
    };
    // The model does not say which of the library's classes are such.
    let is_library =
        |class: ClassId| program.is_modelled(class) && program.classes[&class].is_platform && class != all.root;
    let above = |class| std::iter::successors(Some(class), |class| program.classes[class].superclass);
    let is_copied = |owner| {
        program
            .descendants(owner)
            .into_iter()
            .any(|class| program.ancestors(class).any(may_copy) || above(class).any(is_library))
    };
    if links.iter().map(|link| program.fields[link].owner).any(is_copied) { Vec::new() } else { links }
}

/// The largest structure with `link` whose invariant is proved, and the methods that a writer may call while it is half done.
pub(crate) fn prove(facts: &Facts, link: FieldId, in_library: bool) -> Option<(Inverse, FxHashSet<MethodId>)> {
    let peers = Some(peers(facts, link, in_library)).filter(|all| all.contains(&link) && all.len() <= INVERSE_LINKS)?;

    let sets = (1..=peers.len()).rev().flat_map(|size| peers.iter().copied().combinations(size));
    let sets = sets.filter(|set| set.contains(&link));
    let mut choices = sets.flat_map(|set| {
        let choice = |&up: &FieldId| Inverse { down: set.iter().copied().filter(|&link| link != up).collect(), up };
        set.iter().rev().map(choice).collect_vec()
    });
    choices.find_map(|choice| {
        let links = [&[choice.up], &choice.down[..]].concat();
        let writers = links.iter().flat_map(|&link| facts.effects.writers(link)).map(|writer| writer.method);
        let invariant = Mirrored { program: &facts.code.program, links: links.clone(), writing: Default::default() };
        let mut search = Search::new(facts, in_library, invariant, WRITER_WORK);
        search.holds(writers).then_some((choice, search.interim))
    })
}
