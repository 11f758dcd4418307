//! Ties unknown data into rings: a link that a turn follows leads to where it led in an earlier turn.

use std::hash::BuildHasher;

use cyclens_facts::origins::{Hop, Origin};
use cyclens_ir::{ClassId, FieldId, Row, Selector};
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::choice::Question;
use crate::heap::{ObjectId, Value};
use crate::machine::Machine;
use crate::unknowns::{Asked, Shape, Tie, Trail, Unknowns};

/// Functions that give the same name, id or object in another form.
const FORMS: &str = "toLowerCase toUpperCase trim strip intern toString valueOf longValue intValue orElse orElseThrow get stream toList";

const UNLINKING: &str = "remove delete detach unlink clear drop move replace set update save merge mark visit";

/// An id that a test has settled is at least this far from what it was compared with, and differs from every other.
pub(super) const FAR: i64 = 1000;

/// No ring, with its tail, takes more hops.
const LONGEST: usize = 48;

/// A cursor that is this many links ahead of another is taken to go faster.
const LEAD: usize = 4;

pub(super) fn is_form(name: &str) -> bool {
    FORMS.split(' ').any(|each| each == name)
}

/// Whether an unseen method of this name finds something by its arguments, and so answers the same when asked again.
pub(super) fn is_query(name: &str) -> bool {
    ["find", "get", "select", "list", "query", "fetch", "lookup", "load"].iter().any(|verb| name.starts_with(verb))
}

/// Whether an unseen method of this name may change the links or the marks of the objects that it is given.
pub(super) fn may_unlink(name: &str) -> bool {
    UNLINKING.split(' ').any(|verb| name.starts_with(verb))
}

impl Machine<'_> {
    pub(crate) fn is_tying(&self) -> bool {
        self.unknowns.as_ref().is_some_and(|all| all.tying.is_some())
    }

    fn seeking_origin(&self) -> Option<&Unknowns<'_>> {
        self.unknowns.as_deref().filter(|all| all.tying.as_ref().is_some_and(|tying| tying.needs_origin))
    }

    /// If `value` is on the way round a cycle of the platform: whether the class that is tested has the next getter of that.
    /// After `getBounds`, a `ParameterizedType` has.
    pub(super) fn leads_round(&self, value: Value, is_tested: impl Fn(&str) -> bool) -> Option<bool> {
        let (cycles, at) = (self.program.surroundings.as_ref()?.cycles, self.seeking_origin().and(self.source(value))?);
        let last =
            self.trails(at).find_map(|each| if let Hop::Getter(name) = &each.1.hop { Some(&**name) } else { None })?;
        let classes = cycles.iter().flat_map(|cycle| {
            let next = cycle
                .needs
                .iter()
                .circular_tuple_windows()
                .filter(|(own, _)| own.contains(&last))
                .flat_map(|(_, next)| next);
            next.filter_map(|name| Some(cycle.behind.iter().find(|each| each.0 == *name)?.1))
        });
        classes.map(is_tested).reduce(|any, is| any || is)
    }

    /// Whether a ring with an origin is looked for, and an object of `class` has a link that gives it one.
    pub(super) fn leads_to_origin(&self, class: ClassId) -> bool {
        let mut links = self.program.classes[&class].fields.iter();
        self.seeking_origin()
            .is_some_and(|all| links.any(|&field| all.setting.reader.link(field).source(field).is_some()))
    }

    /// Whether the run has taken `value` to be of the class with this simple name.
    pub(crate) fn is_known_as(&self, value: Value, name: &str) -> bool {
        let (value, asked) = (self.settled(value), Asked::Instance(Selector::of(&name)));
        let class = match value {
            Value::Free(at) => self.free[at].class,
            _ => value.object().map(|object| self.objects[object].class),
        };
        let mut answers = self.unknowns.iter().flat_map(|all| &all.answers);
        class.is_some_and(|class| self.program.classes[&class].name == name)
            || answers.any(|each| each.0 == asked && self.settled(each.1[0]) == value && each.2 == Value::Int(1))
    }

    /// The unknown that `value` was made for.
    pub(crate) fn source(&self, value: Value) -> Option<usize> {
        match self.settled(value) {
            Value::Free(at) => Some(at),
            Value::Object(object) => self.unknowns.as_ref()?.assumed.get(&object)?.free,
            id @ Value::Int(FAR..) => self.free.iter().position(|free| free.chosen == Some(id)),
            _ => None,
        }
    }

    /// The newest unknown among `values`, or among the items of a collection that the run has made of unknowns.
    pub(super) fn newest(&self, values: &[Value]) -> Option<usize> {
        let within = |&value: &Value| {
            let items = value.object().into_iter().flat_map(|object| self.objects[object].row(Row::Values));
            self.source(value).or_else(|| items.filter_map(|item| self.source(item.0)).max())
        };
        values.iter().filter_map(within).max()
    }

    /// `at` and what it was reached from, each with its trail.
    fn trails(&self, at: usize) -> impl Iterator<Item = (usize, &Trail)> {
        let with_trail = |at: usize| Some((at, self.free[at].trail.as_ref()?));
        std::iter::successors(with_trail(at), move |last| with_trail(last.1.from))
    }

    /// For the log: the longest way over links that the run has taken.
    pub(crate) fn longest_path(&self) -> String {
        let end = (0..self.free.len()).max_by_key(|&at| self.trails(at).count());
        let name = |(_, trail): (usize, &Trail)| match &trail.hop {
            Hop::Field(field) => self.program.fields[field].name.clone(),
            other => format!("{other:?}"),
        };
        end.into_iter().flat_map(|end| self.trails(end)).map(name).collect_vec().into_iter().rev().join(" ")
    }

    /// What `hop` leads to `from` an unknown: an earlier value if that closes a ring, and otherwise what `make` gives.
    pub(super) fn follow(&mut self, from: Option<usize>, hop: Hop, make: impl FnOnce(&mut Self) -> Value) -> Value {
        let Some(from) = from.filter(|_| self.is_tying()) else { return make(self) };
        let (known, turn) = (self.free.len(), self.unknowns().turns);
        let value = make(self);
        let Some(new) = self.source(value).filter(|&at| at >= known) else { return value };
        self.free[new].trail = Some(Trail { from, hop, turn });
        let Some((earlier, tie)) = self.closing(new) else { return value };
        self.unknowns().tying.iter_mut().for_each(|tying| tying.ties.push(tie.clone()));
        self.free[earlier].is_present = true;
        self.settled(Value::Free(earlier))
    }

    /// The earlier unknown that the `new` one is to be.
    fn closing(&self, new: usize) -> Option<(usize, Tie)> {
        let all = self
            .unknowns
            .as_ref()
            .filter(|all| all.tying.as_ref().is_some_and(|tying| !matches!(tying.shape, Shape::Open | Shape::Round)))?;
        let path = self.trails(new).take(LONGEST).collect_vec();
        let (tying, last) = (all.tying.as_ref()?, path[0].1);
        let hops = |part: &[(usize, &Trail)]| part.iter().rev().map(|each| each.1.hop.clone()).collect_vec();
        let tie = |length: usize, origin| {
            let members = path[..length].iter().map(|each| each.1.from).collect_vec();
            (path[length - 1].1.from, Tie { hops: hops(&path[..length]), origin, members })
        };
        if tying.shape == Shape::TwoWay {
            return self.way_back(&path).map(|(length, origin)| tie(length, Some(origin)));
        }
        // Two objects share no collection, and an item is known by the link to its collection.
        let is_end = last.hop != Hop::Same && !self.free[new].class.is_some_and(|class| self.program.has_rows(class));
        let holder = |at: usize| path.get(at + 1).map(|each| &each.1.hop).filter(|_| matches!(last.hop, Hop::Item(_)));
        let is_alike = |&at: &usize| {
            is_end && path[at].1.hop == last.hop && holder(at) == holder(0) && path[at].1.turn < last.turn
        };
        let lengths =
            (1..path.len()).filter(is_alike).dedup_by(|&a, &b| path[a].1.turn == path[b].1.turn).collect_vec();
        let (reader, walk) = (all.setting.reader, all.setting.walk.method);
        let origin = |length| reader.origin(walk, &hops(&path[..length]), &hops(&path[length..]));
        match tying.shape {
            Shape::Ring(turns) if tying.needs_origin => {
                lengths.into_iter().skip(turns - 1).find_map(|length| Some(tie(length, Some(origin(length)?))))
            }
            Shape::Ring(turns) => lengths.get(turns - 1).map(|&length| tie(length, None)),
            Shape::Open | Shape::Round | Shape::TwoWay => None,
        }
    }

    /// Whether the walk has come round to the object that it is compared with.
    pub(super) fn comes_round(&mut self, sides: [Value; 2]) -> bool {
        let turns = self.unknowns().turns;
        let [Some(left), Some(right)] = sides.map(|side| self.source(side)) else { return false };
        let moved = |at: usize| self.free[at].trail.as_ref().is_some_and(|trail| trail.turn > 0);
        // In `n.value == wanted`, what is compared is no object of the ring.
        let is_cursor = |at: usize| {
            self.trails(at)
                .map(|each| &each.1.hop)
                .duplicates()
                .any(|hop| self.free[at].trail.as_ref().is_some_and(|last| last.hop == *hop))
        };
        if [left, right].into_iter().any(|side| moved(side) && !is_cursor(side)) {
            return false;
        }
        // A side that stays just ahead of the other, as in `n.next == n`, never comes round to it.
        let lead = self.trails(left.max(right)).position(|each| each.0 == left.min(right));
        // A walk that may also end at null only searches for an object that it did not start from.
        let may_end = |at: usize| {
            self.choices
                .iter()
                .any(|choice| choice.question == Question::Presence && choice.place == self.free[at].origin)
        };
        let is_search = |cursor, wanted| {
            moved(cursor) && !moved(wanted) && may_end(cursor) && self.trails(cursor).all(|each| each.1.from != wanted)
        };
        if is_search(left, right) || is_search(right, left) {
            return false;
        }
        let has_moved = moved(left) != moved(right) || (moved(left) && lead.is_none_or(|hops| hops >= LEAD));
        let tying =
            self.unknowns().tying.as_mut().filter(|tying| tying.shape == Shape::Round && turns > 2 && has_moved);
        tying.map(|tying| tying.ties.push(Tie { hops: Vec::new(), origin: None, members: Vec::new() })).is_some()
    }

    /// If the last link of `path` is the other side of the one before: how many hops both take, and the relation.
    fn way_back(&self, path: &[(usize, &Trail)]) -> Option<(usize, Origin)> {
        let holds_rows =
            |field: FieldId| self.program.fields[&field].ty.class().is_some_and(|class| self.program.has_rows(class));
        let link = |at: usize| match (&path.get(at)?.1.hop, path.get(at + 1).and_then(|each| each.1.hop.field())) {
            // A key may pick another entry than the one that the walk came from.
            (Hop::Item(None), Some(field)) => Some((field, at + 2)),
            (&Hop::Field(field), _) if !holds_rows(field) => Some((field, at + 1)),
            _ => None,
        };
        let ((back, middle), reader) = (link(0)?, self.unknowns.as_ref()?.setting.reader);
        let (forth, length) = link(middle)?;
        let inverses = &reader.link(forth).inverses;
        // A node's parent has it as its `left` or as its `right`, but not as both.
        let &(_, place) = inverses.iter().find(|each| each.0 == back && (holds_rows(back) || inverses.len() == 1))?;
        Some((length, Origin::TwoWay([forth, back], place)))
    }

    /// The hop to the value that `map` has for `key`, and the unknown that it starts at.
    pub(super) fn entry(&self, map: ObjectId, key: Value) -> (Option<usize>, Hop) {
        let (holder, own) = (self.source(Value::Object(map)), self.source(key));
        let is_variable = self.is_known_as(key, "TypeVariable");
        let field = || {
            self.objects
                .iter()
                .flat_map(|object| &object.slots)
                .find(|slot| self.settled(slot.value) == Value::Object(map))
        };
        // A static constant has no trail, and is no step of a walk.
        let is_constant = own.is_none_or(|at| self.free[at].trail.is_none() && self.free[at].variable.is_none());
        match is_constant {
            true => (holder, Hop::Item(Some(FxBuildHasher.hash_one(key)))),
            false if is_variable => (own, Hop::Binding),
            false => (own, Hop::Lookup(field().map(|slot| slot.field))),
        }
    }

    /// The hop that a stable call of unseen code takes, and the unknown that it starts at.
    pub(super) fn call_hop(&self, name: &str, args: &[Value]) -> (Option<usize>, Hop) {
        let (receiver, rest) = (args.first().and_then(|&own| self.source(own)), args.get(1..).unwrap_or_default());
        let is_name = |&at: &usize| {
            let is_named = |trail: &Trail| matches!(&trail.hop, Hop::Getter(name) if name.ends_with("Id") || name.ends_with("Name"));
            self.is_plain(Value::Free(at)) || self.free[at].trail.as_ref().is_some_and(is_named)
        };
        match self.newest(rest).filter(is_name) {
            _ if is_form(name) && (rest.is_empty() || name.starts_with("orElse")) => (receiver, Hop::Same),
            Some(key) if is_query(name) && name != "get" => (Some(key), Hop::Query(name.into())),
            Some(key) if name == "get" => (Some(key), Hop::Lookup(None)),
            _ if rest.iter().any(|arg| matches!(arg, Value::Text(_))) => (receiver, Hop::Setting(name.into())),
            _ => (receiver, Hop::Getter(name.into())),
        }
    }
}
