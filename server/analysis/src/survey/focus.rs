//! What a slice is about: some links, and the classes whose objects it follows.

use std::collections::BTreeSet;

use cyclens_ir::{ClassId, FieldId, FieldKind, Instr, MethodId, Program, Type, Var};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::index::Index;
use crate::domain::LETTERS;
use crate::walks::{Candidate, Cursor};

/// If more classes than this hold a tracked object, only those beside the code in question are tracked.
const HOLDERS: usize = 24;

/// Walks with one focus share a slice.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Focus {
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
fn is_vague(index: &Index, class: ClassId) -> bool {
    [index.surroundings().root, index.surroundings().foreign].contains(&class)
}

/// The fields of `class` that lead to an object of its own kind.
fn own_links(index: &Index, class: ClassId) -> impl Iterator<Item = FieldId> {
    let program = &index.code.program;
    program.fields_of(class).into_iter().filter(move |field| {
        let field = &program.fields[field];
        let is_kin =
            |target: ClassId| program.is_subclass(field.owner, target) || program.is_subclass(target, field.owner);
        field.kind != FieldKind::Capture
            && field.ty.class().is_some_and(|target| !is_vague(index, target) && is_kin(target))
    })
}

/// The classes that `cursor` goes through.
pub(super) fn classes_of(index: &Index, walk: &Candidate, (cursor, fields): &(Cursor, Vec<FieldId>)) -> Vec<ClassId> {
    let (program, body) = (&index.code.program, index.code.body(walk.method));
    let (vars, own): (Vec<Var>, _) = match *cursor {
        Cursor::Variable(var) => (vec![var], None),
        Cursor::Argument { from, position } => match &body.instrs[walk.calls.start] {
            Instr::Call(call) => (vec![from, call.args[position]], None),
            _ => (vec![from], None),
        },
        Cursor::Link(base, field) => (vec![base], Some(field)),
        Cursor::Field(field) => (Vec::new(), Some(field)),
    };
    let of_fields = fields.iter().copied().chain(own).flat_map(|field| ends(program, field));
    vars.into_iter().filter_map(|var| body.local(var).ty.class()).chain(of_fields).collect()
}

fn ends(program: &Program, field: FieldId) -> impl Iterator<Item = ClassId> {
    let field = &program.fields[&field];
    (!field.is_static)
        .then_some(field.owner)
        .into_iter()
        .chain(field.ty.class().filter(|_| field.kind != FieldKind::Items))
}

impl Focus {
    /// `walk` keeps the cursors that the focus can follow.
    pub(super) fn of_walk(index: &Index, walk: &Candidate) -> (Self, Candidate) {
        let is_definite = |cursor: &_| !classes_of(index, walk, cursor).into_iter().any(|class| is_vague(index, class));
        let walk = walk.clone().keeping(is_definite).unwrap_or_else(|| walk.clone());
        let pending = walk.hints.worklist.iter().map(|_| index.code.program.fields[&index.surroundings().items].owner);
        let classes =
            walk.cursors.iter().flat_map(|cursor| classes_of(index, &walk, cursor)).chain(pending).collect_vec();
        let tested = walk.hints.tested.iter().filter(|_| walk.waits());
        let is_link = |field: &&FieldId| ends(&index.code.program, **field).all(|class| !is_vague(index, class));
        let followed = walk.followed().into_iter().chain(tested.filter(is_link).copied()).collect();
        (Self::new(index, followed, classes, index.usage.is_library(walk.method)), walk)
    }

    /// The structure that objects of `class` are part of, or hold. `None` if there is none.
    pub(super) fn of_class(index: &Index, class: ClassId, in_library: bool) -> Option<Self> {
        let program = &index.code.program;
        let targets = |class| {
            let fields =
                program.fields_of(class).into_iter().filter(|field| program.fields[field].kind != FieldKind::Capture);
            fields.filter_map(|field| {
                Some((field, program.fields[&field].ty.class().filter(|&target| !is_vague(index, target))?))
            })
        };
        let leads_back = |target| {
            targets(target).filter(|&(_, back)| program.is_subclass(class, back)).map(|each| each.0).collect_vec()
        };
        let mutual = targets(class)
            .flat_map(|(field, target)| leads_back(target).into_iter().flat_map(move |back| [field, back]));
        let mut followed: BTreeSet<FieldId> = own_links(index, class).chain(mutual).collect();
        if followed.is_empty() {
            followed = targets(class).flat_map(|(_, target)| own_links(index, target)).collect();
        }
        followed
            .retain(|field| program.fields[field].kind != FieldKind::Library || program.fields[field].owner == class);
        let followed = followed.into_iter().sorted_by_key(|field| program.fields.get_index_of(field)).take(LETTERS - 1);
        Some(Self::new(index, followed.collect(), vec![class], in_library))
            .filter(|focus| !focus.links.is_empty() && !is_vague(index, class))
    }

    /// Whether it would have to follow every object of a large program.
    pub(super) fn is_too_wide(&self, index: &Index) -> bool {
        index.is_large && self.classes.contains(&index.surroundings().root)
    }

    fn new(index: &Index, followed: BTreeSet<FieldId>, classes: Vec<ClassId>, in_library: bool) -> Self {
        let program = &index.code.program;
        let owners = followed.iter().map(|field| &program.fields[field]).filter(|field| !field.is_static);
        let links: BTreeSet<_> =
            owners.flat_map(|field| own_links(index, field.owner)).chain(followed.iter().copied()).collect();
        let all = classes.into_iter().chain(links.iter().flat_map(|&field| ends(program, field)));
        let all = all.map(|class| if is_vague(index, class) { index.surroundings().root } else { class });
        let all = all.filter(|&class| class != index.surroundings().globals).unique().collect_vec();
        let classes = all
            .iter()
            .copied()
            .filter(|&class| all.iter().all(|&other| other == class || !program.is_subclass(class, other)));
        Self {
            classes: classes.collect(),
            lettered: if links.len() < LETTERS && !index.is_large { links.clone() } else { followed },
            links,
            in_library,
        }
    }
}

/// The classes whose objects a slice follows. All other objects are part of the code elsewhere.
pub(super) struct Tracked {
    pub classes: FxHashSet<ClassId>,
    /// A variable of one of these classes may hold a tracked object.
    above: FxHashSet<ClassId>,
    /// The same, for the objects that the links join.
    kin: FxHashSet<ClassId>,
}

impl Tracked {
    /// The classes of the `focus`, those that hold them, and those that hold these.
    pub(super) fn new(index: &Index, focus: &Focus, seeds: &[MethodId]) -> Self {
        let program = &index.code.program;
        let with_ancestors = |classes: &FxHashSet<ClassId>| {
            let above = classes.iter().flat_map(|&class| program.ancestors(class));
            above.chain([index.surroundings().foreign]).collect::<FxHashSet<_>>()
        };
        let mut classes: FxHashSet<_> = focus.classes.iter().flat_map(|&class| program.descendants(class)).collect();
        let (kin, container) = (with_ancestors(&classes), program.fields[&index.surroundings().items].owner);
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
                .flat_map(|&class| index.holders(class))
                .copied()
                .filter(|each| !classes.contains(each))
                .unique()
                .collect_vec();
            // Every collection would hold a class that one does.
            holders.retain(|&holder| holder != container && !is_vague(index, holder));
            if holders.len() > HOLDERS {
                holders.retain(|&holder| near.contains(&nest(holder)));
            }
            classes.extend(holders.into_iter().flat_map(|holder| program.descendants(holder)));
        }
        Self { above: with_ancestors(&classes), classes, kin }
    }

    pub(super) fn has(&self, ty: Type) -> bool {
        ty.class().is_some_and(|class| self.classes.contains(&class))
    }

    pub(super) fn may_hold(&self, ty: Type) -> bool {
        ty.class().is_some_and(|class| self.above.contains(&class))
    }

    /// Whether a value of this type may be one of the objects that the links join.
    pub(super) fn may_link(&self, ty: Type) -> bool {
        ty.class().is_some_and(|class| self.kin.contains(&class))
    }
}
