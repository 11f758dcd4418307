//! A ring that a walk hangs on, in the user's words: its links, why it can exist, and the usual repair.

use cyclens_execute::{Ring, Rings};
use cyclens_ir::{Access, FieldId, Instr, Place};
use cyclens_termination::{Hop, Origin, Source, Walk};
use itertools::Itertools;

use crate::checked::Checked;
use crate::note::Note;
use crate::origin::OriginKind;
use crate::picture::{Arrow, ArrowKind, Picture, Shape};
use crate::report::{WalkReport, WitnessReport};
use crate::words::{code, list, plain};

/// A witness shows this many of its choices, the first ones.
const CHOICES: usize = 6;

impl Checked {
    pub(crate) fn qualified(&self, field: FieldId) -> String {
        let (program, field) = (self.parsed.program(), &self.parsed.program().fields[&field]);
        code(format!("{}.{}", program.classes[&field.owner].name, field.name))
    }

    pub(crate) fn links(&self, hops: &[Hop]) -> String {
        let name = |hop: &Hop| match hop {
            Hop::Field(field) => Some(code(&self.parsed.program().fields[field].name)),
            Hop::Lookup(Some(map)) => Some(format!("the entries of {}", code(&self.parsed.program().fields[map].name))),
            Hop::Lookup(None) | Hop::Binding => Some("the entries of a map".to_owned()),
            Hop::Getter(name) | Hop::Setting(name) | Hop::Query(name) => Some(code(format!("{name}()"))),
            Hop::Item(_) | Hop::Same => None,
        };
        list(hops.iter().filter_map(name).unique(), "and")
    }

    /// The two sides of a relation, with the one that leads back last.
    pub(crate) fn sides(&self, mut sides: [FieldId; 2]) -> [FieldId; 2] {
        let fields = &self.parsed.program().fields;
        sides.sort_by_key(|field| (fields[field].element.is_none(), &fields[field].name));
        sides
    }

    /// The serialiser that `walk` stands for.
    pub(crate) fn serialiser(&self, walk: &Walk, ring: &Ring) -> Option<&'static str> {
        let mut all = self.parsed.program().surroundings.iter().flat_map(|all| &all.serialisations);
        all.find(|each| ring.witness.is_none() && each.place.method == walk.method).map(|each| each.library)
    }

    /// What a test that looks like a guard misses.
    fn half_guard(&self, rings: &Rings, ring: &Ring) -> Option<(String, Option<Note>)> {
        let test = |place: Place, stops: &str, misses: &str| {
            let name = self.quoted(place).unwrap_or_else(|| format!("the test at {}", self.lines([place].into_iter())));
            (
                format!("{name} stops {stops}, but not {misses}"),
                Some(self.note(place, format!("this stops only {stops}"))),
            )
        };
        let program = self.parsed.program();
        let turn = ring.witness.iter().flat_map(|witness| &witness.turn);
        let turn = turn.map(|place| (*place, &program.methods[&place.method].body.instrs[place.pc]));
        let is_set = |place: Place, base| {
            let class = program.methods[&place.method].body.local(base).ty.class();
            class.is_some_and(|class| program.has_ancestor(class, "Set"))
        };
        let mut tests = turn.filter(
            |each| matches!(*each.1, Instr::Items { base, access: Access::Find { .. }, .. } if is_set(each.0, base)),
        );
        let is_written = |name: &String| name.contains("contains(") || name.contains("add(");
        let visited =
            tests.find_map(|(place, _)| Some((self.quoted(place).filter(is_written)?, place))).map(|(name, place)| {
                (
                    format!(
                        "{name} does not stop it, as when a set is made anew on each level or filled after the call"
                    ),
                    Some(self.note(place, "this never finds that the walk has been here")),
                )
            });

        (rings.stops_self.map(|place| test(place, "an object that leads to itself", "a ring of two")))
            .or(rings.stops_round.map(|place| test(place, "a ring through the start", "one further on")))
            .or(visited)
    }

    fn two_way_help(&self, walk: &Walk, report: &WalkReport, serialiser: Option<&str>, back: FieldId) -> String {
        let is_generated = self.parsed.string[report.span.range()].starts_with('@');
        let mark = match (serialiser, &*self.parsed.program().methods[&walk.method].name) {
            (Some("Gson"), _) => "`transient`",
            (Some(_), _) => "`@JsonIgnore` or `@JsonBackReference`",
            (_, "toString") if is_generated => "`@ToString.Exclude`",
            _ if is_generated => "`@EqualsAndHashCode.Exclude`",
            _ => return format!("follow one side only, and take no more than an id from {}", self.qualified(back)),
        };
        format!("leave one side out, with {mark} on {}", self.qualified(back))
    }

    /// The two sides of a relation, or else one object that stands for all on the ring.
    fn drawn_ring(&self, ring: &Ring, walk: &WalkReport) -> Picture {
        let (program, links) = (self.parsed.program(), self.links(&ring.hops));
        let shape = |name: &str, class: &str| Shape {
            names: vec![name.to_owned()],
            class: class.to_owned(),
            cycles: None,
            summary: format!("The walk comes back to it over {links}."),
        };
        let arrow = |from, to, label: &str| Arrow { from, to, kind: ArrowKind::Reaches(plain(label)) };
        let (shapes, arrows, notes) = if let Some(Origin::TwoWay(sides, _)) = ring.origin {
            let [forth, back] = self.sides(sides).map(|field| &program.fields[&field]);
            let shapes =
                [("#1", forth), ("#2", back)].map(|(name, side)| shape(name, &program.classes[&side.owner].name));
            (shapes.into(), vec![arrow(0, 1, &forth.name), arrow(1, 0, &back.name)], Vec::new())
        } else {
            let owner = ring
                .hops
                .iter()
                .find_map(Hop::field)
                .map(|field| &*program.classes[&program.fields[&field].owner].name);
            let own = shape(walk.cursors.first().map_or("#1", |name| name), owner.unwrap_or("Object"));
            (vec![own], vec![arrow(0, 0, &links)], vec!["The ring may pass through more objects.".to_owned()])
        };
        Picture { title: "The ring that the walk goes round".to_owned(), shapes, arrows, notes, focus: None }
    }

    pub(crate) fn confirm_ring(&self, report: &mut WalkReport, walk: &Walk, ring: &Ring) {
        let (program, links, serialiser) = (self.parsed.program(), self.links(&ring.hops), self.serialiser(walk, ring));
        let (Some(origin), Some(rings)) = (&ring.origin, &walk.rings) else { return };
        let visited = "keep the objects that it has visited in a set, and stop at one that comes again".to_owned();
        let refuse = |what: &str| format!("refuse a ring {what}, or keep what it has visited in a set");
        let on_ring = |why: &str| format!("never ends on a ring of {links}: {why}");
        let (kind, mut reason, mut steps, help) = match origin {
            Origin::Platform(cycle) => (OriginKind::Platform, on_ring(cycle.reason), Vec::new(), visited),
            &Origin::Write(_, place) => {
                let why = format!("{} can link two keys to each other", code(&program.methods[&place.method].name));
                (
                    OriginKind::Write,
                    on_ring(&why),
                    vec![self.note(place, "this does not refuse a ring")],
                    refuse("where the entry is put"),
                )
            }
            Origin::Input(source) => {
                let (why, steps) = match *source {
                    Source::Query(_) | Source::Setting(_) => {
                        ("the links are stored data, and no writer is seen to refuse a ring".to_owned(), Vec::new())
                    }
                    Source::Key(field) => (
                        format!("{} is stored data, and no writer is seen to refuse a ring", self.qualified(field)),
                        self.field_note(field, "this comes from outside"),
                    ),
                    Source::Placeholder(field, place) => (
                        format!("{} is set later, to an object that may hold it", self.qualified(field)),
                        vec![self.note(place, "this sets the link, and does not refuse a ring")],
                    ),
                    Source::Resolved(field, place) => (
                        format!("{} is resolved by a name or an id, which may lead back", self.qualified(field)),
                        vec![self.note(place, "this sets the link, and does not refuse a ring")],
                    ),
                };
                (OriginKind::Input, on_ring(&why), steps, refuse("where the link is set"))
            }
            &Origin::TwoWay(sides, place) => {
                let sides = self.sides(sides);
                let [forth, back] = sides.map(|field| &program.fields[&field]);
                let [owner, other] = [forth, back].map(|field| code(&program.classes[&field.owner].name));
                let subject = serialiser.map_or_else(
                    || format!("in {}", code(&program.methods[&walk.method].name)),
                    |name| format!("in {name}"),
                );
                let reason = format!(
                    "{subject} never ends when {owner} is linked to {other}: {} leads there, and {} leads back",
                    code(&forth.name),
                    code(&back.name)
                );
                let steps =
                    [self.field_note(sides[0], "one side"), self.field_note(sides[1], "this leads back")].concat();
                let steps =
                    steps.into_iter().chain(place.map(|place| self.note(place, "both sides are set here"))).collect();
                (OriginKind::TwoWay, reason, steps, self.two_way_help(walk, report, serialiser, sides[1]))
            }
        };
        if let Some((missed, note)) = self.half_guard(rings, ring).filter(|_| kind != OriginKind::TwoWay) {
            reason = format!("{reason}; {missed}");
            steps.extend(note);
        }
        let choices = ring.witness.iter().flat_map(|witness| &witness.choices).map(|&choice| self.choice(choice));
        let (choices, calls) = (
            choices.unique_by(Note::place).take(CHOICES).collect(),
            vec![format!("{}(…)", program.method_name(walk.method))],
        );
        // One writer can refuse the ring for all walks. A relation is cut for each method by itself.
        report.cause = match origin {
            Origin::Platform(_) => report.cause.clone(),
            // The reader must allow some rings through such a link, as from a parent to a child and back.
            Origin::Input(Source::Resolved(field, _) | Source::Placeholder(field, _))
                if ring.hops.iter().filter_map(Hop::field).any(|other| other != *field) =>
            {
                report.cause.clone()
            }
            Origin::Input(Source::Query(name) | Source::Setting(name)) => {
                format!("{name} {:?}", ring.hops.iter().filter_map(Hop::field).sorted().dedup().collect_vec())
            }
            Origin::Input(Source::Key(field) | Source::Resolved(field, _) | Source::Placeholder(field, _))
            | Origin::Write(field, _) => {
                format!("{field:?}")
            }
            Origin::TwoWay(sides, _) => {
                let names = walk
                    .group
                    .iter()
                    .map(|method| &*program.methods[method].name)
                    .map(|name| if name == "equals" { "hashCode" } else { name });
                format!("{:?} {:?}", sides.iter().sorted().collect_vec(), serialiser.or(names.min()))
            }
        };
        report.ring = Some(self.drawn_ring(ring, report));
        (report.origin, report.reason, report.help) = (Some(kind), reason, Some(help));
        report.witness = Some(WitnessReport { input: None, calls, choices, steps, cycle: None });
    }
}
