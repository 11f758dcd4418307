//! Links that the classes keep off every cycle.
//!
//! ```java
//! class Entry { Value value; }
//! ```
//!
//! Whoever sets `value`, no path leads from it back to an `Entry` unless a `Value` can be one, or has a link to one.

use cyclens_facts::Facts;
use cyclens_ir::{ClassId, FieldId, FieldKind};

/// Whether no path over `links` takes `link` twice.
pub(super) fn is_taken_once(facts: &Facts, link: FieldId, links: &[FieldId]) -> bool {
    let (mut reached, mut next) = (vec![link], 0);
    while let Some(&last) = reached.get(next) {
        let exact = facts.code.dispatch.classes_in(last);
        for &other in links.iter().filter(|&&other| may_follow(facts, last, exact.as_deref(), other)) {
            if other == link {
                return false;
            }
            reached.extend((!reached.contains(&other)).then_some(other));
        }
        next += 1;
    }
    true
}

/// Whether an object in `first` may have the field `second`. It is of one of the `exact` classes, if they are known.
fn may_follow(facts: &Facts, first: FieldId, exact: Option<&[ClassId]>, second: FieldId) -> bool {
    let program = &facts.code.program;
    let (first, owner) = (&program.fields[&first], program.fields[&second].owner);
    // The type of a captured variable may be inferred, and then is no promise.
    let Some(declared) = first.ty.class().filter(|_| first.kind != FieldKind::Capture) else { return true };
    // A model or an unseen class may have a superclass that is not known.
    let is_known = |class: ClassId| {
        !program.classes[&class].is_platform && program.ancestors(class).all(|it| it != facts.surroundings().foreign)
    };
    let may_have = |class: ClassId| !is_known(class) || program.is_subclass(class, owner);
    let may_be_below = || program.classes[&declared].is_interface || program.is_subclass(owner, declared);
    !is_known(owner)
        || match exact {
            Some(classes) => classes.iter().copied().any(may_have),
            None => may_have(declared) || may_be_below(),
        }
}
