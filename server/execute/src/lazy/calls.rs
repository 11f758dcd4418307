//! Calls in a trial: which are executed, and what one that is not may do.

use cyclens_facts::budgets::TRIAL_DEPTH;
use cyclens_facts::dataflow::feeding;
use cyclens_facts::origins::Hop;
use cyclens_ir::{Behaviour, Call, FieldKind, Instr, MethodId, Place, Role, Row, Type, Var, asks_for_more};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::rings::{is_form, is_query, may_unlink};
use crate::choice::Question;
use crate::heap::Value;
use crate::machine::{Fault, GLOBALS, Machine};
use crate::unknowns::{Asked, Outcome};

/// A callee that has a `throw` within this many calls may be a check that ends the walk, and so is executed.
const CHECK_DEPTH: usize = 2;

impl<'p> Machine<'p> {
    fn result(&mut self, args: &[Value]) -> Value {
        let ty = self.instr().target().map_or(Type::Int, |to| self.frame().body.local(to).ty);
        let (value, parents) =
            (self.unknown(ty, false), args.iter().copied().filter(|&arg| !self.is_plain(arg)).collect());
        self.free.last_mut().into_iter().zip([parents]).for_each(|(free, parents)| free.parents = parents);
        value
    }

    /// A function of plain values. On an unknown it gives an unknown, the same each time.
    pub(super) fn function(&mut self, name: &'p str, args: &[Var]) -> Outcome {
        if let Some(class) = name.ends_with("getClass").then(|| self.class_object(args[0])).flatten() {
            return Outcome::Gives(Some(class));
        }
        let args = args.iter().map(|&arg| self.value(arg)).collect_vec();
        let is_unknown = |value: &Value| matches!(value, Value::Free(_) | Value::Object(_));
        let method = name.rsplit('.').next().unwrap_or(name);
        Outcome::Gives(Some(match (method, &args[..]) {
            ("assertions are enabled", _) => Value::Int(0),
            (_, [Value::Null, ..]) | ("exit", _) => return Outcome::Concrete,

            ("startsWith" | "endsWith" | "contains" | "equalsIgnoreCase", &[left, right]) if left == right => {
                Value::Int(1)
            }
            ("compareTo", &[left, right]) if left == right => Value::Int(0),
            ("equals", &[left, right]) => {
                let may_equal = left != right && is_unknown(&left) && is_unknown(&right);
                Value::Int(
                    if may_equal { self.ask(Asked::Equality, &args) } else { self.are_equal(left, right) }.into(),
                )
            }
            // A `StringBuilder` has methods that no row describes.
            (_, [Value::Object(object), ..])
                if !name.starts_with("Object.")
                    && !self.objects[*object].slots.is_empty()
                    && self.program.is_modelled(self.objects[*object].class) =>
            {
                self.objects[*object].slots.clear();
                self.result(&[])
            }
            _ if args.iter().any(is_unknown) || matches!(self.instr(), Instr::Call(_)) => {
                self.answer(Asked::Call(method), &args, |this| {
                    let from = args.first().filter(|_| is_form(method)).and_then(|&own| this.source(own));
                    let value = this.follow(from, Hop::Same, |this| this.result(&[]));
                    this.free.last_mut().into_iter().for_each(|free| free.is_present = true);
                    value
                })
            }
            _ => return Outcome::Concrete,
        }))
    }

    /// A call that is not executed: of unseen code, or of the `skipped` method.
    pub(super) fn unseen_call(
        &mut self,
        (name, behaviour, has_receiver): (&'p str, Behaviour, bool),
        args: &[Var],
        skipped: Option<MethodId>,
    ) -> Result<Outcome, Fault> {
        if let Some(class) = (name == "getClass" && has_receiver).then(|| self.class_object(args[0])).flatten() {
            return Ok(Outcome::Gives(Some(class)));
        }
        let args = args.iter().map(|&arg| self.value(arg)).collect_vec();
        match args.first() {
            // What such an object does is not what its class says.
            _ if matches!(name, "mock" | "spy") => return Err(Fault::Unseen),
            Some(Value::Null) if has_receiver => return Err(Fault::NullDereference),
            Some(&Value::Free(at)) if has_receiver => self.free[at].is_present = true,
            _ => {}
        }

        // A nameless call stands for what a model leaves out for a user's subclass, and an unknown collection is of none.
        let is_own =
            |value: &Value| value.object().is_some_and(|object| !self.program.is_modelled(self.objects[object].class));
        if name.is_empty() && self.instr().target().is_none() && !args.first().is_some_and(is_own) {
            return Ok(Outcome::Gives(None));
        }
        if behaviour == Behaviour::Logs && skipped.is_none() {
            self.disturb(&args[..1], has_receiver, None);
            return Ok(Outcome::Gives(Some(self.result(&[]))));
        }
        let consumes = has_receiver && name.starts_with("get") && self.was_asked_for_more(args[0]);
        let reads = self.is_tying() && behaviour == Behaviour::Changing && self.only_reads((name, has_receiver), &args);
        if (behaviour <= Behaviour::AssumedStable || reads) && (skipped.is_none() || self.is_tying()) && !consumes {
            let (from, hop) =
                if self.is_tying() && has_receiver { self.call_hop(name, &args) } else { (None, Hop::Same) };
            // A query is the same for the same key, in whatever collection that comes.
            let asked = match (&hop, from) {
                (Hop::Query(_), Some(key)) => vec![args[0], Value::Free(key)],
                _ => args.clone(),
            };
            let value =
                self.answer(Asked::Call(name), &asked, |this| this.follow(from, hop, |this| this.result(&args)));
            if let (Value::Free(at), []) = (value, &args[..]) {
                self.free[at].is_present = true;
            }
            return Ok(Outcome::Gives(Some(value)));
        }
        // The way to a walk may lead through a `catch`.
        let is_attempted = self.unknowns().turns == 0 && self.frame().body.handler(self.frame().pc).is_some();
        if is_attempted && self.pick(2) == 1 {
            self.note(None, Question::Failure, 1);
            return Err(Fault::Thrown);
        }
        // On a ring, what a setter does to other properties would only hide that the walk has come round.
        let property = name.strip_prefix("set").filter(|_| skipped.is_none());
        match property.filter(|_| self.is_tying() && has_receiver && args.len() == 2) {
            Some(property) => self
                .unknowns()
                .answers
                .retain(|answer| !matches!(answer.0, Asked::Call(own) if own.ends_with(property))),
            None if self.is_tying() && skipped.is_none() && !may_unlink(name) => {
                self.disturb_receiver(args.first().filter(|_| has_receiver))
            }
            None => self.disturb(&args, has_receiver, skipped),
        }
        if has_receiver && skipped.is_none() {
            self.disturb_collaborators(args[0]);
            self.run_callbacks();
        }
        // A setter without source may come from an annotation processor.
        if let Some(property) = property {
            let is_set = |field| self.program.fields[&field].name.eq_ignore_ascii_case(property);
            self.objects.iter_mut().for_each(|object| object.slots.retain(|slot| !is_set(slot.field)));
        }
        let value = self.result(&args);
        if let (Value::Free(at), "new") = (value, name) {
            self.free[at].is_present = true;
        }
        Ok(Outcome::Gives(Some(value)))
    }

    /// Whether a call is a query, unwraps the result of one, or is a static function of names and ids.
    fn only_reads(&self, (name, has_receiver): (&str, bool), args: &[Value]) -> bool {
        let is_found = |at: usize| {
            self.free[at].trail.as_ref().is_some_and(|trail| matches!(trail.hop, Hop::Query(_) | Hop::Same))
        };
        match has_receiver {
            true if args.len() > 1 && is_query(name) => true,
            true => is_form(name) && self.source(args[0]).is_some_and(is_found),
            false => {
                name.starts_with("equal")
                    || (is_query(name) && !args.is_empty() && args.iter().all(|&arg| self.is_plain(arg)))
            }
        }
    }

    /// A getter of such an object may move it on, as `getRow` does after `hasMoreRows`.
    fn was_asked_for_more(&self, object: Value) -> bool {
        self.unknowns.iter().flat_map(|all| &all.answers).any(|(asked, args, _)| {
            matches!(asked, Asked::Call(name) if asks_for_more(name))
                && args.first().is_some_and(|&own| self.settled(own) == object)
        })
    }

    /// Unseen objects that are kept in fields may have been wired together: `auth.login()` may change
    /// `client.isAuthenticated()`.
    fn disturb_collaborators(&mut self, receiver: Value) {
        let slots = self.objects.iter().enumerate().filter(|each| each.0 != GLOBALS).flat_map(|each| &each.1.slots);
        let kept = slots.filter(|slot| self.program.fields[&slot.field].is_final).map(|slot| self.settled(slot.value));
        let kept: FxHashSet<_> = kept.filter(|&value| !self.is_plain(value)).collect();
        if kept.contains(&self.settled(receiver)) {
            self.forget_answers(&kept);
        }
    }

    /// An unseen object may hold a callback from before the trial, as a future or an event bus does.
    fn run_callbacks(&mut self) {
        let (program, setting) = (self.program, self.unknowns().setting);
        let is_written = |field| !program.fields[&field].is_final && setting.reader.is_written_by_callback(field);
        let stays = |field| !setting.known.is_written_by_callback.get(field, || is_written(field));
        self.objects.iter_mut().for_each(|object| object.slots.retain(|slot| stays(slot.field)));
    }

    fn forget_answers(&mut self, about: &FxHashSet<Value>) {
        let answers = std::mem::take(&mut self.unknowns().answers);
        let stays = |(asked, args, _): &(Asked, Vec<Value>, Value)| {
            matches!(asked, Asked::Instance(_)) || !args.iter().any(|&arg| about.contains(&self.settled(arg)))
        };
        self.unknowns().answers = answers.into_iter().filter(stays).collect();
    }

    /// All that `given` leads to, and what unseen code has made of that or made it from.
    fn reachable(&self, given: &[Value]) -> FxHashSet<Value> {
        let (mut found, mut pending, unknowns) = (FxHashSet::default(), given.to_vec(), self.unknowns.as_ref());
        let is_fixed = |value: Value| {
            let class = match value {
                Value::Free(at) => self.free[at].class,
                _ => value.object().map(|object| self.objects[object].class),
            };
            self.is_plain(value) || class.is_some_and(|class| self.is_reflective(class))
        };
        while let Some(value) = pending.pop().map(|value| self.settled(value)) {
            if is_fixed(value) || !found.insert(value) {
                continue;
            }
            let free = match value {
                Value::Free(at) => Some(at),
                _ => value.object().and_then(|object| unknowns?.assumed.get(&object)?.free),
            };
            pending.extend(free.into_iter().flat_map(|at| &self.free[at].parents));
            pending.extend(value.object().into_iter().flat_map(|object| self.objects[object].contents()));
            let answers = unknowns.into_iter().flat_map(|all| &all.answers);
            pending.extend(
                answers.filter(|answer| answer.1.iter().any(|&arg| self.settled(arg) == value)).map(|answer| answer.2),
            );
        }
        found
    }

    /// Forgets what an unseen object has answered, and what it is a view of.
    fn disturb_receiver(&mut self, receiver: Option<&Value>) {
        let parents = receiver.and_then(|&own| self.source(own)).into_iter().flat_map(|at| &self.free[at].parents);
        let changed = receiver
            .into_iter()
            .chain(parents)
            .filter(|&&value| !self.is_plain(value))
            .map(|&value| self.settled(value))
            .collect();
        self.forget_answers(&changed);
    }

    /// Makes unknown again whatever the call may change. It can only get at what it is `given`, and at static fields.
    fn disturb(&mut self, given: &[Value], has_receiver: bool, skipped: Option<MethodId>) {
        let (program, reader) = (self.program, self.unknowns().setting.reader);
        let reached = self.reachable(given);
        self.forget_answers(&reached);
        for object in reached.iter().filter_map(|value| value.object()).sorted() {
            let is_receiver = has_receiver && given[0] == Value::Object(object);
            self.objects[object].slots.retain(|slot| match &program.fields[&slot.field] {
                field if field.is_final => true,
                field if field.kind == FieldKind::Library => field.ty != Type::Int && !is_receiver,

                _ => !reader.may_write(skipped, slot.field),
            });
            if object != GLOBALS && !self.unknowns().open_rows.contains(&object) {
                self.unknowns().open_rows.push(object);
            }
            if !self.objects[object].row(Row::Values).is_empty() {
                [Row::Values, Row::Keys].into_iter().for_each(|row| self.objects[object].row_mut(row).clear());
            }
        }
    }

    /// Whether a branch or a caller may read the result of `call`, or the heap may keep it.
    fn is_needed(&mut self, call: &Call) -> bool {
        let (method, body) = (self.frame().method, self.frame().body);
        let find = || {
            let is_user = |instr: &&Instr| {
                matches!(instr, Instr::Branch { .. } | Instr::Return(_) | Instr::Store { .. } | Instr::Throw(_))
            };
            feeding(body, 0..body.instrs.len(), body.instrs.iter().filter(is_user).flat_map(Instr::operands))
        };
        call.result.is_some_and(|to| self.unknowns().setting.known.needed.get(method, || find().into())[to.index()])
    }

    fn may_be_check(&mut self, method: MethodId, depth: usize) -> bool {
        let body = self.unknowns().setting.reader.enter(method);
        let is_new = |var: Var| body.handlers.iter().all(|each| each.1.is_none_or(|handler| handler.caught != var));
        body.instrs.iter().any(|instr| match *instr {
            Instr::Throw(thrown) => is_new(thrown),
            Instr::Call(ref call) => depth > 1 && self.may_be_check(call.callee, depth - 1),
            _ => false,
        })
    }

    /// Whether the next call is in progress already, with no turn of the walk since. On made-up data it would go on for ever.
    /// A helper of the recursion may be passed twice in a turn: for a variable's bounds, and for their arguments.
    fn is_side_recursion(&mut self) -> bool {
        let (setting, here) = (self.unknowns().setting, self.place());
        let (walk, is_helper) =
            (setting.walk, here.method != setting.walk.method && setting.group.contains(&here.method));
        let callers = self.frames.iter().rev().skip(1).map(|frame| frame.place());
        let is_own = |place: &Place| {
            self.program.methods[&place.method].owner.is_some_and(|owner| !self.program.is_modelled(owner))
        };
        here != walk
            && is_own(&here)
            && callers.take_while(|&place| place != walk).filter(|&place| place == here).count()
                > usize::from(is_helper)
    }

    pub(super) fn lazy_call(&mut self, call: &'p Call) -> Result<Outcome, Fault> {
        let (program, setting, args) = (self.program, self.unknowns().setting, &call.args[..call.args.len() - 1]);
        let declared = &program.methods[&call.callee];
        let is_value = |this: &Self, own: Var| match this.value(own) {
            Value::Free(at) => this.bound(own, at).is_none_or(|class| program.classes[&class].is_value),
            value => value != Value::Null && this.is_plain(value),
        };
        if declared.has_receiver && !declared.is_constructor && is_value(self, args[0]) {
            return Ok(self.function(&declared.name, args));
        }
        let callee = match call.dispatched {
            true => self.object_in(args[0]).map(|object| self.implementation(object, call.callee))?,
            false => call.callee,
        };
        let (method, walk) = (&program.methods[&callee], &program.methods[&setting.walk.method]);
        let described = (&*method.name, method.behaviour, method.has_receiver);
        if method.role == Role::Abstract {
            return self.unseen_call(described, args, None);
        }
        let depth = self
            .frames
            .iter()
            .rev()
            .take_while(|frame| frame.method != setting.walk.method && !setting.group.contains(&frame.method))
            .count();
        let nest = |method: &cyclens_ir::Method| method.owner.map(|owner| program.classes[&owner].nest);
        let may_recur = matches!(walk.body.instrs[setting.walk.pc], Instr::Call(_))
            && (method.name == walk.name || nest(method) == nest(walk));
        let is_leaf = setting.reader.enter(callee).calls().next().is_none() && method.body.loops.is_empty();
        if self.is_tying() && self.is_side_recursion() {
            return self.unseen_call(described, &call.args, Some(callee));
        }
        let is_executed = callee == setting.walk.method
            || setting.group.contains(&callee)
            || (depth < TRIAL_DEPTH
                && method.behaviour != Behaviour::Waits
                && (setting.is_thorough
                    || may_recur
                    || is_leaf
                    || method.is_constructor
                    || self.is_needed(call)
                    || self.may_be_check(callee, CHECK_DEPTH)));
        if is_executed {
            return Ok(Outcome::Enters(callee));
        }
        self.unknowns().has_skipped |= depth < TRIAL_DEPTH;
        self.unseen_call(described, &call.args, Some(callee))
    }
}
