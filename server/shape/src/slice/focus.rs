//! What a slice is about: some links, and the classes whose objects it follows.

use std::collections::BTreeSet;

use cyclens_facts::Facts;
use cyclens_facts::budgets::{SLICE_CLASSES, SLICE_HOLDERS};
use cyclens_ir::{ClassId, FieldId, FieldKind, MethodId, Program, Type};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::formula::LETTERS;

/// Walks with one focus share a slice.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Focus {
    /// The fields that are followed, and the other links of their classes.
    pub links: BTreeSet<FieldId>,
    /// Those that must have letters of their own.
    pub lettered: BTreeSet<FieldId>,
    /// The classes of the links and the cursors.
    pub classes: BTreeSet<ClassId>,
    /// Users may call its public methods in any order. Otherwise only what the roots do counts.
    pub in_library: bool,
}

/// Whether a variable of this class tells nothing of what it holds.
fn is_vague(facts: &Facts, class: ClassId) -> bool {
    [facts.surroundings().root, facts.surroundings().foreign].contains(&class)
}

/// The fields of `class` that lead to an object of its own kind.
fn own_links(facts: &Facts, class: ClassId) -> impl Iterator<Item = FieldId> {
    let program = &facts.code.program;
    program.fields_of(class).into_iter().filter(move |field| {
        let field = &program.fields[field];
        let is_kin =
            |target: ClassId| program.is_subclass(field.owner, target) || program.is_subclass(target, field.owner);
        field.kind != FieldKind::Capture
            && field.ty.class().is_some_and(|target| !is_vague(facts, target) && is_kin(target))
    })
}

fn ends(program: &Program, field: FieldId) -> impl Iterator<Item = ClassId> {
    let field = &program.fields[&field];
    (!field.is_static)
        .then_some(field.owner)
        .into_iter()
        .chain(field.ty.class().filter(|_| field.kind != FieldKind::Items))
}

impl Focus {
    /// The structure that objects of `class` are part of, or hold. `None` if there is none.
    pub fn of_class(facts: &Facts, class: ClassId, in_library: bool) -> Option<Self> {
        let program = &facts.code.program;
        let targets = |class| {
            let fields =
                program.fields_of(class).into_iter().filter(|field| program.fields[field].kind != FieldKind::Capture);
            fields.filter_map(|field| {
                Some((field, program.fields[&field].ty.class().filter(|&target| !is_vague(facts, target))?))
            })
        };
        let leads_back = |target| {
            targets(target).filter(|&(_, back)| program.is_subclass(class, back)).map(|each| each.0).collect_vec()
        };
        let mutual = targets(class)
            .flat_map(|(field, target)| leads_back(target).into_iter().flat_map(move |back| [field, back]));
        let mut followed: BTreeSet<FieldId> = own_links(facts, class).chain(mutual).collect();
        let held = || targets(class).flat_map(|(_, target)| own_links(facts, target));
        // A collection and its views lead to each other through an interface, but its structure is that of its nodes.
        let is_loose =
            |link: &FieldId| program.fields[link].ty.class().is_some_and(|ty| program.classes[&ty].is_interface);
        let is_inner = |link: &FieldId| program.classes[&program.fields[link].owner].nest == Some(class);
        let nodes: BTreeSet<FieldId> = held().filter(|link| is_inner(link) && !is_loose(link)).collect();
        let mut back = targets(class).flat_map(|(_, target)| leads_back(target)).chain(own_links(facts, class));
        if followed.is_empty() {
            followed = held().collect();
        } else if !nodes.is_empty() && back.all(|link| is_loose(&link)) {
            followed = nodes;
        }
        followed
            .retain(|field| program.fields[field].kind != FieldKind::Library || program.fields[field].owner == class);
        let followed = followed.into_iter().sorted_by_key(|field| program.fields.get_index_of(field)).take(LETTERS - 1);
        Some(Self::new(facts, followed.collect(), vec![class], in_library))
            .filter(|focus| !focus.links.is_empty() && !is_vague(facts, class))
    }

    /// Whether its objects may be of too many classes to follow, as when a link is typed `Object`.
    pub fn is_too_wide(&self, facts: &Facts) -> bool {
        let program = &facts.code.program;
        let all = self.classes.iter().flat_map(|&class| program.descendants(class));
        all.filter(|&class| !program.is_modelled(class)).nth(SLICE_CLASSES).is_some()
    }

    /// Whether a variable of this class tells what it holds.
    pub fn can_follow(facts: &Facts, class: ClassId) -> bool {
        !is_vague(facts, class)
    }

    /// The classes at the two ends of `field`.
    pub fn ends(facts: &Facts, field: FieldId) -> impl Iterator<Item = ClassId> {
        ends(&facts.code.program, field)
    }

    pub fn new(facts: &Facts, followed: BTreeSet<FieldId>, classes: Vec<ClassId>, in_library: bool) -> Self {
        let program = &facts.code.program;
        let owners = followed.iter().map(|field| &program.fields[field]).filter(|field| !field.is_static);
        let links: BTreeSet<_> =
            owners.flat_map(|field| own_links(facts, field.owner)).chain(followed.iter().copied()).collect();
        let all = classes.into_iter().chain(links.iter().flat_map(|&field| ends(program, field)));
        let all = all.map(|class| if is_vague(facts, class) { facts.surroundings().root } else { class });
        let all = all.filter(|&class| class != facts.surroundings().globals).unique().collect_vec();
        let classes = all
            .iter()
            .copied()
            .filter(|&class| all.iter().all(|&other| other == class || !program.is_subclass(class, other)));
        Self {
            classes: classes.collect(),
            lettered: if links.len() < LETTERS { links.clone() } else { followed },
            links,
            in_library,
        }
    }
}

/// The classes whose objects a slice follows. All other objects are part of the code elsewhere.
pub(crate) struct Tracked {
    pub classes: FxHashSet<ClassId>,
    /// A variable of one of these classes may hold a tracked object.
    above: FxHashSet<ClassId>,
    /// The same, for the objects that the links join.
    kin: FxHashSet<ClassId>,
}

impl Tracked {
    /// The classes of the `focus`, those that hold them, and those that hold these.
    pub(crate) fn new(facts: &Facts, focus: &Focus, seeds: &[MethodId]) -> Self {
        let program = &facts.code.program;
        let with_ancestors = |classes: &FxHashSet<ClassId>| {
            let above = classes.iter().flat_map(|&class| facts.possible_ancestors(class));
            above.chain([facts.surroundings().foreign]).collect::<FxHashSet<_>>()
        };
        let mut classes: FxHashSet<_> = focus.classes.iter().flat_map(|&class| program.descendants(class)).collect();
        let (kin, container) = (with_ancestors(&classes), program.fields[&facts.surroundings().items].owner);
        let nest = |class: ClassId| program.classes[&class].nest;
        let near: FxHashSet<_> = seeds
            .iter()
            .filter_map(|seed| program.methods[seed].owner)
            .chain(focus.classes.iter().copied())
            .map(nest)
            .collect();
        for _ in 0..2 {
            let mut holders = classes
                .iter()
                .flat_map(|&class| facts.holders(class))
                .copied()
                .filter(|each| !classes.contains(each))
                .unique()
                .collect_vec();
            // Every collection would hold a class that one does.
            holders.retain(|&holder| holder != container && !is_vague(facts, holder));
            if holders.len() > SLICE_HOLDERS {
                holders.retain(|&holder| near.contains(&nest(holder)));
            }
            classes.extend(holders.into_iter().flat_map(|holder| program.descendants(holder)));
        }
        Self { above: with_ancestors(&classes), classes, kin }
    }

    pub(crate) fn has(&self, ty: Type) -> bool {
        ty.class().is_some_and(|class| self.classes.contains(&class))
    }

    pub(crate) fn may_hold(&self, ty: Type) -> bool {
        ty.class().is_some_and(|class| self.above.contains(&class))
    }

    /// Whether a value of this type may be one of the objects that the links join.
    pub(crate) fn may_link(&self, ty: Type) -> bool {
        ty.class().is_some_and(|class| self.kin.contains(&class))
    }
}
