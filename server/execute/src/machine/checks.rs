//! What the library's collections refuse. Where it is not sure that they throw, the run ends as unknown.

use cyclens_ir::{Check, Instr, Primitive, Row, Trait, Var};
use itertools::Itertools;

use super::state::{Fault, Machine};
use crate::heap::{Mirrored, ObjectId, Value, Watch};
use crate::unknowns::Nature;

const MODIFIED: Fault = Fault::Raised("ConcurrentModificationException");

/// No table is larger.
const MOST_BUCKETS: i64 = 1 << 30;

fn unless(fails: bool, fault: Fault) -> Result<(), Fault> {
    if fails { Err(fault) } else { Ok(()) }
}

impl Machine<'_> {
    pub(super) fn check(&mut self, check: Check, args: &[Var]) -> Result<Value, Fault> {
        let given = args.get(1).map(|&arg| self.value(arg));
        let is_true = given.is_some_and(|given| given.normal() == Value::Int(1));
        let is_opaque = given.is_some_and(|given| self.nature(given) == Some(Nature::Opaque));
        match (check, self.value(args[0])) {
            (Check::Refuse | Check::Repeated, _) if is_opaque => return Err(Fault::Unseen),
            (Check::Stop, _) => return Err(Fault::Unseen),
            (_, Value::Null) => return Err(Fault::NullDereference),
            (Check::Present, _) => unless(given == Some(Value::Null), Fault::NullDereference)?,
            (Check::Refuse, _) => unless(is_true, Fault::Raised("IllegalArgumentException"))?,
            (Check::Repeated, _) => unless(is_true, Fault::Raised("IllegalStateException"))?,
            (Check::Hashes, Value::Object(object)) => return Ok(Value::Int(self.hashes(object, given).into())),
            (Check::Searches, rows) => return Ok(Value::Int((!self.is_tying() || self.source(rows).is_none()).into())),
            (Check::Meets, Value::Object(object)) => {
                return Ok(Value::Int(self.meets(object, self.value(args[1]), self.value(args[2]))?.into()));
            }
            (Check::Distinct, stream) => {
                let source = stream.object().and_then(|stream| self.mirrored(stream));
                let mut classes = source.into_iter().flat_map(|it| self.program.ancestors(self.objects[it.0].class));
                return Ok(Value::Int(classes.any(|class| self.program.classes[&class].name == "Set").into()));
            }
            (_, Value::Object(object)) => self.check_object(check, object, args)?,
            // Nothing is known of a collection that is still to be chosen.
            _ => {}
        }
        Ok(Value::Int(1))
    }

    fn check_object(&mut self, check: Check, object: ObjectId, args: &[Var]) -> Result<(), Fault> {
        let given = args.get(1).map(|&arg| self.value(arg));
        let (other, traits) = (given.and_then(Value::object), self.traits(self.backing(object)));
        let is_open = self.unknowns.as_ref().is_some_and(|all| all.open_rows.contains(&object));
        let is_empty = !is_open && self.count(object) == 0;
        match check {
            Check::Change | Check::Replace => self.may_change(check, object, args[0], given)?,
            Check::Ask => {
                let is_held = self.objects[object].row(Row::Values).iter().any(|item| Some(item.0) == given);
                unless(given == Some(Value::Null) && traits.has(Trait::NoNulls), Fault::Unseen)?;
                let has_own_way = self.may_skip_identical(object) || traits.has(Trait::Sorted);
                unless(other.is_some() && is_held && has_own_way, Fault::Unseen)?;
            }
            Check::Some | Check::Top if is_empty => {
                let is_known = !traits.has(Trait::Own) && self.mirrored(object).is_none();
                let name = if check == Check::Top { "EmptyStackException" } else { "NoSuchElementException" };
                return Err(if is_known { Fault::Raised(name) } else { Fault::Unseen });
            }
            Check::ByValue => {
                // A stream may know that its source is sorted or distinct, and a frozen set may know its hash.
                let is_told = traits.has(Trait::Sorted) || (traits.has(Trait::Frozen) && self.count(object) == 1);
                let is_view = self.mirrored(object).is_some_and(|it| it.1 == Mirrored::Values);
                let has_hash = traits.has(Trait::Frozen) && self.notes(object, |it| !it.numbers.is_empty());
                let has_own_way = traits.has(Trait::Identity) || traits.has(Trait::Concurrent);
                unless(has_own_way || has_hash || (is_view && is_told), Fault::Unseen)?;
            }
            Check::Uneven => {
                let is_array_list =
                    |each: ObjectId| self.program.classes[&self.objects[each].class].name == "ArrayList";
                let may_call = self.objects[object].row(Row::Values).iter().any(|item| item.0.object().is_some());
                let counts_first = is_array_list(object) && other.is_some_and(is_array_list);
                unless(may_call && !counts_first && self.unknowns.is_none(), Fault::Unseen)?;
            }
            Check::Shuffle => self.ledger_mut(object).is_shuffled = true,
            Check::Ordered => self.ledger_mut(object).has_comparator = true,
            Check::Room => match given {
                Some(Value::Int(..0)) => return Err(Fault::Raised("IllegalArgumentException")),
                Some(Value::Int(room)) => self.make_room(object, room.min(MOST_BUCKETS) as usize),
                _ => {}
            },
            Check::Show => {
                let now = self.steps;
                self.ledger_mut(object).shown.get_or_insert(now);
            }
            Check::Mirror => self.mirror(object, other, Mirrored::Values)?,
            Check::MirrorKeys => self.mirror(object, other, Mirrored::Keys)?,
            Check::MirrorEntries => self.mirror(object, other, Mirrored::Entries)?,
            Check::Probe | Check::Member => {
                // Such a table calls `equals` on keys with other hashes too.
                let is_open_table = traits.has(Trait::Frozen) && traits.has(Trait::Hashed) && !is_empty;
                unless(check == Check::Probe && is_open_table, Fault::Unseen)?;
                let number = args.get(2).map(|&arg| self.value(arg));
                let number = number.filter(|_| self.unknowns.is_none()).map(|it| self.int(it)).transpose()?;
                let probes = &mut self.frames.last_mut().expect("a step has a frame").probes;
                probes.retain(|probe| probe.0 != object);
                probes.push((object, number));
            }
            Check::Watch => {
                self.has_order(object)?;
                self.watch(object, args[1]);
            }
            Check::Intact => unless(self.watched(args[1]).is_some_and(|it| self.is_resized(it)), Fault::Unseen)?,
            Check::Computing => {
                self.may_change(Check::Change, object, args[0], None)?;
                self.grow(object);
                self.watch(object, args[1]);
                let ledger = self.ledger_mut(object);
                (ledger.is_locked, ledger.has_table) = (traits.has(Trait::Concurrent), true);
            }
            Check::Computed => {
                self.check_object(Check::Intact, object, args)?;
                let ledger = self.ledger_mut(object);
                (ledger.is_locked, ledger.is_computed) = (false, true);
            }
            Check::Turn | Check::Pass => match (given, self.watched(args[1])) {
                (Some(Value::Int(0)), _) => self.check_object(Check::Watch, object, args)?,
                (Some(Value::Int(at)), Some(watch)) if self.is_resized(watch) => {
                    unless(check == Check::Pass, Fault::Unseen)?;
                    unless(self.has_more(watch, at as usize)?, MODIFIED)?;
                }
                _ => {}
            },
            Check::Follow | Check::More | Check::Next | Check::Unlink => self.iterate(check, object, other)?,
            _ => {}
        }
        Ok(())
    }

    fn may_change(&mut self, check: Check, object: ObjectId, var: Var, item: Option<Value>) -> Result<(), Fault> {
        let backing = self.backing(object);
        let (traits, resizes) = (self.traits(backing), check == Check::Change);
        let shown = [object, backing].into_iter().filter_map(|each| self.ledger(each)?.shown).min();
        let is_doubtful = traits.has(Trait::Fixed)
            || self.traits(object).has(Trait::Fixed)
            || traits.has(Trait::Heap)
            || (resizes && self.traits(object).has(Trait::Sized))
            || (backing != object
                && (traits.has(Trait::Frozen)
                    || (resizes && self.looks_up_again(backing))
                    || (resizes && item.is_some())))
            // The values of a sorted map are the ones that are asked for `equals`.
            || (traits.has(Trait::Sorted) && self.mirrored(object).is_some_and(|it| it.1 == Mirrored::Values) && resizes)
            || self.notes(backing, |it| it.is_locked)
            || shown.is_some_and(|shown| backing != object || !self.is_original(var, shown, 0));
        unless(is_doubtful, Fault::Unseen)?;
        unless(traits.has(Trait::Frozen), Fault::Raised("UnsupportedOperationException"))?;
        if self.notes(object, |it| it.is_computed) {
            self.ledger_mut(object).is_computed = false;
        }
        // A concurrent map takes null in some of the methods that only compare with it.
        let refusal = if traits.has(Trait::Hashed) { Fault::Unseen } else { Fault::NullDereference };
        unless(item == Some(Value::Null) && traits.has(Trait::NoNulls), refusal)
    }

    /// An unmodifiable view is the collection itself. Whether `var` surely got it otherwise than as the view made at `shown`.
    fn is_original(&self, var: Var, shown: u64, depth: usize) -> bool {
        let body = self.frame().body;
        let shows = |instr: &Instr| matches!(instr, Instr::Apply { primitive: Primitive::Check(Check::Show), args, .. } if args[0] == var);
        let setting = body.instrs.iter().filter(|instr| instr.target() == Some(var)).exactly_one();
        match setting.ok().filter(|_| var.index() >= body.params && depth < body.locals.len()) {
            _ if body.instrs.iter().any(shows) => false,
            Some(Instr::New { .. }) => true,
            Some(&Instr::Copy { from, .. }) => self.is_original(from, shown, depth + 1),
            Some(&Instr::Load { base, field, .. }) => {
                let slot = self.value(base).object().and_then(|holder| self.slot(holder, field));
                slot.is_some_and(|slot| slot.written.step < shown)
            }
            _ => false,
        }
    }

    fn hashes(&self, asked: ObjectId, purpose: Option<Value>) -> bool {
        let (object, traits) = (self.searched(asked), self.traits(self.searched(asked)));
        // A `HashMap` that has never had a key answers at once.
        let is_blank = purpose == Some(Value::Int(0))
            && traits.has(Trait::FailFast)
            && self.unknowns.is_none()
            && !self.notes(object, |it| it.has_table);
        traits.has(Trait::Hashed) && !is_blank && (purpose != Some(Value::Int(3)) || self.looks_up_again(object))
    }

    /// Whether it has two keys with `hashCode`s of their own that give the same.
    fn has_collision(&self, object: ObjectId) -> bool {
        let keys = self.objects[object].row(self.members(object)).iter().filter(|key| key.0.object().is_some());
        self.traits(object).has(Trait::Hashed) && !keys.filter_map(|key| self.hash_in(object, key.0)).all_unique()
    }

    /// Whether an iterator that removes from `object` may call a method of a key.
    fn looks_up_again(&self, object: ObjectId) -> bool {
        let is_rehashing =
            self.traits(object).has(Trait::Concurrent) && self.notes(object, |it| !it.numbers.is_empty());
        is_rehashing || self.has_collision(object)
    }

    /// Most collections either always call `equals` on the very object that is looked for, or never do.
    fn may_skip_identical(&self, object: ObjectId) -> bool {
        let traits = self.traits(object);
        let is_table = traits.has(Trait::Hashed) && traits.has(Trait::NoNulls) && !traits.has(Trait::Concurrent);
        is_table || traits.has(Trait::Frozen) || traits.has(Trait::Fixed)
    }

    fn meets(&self, asked: ObjectId, key: Value, member: Value) -> Result<bool, Fault> {
        let (object, traits) = (self.searched(asked), self.traits(self.searched(asked)));
        unless(key == member && key.object().is_some() && self.may_skip_identical(object), Fault::Unseen)?;
        if !traits.has(Trait::Hashed) {
            return Ok(!traits.has(Trait::Identity) && !traits.has(Trait::Sorted));
        } else if key == member || self.unknowns.is_some() {
            return Ok(key != member);
        }
        let hash = self.frame().probes.iter().find(|probe| probe.0 == asked).and_then(|probe| probe.1);
        if hash.is_none() || self.hash_in(object, member) != hash {
            return Ok(false);
        }
        // The search ends at the key itself, so the order of the bucket matters.
        let members = self.objects[object].row(self.members(object));
        let place = |wanted| members.iter().position(|each| each.0 == wanted);
        unless(place(key).is_some() && !traits.has(Trait::Buckets), Fault::Unseen)?;
        Ok(place(key).is_none_or(|own| Some(own) > place(member)))
    }

    fn has_order(&self, object: ObjectId) -> Result<(), Fault> {
        unless(self.count(object) > 1 && self.notes(object, |it| it.is_shuffled), Fault::Unseen)
    }

    /// A trial makes up rows as it goes, so it takes no copy to be stale.
    fn mirror(&mut self, copy: ObjectId, source: Option<ObjectId>, mirrored: Mirrored) -> Result<(), Fault> {
        if let Some(source) = source.filter(|_| self.unknowns.is_none()) {
            self.has_order(source)?;
            // The items of a user's own `Iterable` are in no row.
            if self.count(source) == self.count(copy)
                || self.traits(copy).has(Trait::Fixed)
                || self.objects[copy].row(Row::Keys).len() == 1
            {
                self.ledger_mut(copy).mirrors = Some((source, mirrored));
                self.objects[copy].resized = self.steps;
            }
        }
        Ok(())
    }

    fn watch_of(&self, object: ObjectId) -> Watch {
        Watch { object, step: self.steps, count: self.count(object) }
    }

    fn watch(&mut self, object: ObjectId, pass: Var) {
        let watch = self.watch_of(object);
        let watches = &mut self.frames.last_mut().expect("a step has a frame").watches;
        watches.retain(|each| each.0 != pass);
        watches.push((pass, watch));
    }

    fn watched(&self, pass: Var) -> Option<Watch> {
        self.frame().watches.iter().find(|each| each.0 == pass).map(|each| each.1)
    }

    fn is_resized(&self, watch: Watch) -> bool {
        [watch.object, self.backing(watch.object)].into_iter().any(|each| self.objects[each].resized > watch.step)
    }

    /// What `hasNext` says after `at` items, once the collection has been resized. The model goes by the present count.
    fn has_more(&self, watch: Watch, at: usize) -> Result<bool, Fault> {
        let (traits, count) = (self.traits(self.backing(watch.object)), self.count(watch.object));
        let is_known = if traits.has(Trait::Indexed) { at <= count } else { at < watch.count || at >= count };
        unless(!is_known || !traits.has(Trait::FailFast), Fault::Unseen)?;
        Ok(at < if traits.has(Trait::Indexed) { count } else { watch.count })
    }

    fn iterate(&mut self, check: Check, iterator: ObjectId, source: Option<ObjectId>) -> Result<(), Fault> {
        if let Some(source) = source {
            self.has_order(source)?;
            self.ledger_mut(iterator).pass = Some((self.watch_of(source), 0, false));
        }
        let Some((watch, at, can_remove)) = self.ledger(iterator).and_then(|it| it.pass) else { return Ok(()) };
        let (traits, is_resized) = (self.traits(self.backing(watch.object)), self.is_resized(watch));
        let is_open = self.unknowns.as_ref().is_some_and(|all| all.open_rows.contains(&watch.object));
        let pass = match check {
            Check::Follow => (self.watch_of(watch.object), at, false),
            Check::More if is_resized => {
                return unless(self.has_more(watch, at)? != (at < self.count(watch.object)), Fault::Unseen);
            }
            Check::More => return Ok(()),
            _ if is_resized => {
                let is_sure =
                    traits.has(Trait::FailFast) && if check == Check::Next { at < watch.count } else { can_remove };
                return Err(if is_sure { MODIFIED } else { Fault::Unseen });
            }
            Check::Next => {
                unless(traits.has(Trait::Own), Fault::Unseen)?;
                unless(!is_open && at >= self.count(watch.object), Fault::Raised("NoSuchElementException"))?;
                (watch, at + 1, true)
            }
            _ => {
                let is_shown = [watch.object, self.backing(watch.object)]
                    .iter()
                    .any(|&it| self.notes(it, |it| it.shown.is_some()));
                let kept = [Trait::Frozen, Trait::Fixed, Trait::Sized, Trait::Heap, Trait::Concurrent];
                let refuses = |each| traits.has(each) || self.traits(watch.object).has(each);
                let is_concurrent_map = traits.has(Trait::Concurrent) && traits.has(Trait::Hashed);
                unless(
                    is_shown
                        || self.looks_up_again(self.backing(watch.object))
                        || (kept.into_iter().any(refuses) && !is_concurrent_map),
                    Fault::Unseen,
                )?;
                unless(!can_remove, Fault::Raised("IllegalStateException"))?;
                (watch, at - 1, false)
            }
        };
        self.ledger_mut(iterator).pass = Some(pass);
        Ok(())
    }
}
