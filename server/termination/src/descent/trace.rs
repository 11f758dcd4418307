//! Follows what descends from some variables through one body, with its small callees.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use std::ops::Range;

use cyclens_facts::Facts;
use cyclens_facts::budgets::{DESCENT_DEPTH, DESCENT_INSTRUCTIONS};
use cyclens_facts::dataflow::{Domain, solve};
use cyclens_facts::escape::{aliases, is_kept};
use cyclens_ir::{Access, Call, ClassId, FieldId, Instr, Loop, MethodId, Pc, Place, Test, Trait, Type, Var};
use rustc_hash::FxHashMap;

use super::known::{Descendant, Fact, Kind, Known};
use super::steps::Steps;
use super::worklist::Worklist;

/// The states that matter of one run of a body.
#[derive(Default)]
pub(super) struct Trace {
    next_turn: Option<Known>,
    pub calls: BTreeMap<Pc, Known>,
    /// `Some(None)` if nothing is known of it.
    result: Option<Option<Fact>>,
    /// The origins that were not null if it returns.
    alive: Option<BTreeSet<Var>>,
}

pub(super) struct Tracer<'a> {
    facts: &'a Facts,
    steps: Steps,
    kept: RefCell<FxHashMap<(MethodId, Var), bool>>,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(facts: &'a Facts, steps: Steps) -> Self {
        Self { facts, steps, kept: RefCell::default() }
    }

    /// What is known when the next turn starts.
    pub(super) fn turn(&self, method: MethodId, each: Loop, cursor: Var) -> Option<Known> {
        self.trace(method, each.head..each.end, [cursor].into_iter(), None, DESCENT_DEPTH).next_turn
    }

    /// The same for a loop over pending work.
    pub(super) fn turn_over(&self, method: MethodId, each: Loop, list: &Worklist) -> Option<Known> {
        self.trace(method, each.head..each.end, [].into_iter(), Some(list), DESCENT_DEPTH).next_turn
    }

    pub(super) fn whole(&self, method: MethodId) -> Trace {
        self.body(method, DESCENT_DEPTH)
    }

    /// Whether a value of this `kind` is what a trace takes the origin `var` to hold.
    pub(super) fn fits(&self, kind: Kind, method: MethodId, var: Var) -> bool {
        kind == Kind::Row || self.kind_of(method, var) == Kind::Object
    }

    /// A cursor may start as any row. Once it has moved, [`Self::fits`] has shown that it is one whose items count.
    fn kind_of(&self, method: MethodId, var: Var) -> Kind {
        let is_row = self.steps.has_rows() && self.is_of(method, var, |class| self.facts.code.program.has_rows(class));
        if is_row { Kind::Row } else { Kind::Object }
    }

    fn is_of(&self, method: MethodId, var: Var, wanted: impl Fn(ClassId) -> bool) -> bool {
        self.facts.code.body(method).locals.get(var.index()).and_then(|local| local.ty.class()).is_some_and(wanted)
    }

    fn is_kept(&self, method: MethodId, var: Var) -> bool {
        *self.kept.borrow_mut().entry((method, var)).or_insert_with(|| is_kept(self.facts, method, var))
    }

    fn body(&self, method: MethodId, depth: usize) -> Trace {
        let body = self.facts.code.body(method);
        self.trace(method, 0..body.instrs.len(), body.vars().take(body.params), None, depth)
    }

    fn trace(
        &self,
        method: MethodId,
        part: Range<Pc>,
        origins: impl Iterator<Item = Var>,
        list: Option<&Worklist>,
        depth: usize,
    ) -> Trace {
        let (body, plan, mut trace) = (self.facts.code.body(method), self.facts.code.plan(method), Trace::default());
        let own = |origin| Descendant { origin, strict: false, or_null: false, kind: self.kind_of(method, origin) };
        let facts = origins.filter(|&var| body.is_reference(var)).map(|origin| (origin, Fact::From(own(origin))));
        let start = (part.start, Known { facts: facts.collect(), ..Known::default() });
        let Ok(()) = solve(plan, start, |pc, mut before, edges| {
            let (instr, mut after) = (&body.instrs[pc], before.clone());
            let of_list = list.and_then(|list| list.step(body, pc, &mut after));
            let fact = of_list.unwrap_or_else(|| self.step(Place { method, pc }, &mut after, depth));
            if let Some(to) = instr.target() {
                after.facts.remove(&to);
                after.facts.extend(fact.map(|fact| (to, fact)));
                let is_tested = matches!(instr, Instr::Copy { from, .. } if after.tested.contains(from));
                _ = if is_tested { after.tested.insert(to) } else { after.tested.remove(&to) };
            }
            match *instr {
                Instr::Call(_) => _ = trace.calls.insert(pc, before.clone()),
                Instr::Return(Some(_)) => {
                    trace.alive =
                        Some(trace.alive.as_ref().map_or_else(|| after.alive.clone(), |all| all & &after.alive));
                    trace.result = Some(trace.result.map_or(fact, |known| known?.join(fact?)))
                }
                _ => {}
            }
            let taken = body
                .successors(pc)
                .filter(|&next| list.is_none_or(|it| it.allows(&self.facts.code.program, instr, next)));
            let taken = taken.filter_map(|next| Some((next, self.edge(method, instr, next, &after)?)));
            let thrown = body.handler(pc).map(|handler| {
                before.facts.remove(&handler.caught);
                before.tested.remove(&handler.caught);
                (handler.target, before)
            });
            for (next, mut known) in taken.chain(thrown).filter(|edge| part.contains(&edge.0)) {
                if next == part.start {
                    trace.next_turn.absorb(&Some(known));
                } else {
                    known.facts.retain(|&var, _| {
                        plan.is_live(next, var) || var.index() < body.params || body.local(var).name.is_some()
                    });
                    edges.push((next, known));
                }
            }
            Ok::<(), Infallible>(())
        });
        trace
    }

    /// What is known on the way from `instr` to `next`, if that can be taken.
    fn edge(&self, method: MethodId, instr: &Instr, next: Pc, known: &Known) -> Option<Known> {
        let mut known = known.clone();
        match *instr {
            Instr::Branch { then, otherwise, .. } if then == otherwise => {}
            Instr::Branch { test: Test::IsUnseen(var, class), then, .. } if next == then => {
                known.dereference(var);
                known
                    .tested
                    .extend(self.steps.getters(self.facts).filter(|set| set.behind.contains(&class)).map(|_| var));
            }
            Instr::Branch { test: Test::Null(var), otherwise: then, .. }
            | Instr::Branch { test: Test::Is(var, _), then, .. }
                if next == then =>
            {
                known.dereference(var)
            }
            // A row that a step gave is of the library's own class.
            Instr::Branch { test: Test::Answers(var, callee), then, .. } if next == then => {
                let is_plain = |fact: &Fact| match *fact {
                    Fact::From(own) => own.kind == Kind::Row && own.strict,
                    _ => false,
                };
                if known.facts.get(&var).is_some_and(is_plain)
                    || self.facts.code.dispatch.on(method, var, callee).methods.is_empty()
                {
                    return None;
                }
            }
            _ => {}
        }
        Some(known)
    }

    /// The fact on the value that the instruction gives or returns.
    fn step(&self, Place { method, pc }: Place, known: &mut Known, depth: usize) -> Option<Fact> {
        let (program, steps) = (&self.facts.code.program, &self.steps);
        let takes_any_item = steps.fields.iter().any(|&field| self.facts.code.is_items(field));
        let is_behind_test = |base: &Var, link: FieldId| {
            known.tested.contains(base) && steps.getters(self.facts).is_some_and(|set| set.links.contains(&link))
        };
        match self.facts.code.body(method).instrs[pc] {
            Instr::Null { .. } => Some(Fact::Null),
            Instr::Load { base, field, .. } if is_behind_test(&base, field) => known.step(base, Kind::Object),
            Instr::Foreign { step: Some(link), ref args, .. } if is_behind_test(&args[0], link) => {
                known.step(args[0], Kind::Object)
            }
            Instr::Copy { from, .. } | Instr::Return(Some(from)) => known.facts.get(&from).copied(),
            Instr::Load { base, field, .. } => {
                let kind = if steps.frozen.contains(&field) { Kind::Row } else { Kind::Object };
                known.step(base, kind).filter(|_| steps.fields.contains(&field))
            }
            Instr::Items { base, access: Access::Get { .. }, .. } => {
                known.dereference(base);
                let fact = *known.facts.get(&base)?;
                if takes_any_item && !fact.is_row() { known.step(base, Kind::Object) } else { fact.item() }
            }
            Instr::Items { base, access, .. } => {
                self.store(method, base, access.stored()?, known);
                None
            }
            Instr::New { to, class } if (takes_any_item || steps.has_rows()) && program.is_plain_collection(class) => {
                self.is_kept(method, to).then_some(Fact::Empty)
            }
            Instr::Foreign { result: Some(to), ref callee, ref args, .. } => {
                let (getters, row, kind) = (steps.getters(self.facts)?, callee.row?, self.kind_of(method, to));
                if getters.steps.contains(&row) {
                    let is_array = self.is_of(method, to, |class| program.is_plain_collection(class));
                    known.step(args[0], kind).filter(|_| kind == Kind::Object || (is_array && self.is_kept(method, to)))
                } else {
                    known.dereference(*args.first().filter(|_| getters.views.contains(&row))?);
                    Some(Fact::From(Descendant { kind: Kind::Object, ..known.progress(args[0])? }))
                }
            }
            Instr::Call(ref call) => {
                let fact = self.call(Place { method, pc }, call, known, depth)?;
                (!fact.is_row() || self.is_frozen_getter(method, pc, call) || self.is_kept(method, call.result?))
                    .then_some(fact)
            }
            _ => None,
        }
    }

    /// Whether all that `call` may run gives a row from a frozen field, which it is safe to pass anywhere.
    fn is_frozen_getter(&self, method: MethodId, pc: Pc, call: &Call) -> bool {
        let is_getter = |&callee: &MethodId| {
            self.facts.code.body(callee).instrs.iter().all(|instr| match instr {
                Instr::Load { field, .. } => self.steps.frozen.contains(field),
                _ => matches!(instr, Instr::Jump(_) | Instr::Copy { .. } | Instr::Return(_)),
            })
        };
        call.args.len() == 2
            && self.facts.code.known_targets(method, pc, call).is_some_and(|all| all.iter().all(is_getter))
    }

    /// `value` goes into the row in `base`, and so into that of each variable which may be the same.
    fn store(&self, method: MethodId, base: Var, value: Var, known: &mut Known) {
        if !known.facts.values().any(|fact| fact.is_row()) {
            return;
        }
        let (same, item) =
            (aliases(self.facts.code.body(method), base), known.facts.get(&value).and_then(|it| it.in_row()));
        let is_lazy =
            |var| self.is_of(method, var, |class| self.facts.code.program.classes[&class].traits.has(Trait::Lazy));
        let updated = |(&var, &fact): (&Var, &Fact)| match fact {
            _ if !fact.is_row() => Some((var, fact)),
            _ if same[var.index()] => Some((var, fact.join(item?)?)),
            _ => (is_lazy(base) || !is_lazy(var)).then_some((var, fact)),
        };
        known.facts = known.facts.iter().filter_map(updated).collect();
    }

    fn call(&self, Place { method, pc }: Place, call: &Call, known: &mut Known, depth: usize) -> Option<Fact> {
        let code = &self.facts.code;
        if call.dispatched {
            known.dereference(call.args[0]);
        }
        let is_followed = depth > 0 && code.body(method).local(call.result?).ty != Type::Int;
        call.args.iter().find(|arg| is_followed && known.facts.contains_key(arg))?;
        let trace = |callee: MethodId| {
            let body = code.body(callee);
            (body.instrs.len() <= DESCENT_INSTRUCTIONS && !body.has_unseen_code())
                .then(|| (callee, self.body(callee, depth - 1)))
        };
        let traces: Vec<_> = code.known_targets(method, pc, call)?.into_iter().map(trace).collect::<Option<_>>()?;
        // An argument was not null if each callee loads from it before it returns.
        for (param, &arg) in call.args.iter().enumerate() {
            let is_own =
                |(_, trace): &(_, Trace)| trace.alive.as_ref().is_some_and(|alive| alive.contains(&Var::at(param)));
            if !traces.is_empty() && traces.iter().all(is_own) {
                known.dereference(arg);
            }
        }
        let result = |(callee, trace): &(MethodId, Trace)| {
            let Fact::From(own) = trace.result?? else { return trace.result? };
            match *known.facts.get(call.args.get(own.origin.index())?)? {
                Fact::Null if own.kind == Kind::Made => Some(Fact::Empty),
                Fact::Null => Some(Fact::Null),
                Fact::From(arg) if arg.kind != Kind::Made && self.fits(arg.kind, *callee, own.origin) => {
                    let (strict, or_null) = (arg.strict || own.strict, arg.or_null || own.or_null);
                    Some(Fact::From(Descendant { origin: arg.origin, strict, or_null, kind: own.kind }))
                }
                Fact::Empty | Fact::From(_) => None,
            }
        };
        traces.iter().map(result).reduce(|all, each| all?.join(each?))?
    }
}
