//! The origin of one ring.

use cyclens_ir::MethodId;

use crate::origins::{Hop, Origin, Source};
use crate::reader::Reader;

impl Reader<'_> {
    /// For a ring over `hops` in the method `walk`, to which the `tail` leads. Two-way relations are tried as such, and are not asked for here.
    /// In a program whose `main` makes the objects, only those of other code have one.
    pub fn origin(&self, walk: MethodId, hops: &[Hop], tail: &[Hop]) -> Option<Origin> {
        let (program, in_library) = (self.program(), self.is_library(walk));
        // A test meets only the data and the exceptions that it has chosen.
        let all = program.surroundings.as_ref().filter(|all| !all.is_of_tests)?;
        // Other methods stop at a stand-in, or follow their arguments, as an adapter does.
        let takes_every_part = matches!(&*program.methods[&walk].name, "equals" | "hashCode" | "toString");
        let names = hops.iter().filter(|hop| !matches!(hop, Hop::Item(None) | Hop::Same)).map(|hop| match hop {
            Hop::Getter(name) => &**name,
            Hop::Binding => "binding",
            Hop::Field(field) if in_library && program.classes[&program.fields[field].owner].is_platform => {
                &program.fields[field].name
            }
            _ => "",
        });
        let platform = all.cycles.iter().find(|cycle| {
            let is_allowed = |name| cycle.may_take.contains(&name) || cycle.needs.iter().any(|one| one.contains(&name));
            names.clone().all(is_allowed) && cycle.needs.iter().all(|one| names.clone().any(|name| one.contains(&name)))
        });
        let has_lookup = hops.iter().any(|hop| matches!(hop, Hop::Lookup(_)));
        let is_key = |field| program.fields[&field].ty.class().is_none_or(|class| program.classes[&class].is_value);
        let own = |hop: &Hop| match *hop {
            // Going down from a constant root never gets onto a ring, since each object has one parent.
            Hop::Query(ref name) if tail.contains(&Hop::Getter(name.clone())) && hops.contains(&Hop::Item(None)) => {
                None
            }
            Hop::Query(ref name) => Some(Origin::Input(Source::Query(name.clone()))),
            Hop::Setting(ref name) if has_lookup => Some(Origin::Input(Source::Setting(name.clone()))),
            Hop::Field(field) if has_lookup && is_key(field) && all.managed.contains_key(&field) => {
                Some(Origin::Input(Source::Key(field)))
            }
            Hop::Field(field) if in_library => {
                // A stand-in does not stand for itself, so the ring also takes a link of what it stands for.
                let declared = &program.fields[&field];
                let is_stand_in = declared
                    .ty
                    .class()
                    .is_some_and(|class| class != declared.owner && program.is_subclass(declared.owner, class));
                let is_held = hops
                    .iter()
                    .filter_map(Hop::field)
                    .any(|other| !program.is_subclass(declared.owner, program.fields[&other].owner));
                self.link(field)
                    .source(field)
                    .filter(|source| {
                        (is_held || !is_stand_in) && (takes_every_part || matches!(source, Source::Resolved(..)))
                    })
                    .map(Origin::Input)
            }
            Hop::Lookup(Some(map)) if in_library => Some(Origin::Write(map, self.link(map).keyed_at?)),
            _ => None,
        };
        platform.map(Origin::Platform).or_else(|| hops.iter().find_map(own))
    }
}
