//! Runs one method on every heap that keeps the invariant, and checks that wherever other code or a walk may see it:
//! at the head of a loop, at a call that is not stepped into, at whatever may throw, and at the end.

use cyclens_facts::budgets::{WRITER_DEPTH, WRITER_HELPER, WRITER_NODES, WRITER_STEPS};
use cyclens_ir::{Body, Call, Instr, Loop, MethodId, Operator, Pc, Place, Primitive, Program, Test, Type, Var};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::hidden::{initialisers, may_throw};
use super::state::{Heap, State};
use super::value::Value;
use super::{Contract, Invariant, Other, Path, Search};

/// The invariant may be broken where it is seen, or there are too many paths to tell.
pub(crate) struct Broken;

pub(crate) struct Run<'s, 'f, I: Invariant> {
    pub search: &'s mut Search<'f, I>,
    pub program: &'f Program,
    pub contract: Option<Contract>,
    pending: Vec<Path<I>>,
    seen: FxHashSet<Path<I>>,
}

pub(crate) fn require(holds: bool) -> Result<(), Broken> {
    if holds { Ok(()) } else { Err(Broken) }
}

impl<'s, 'f, I: Invariant> Run<'s, 'f, I> {
    pub(super) fn check(
        search: &'s mut Search<'f, I>,
        method: MethodId,
        contract: Option<Contract>,
    ) -> Result<(), Broken> {
        let (program, mut state) = (&*search.facts.code.program, State::new(search.invariant.empty_heap()));
        let (declared, body) = (&program.methods[&method], &*program.methods[&method].body);
        let argument = |var: Var| match var.index() {
            0 if declared.is_constructor && declared.owner.is_some_and(|class| search.invariant.is_node(class)) => {
                Value::Node(I::allocate(&mut state.heap))
            }
            at if (at == 0 && declared.has_receiver) || (program.surroundings.is_some() && at + 1 == body.params) => {
                state.unknown(true)
            }
            _ => state.any(body, var),
        };
        let args = body.vars().take(body.params).map(argument).collect();
        state.enter(method, body, args);
        let mut run = Self { search, program, contract, pending: Vec::new(), seen: FxHashSet::default() };
        match contract {
            Some(contract) => I::lend(state, contract).into_iter().try_for_each(|state| run.go(state, 0))?,
            None => run.go(state, 0)?,
        }
        for _ in 0..WRITER_STEPS {
            let Some(state) = run.pending.pop() else { return Ok(()) };
            let Place { method: at, pc } = Self::place(&state);
            let name = |method| program.method_name(method);
            run.search.budget = run.search.budget.checked_sub(1).ok_or(Broken)?;
            let before =
                tracing::enabled!(tracing::Level::TRACE).then(|| (state.top().locals.clone(), state.heap.clone()));
            run.step(state).inspect_err(|_| {
                tracing::debug!(
                    writer = name(method),
                    at = name(at),
                    pc,
                    before = before.map(tracing::field::debug),
                    "broken"
                )
            })?;
        }
        tracing::debug!(writer = program.method_name(method), "too many paths");
        Err(Broken)
    }

    pub(crate) fn place(state: &Path<I>) -> Place {
        Place { method: state.top().method, pc: state.top().pc }
    }

    pub(crate) fn body(&self, state: &Path<I>) -> &'f Body {
        &self.program.methods[&state.top().method].body
    }

    pub(crate) fn instr(&self, state: &Path<I>) -> &'f Instr {
        &self.body(state).instrs[state.top().pc]
    }

    pub(crate) fn is_node(&self, ty: Type) -> bool {
        ty.class().is_some_and(|class| self.search.invariant.is_node(class))
    }

    fn go(&mut self, mut state: Path<I>, pc: Pc) -> Result<(), Broken> {
        let code = &self.search.facts.code;
        let from = std::mem::replace(&mut state.top_mut().pc, pc);
        if code.plan(state.top().method).is_merge(pc) {
            state.drop_dead(code);
            // The loops of a library's model, as in `Arrays.fill`, are not listed.
            let listed = self.body(&state).loops.iter().copied().find(|each| each.head == pc);
            if let Some(each) = listed.or((pc < from).then_some(Loop { head: pc, end: from + 1 })) {
                I::widen(self, &mut state, each)?;
            }
            state.renumber();
            if !self.seen.insert(state.clone()) {
                return Ok(());
            }
        }
        self.pending.push(state);
        Ok(())
    }

    /// Tries the present instruction again, on a path that knows more.
    pub(crate) fn retry(&mut self, state: Path<I>) {
        self.pending.push(state);
    }

    /// Goes on after the present instruction, which gives `value` or else anything.
    pub(crate) fn complete(&mut self, mut state: Path<I>, value: Option<Value>) -> Result<(), Broken> {
        let (body, pc) = (self.body(&state), state.top().pc);
        if let Some(to) = body.instrs[pc].target() {
            let value = value.unwrap_or_else(|| state.any(body, to));
            state.set(to, value);
        }
        self.go(state, pc + 1)
    }

    /// The path on which the present instruction throws.
    pub(crate) fn throw(&mut self, state: &Path<I>) -> Result<(), Broken> {
        // In a closed program an error ends the run.
        require(self.program.surroundings.is_none() || state.heap.is_whole())?;
        let mut frames = state.frames.iter().enumerate().rev();
        let catching =
            frames.find_map(|(at, frame)| Some((at, self.program.methods[&frame.method].body.handler(frame.pc)?)));
        let Some((at, handler)) = catching else { return Ok(()) };
        let mut state = state.clone();
        state.frames.truncate(at + 1);
        let caught = state.unknown(true);
        state.set(handler.caught, caught);
        self.go(state, handler.target)
    }

    /// Whether the instruction gets past `var` being null.
    fn dereference(&mut self, state: &mut Path<I>, var: Var) -> Result<bool, Broken> {
        match state.get(var) {
            Value::Null => self.throw(state).map(|()| false),
            old @ Value::Unknown { id, is_present: false } => {
                self.throw(state)?;
                state.replace(old, Value::Unknown { id, is_present: true });
                Ok(true)
            }
            _ => Ok(true),
        }
    }

    /// The node in `var`, or `Some(None)` for null. If that is unknown, the instruction is tried again on each thing
    /// that it may be.
    pub(crate) fn settle(&mut self, state: &Path<I>, var: Var) -> Result<Option<Option<usize>>, Broken> {
        self.settle_among(state, var, |unknown| state.heap.identities(unknown))
    }

    pub(crate) fn settle_among(
        &mut self,
        state: &Path<I>,
        var: Var,
        identities: impl FnOnce(Value) -> Vec<(I::Heap, usize)>,
    ) -> Result<Option<Option<usize>>, Broken> {
        let (old, is_present) = match state.get(var) {
            Value::Null => return Ok(Some(None)),
            Value::Node(node) => return Ok(Some(Some(node))),
            old @ Value::Unknown { is_present, .. } => (old, is_present),
            Value::Number(_) | Value::Symbol { .. } => return Err(Broken),
        };
        let nodes = identities(old).into_iter().map(|(heap, node)| (heap, Value::Node(node)));
        for (heap, value) in nodes.chain((!is_present).then(|| (state.heap.clone(), Value::Null))) {
            let mut state = state.with(heap);
            state.replace(old, value);
            self.retry(state);
        }
        Ok(None)
    }

    fn branch(&mut self, state: Path<I>, test: Test, ways: [Pc; 2]) -> Result<(), Broken> {
        let (body, mut states) = (self.body(&state), [Some(state.clone()), Some(state.clone())]);
        let is_node = |var: Var| body.local(var).ty == Type::Null || self.is_node(body.local(var).ty);
        let holds = match test {
            Test::Null(var) => match state.get(var) {
                old @ Value::Unknown { id, is_present: false } => {
                    let learnt = [Value::Null, Value::Unknown { id, is_present: true }];
                    states.iter_mut().flatten().zip(learnt).for_each(|(state, new)| state.replace(old, new));
                    None
                }
                value => (!value.is_number()).then_some(value == Value::Null),
            },
            Test::Same(left, right) if is_node(left) && is_node(right) => {
                let Some(left) = self.settle(&state, left)? else { return Ok(()) };
                let Some(right) = self.settle(&state, right)? else { return Ok(()) };
                Some(left == right)
            }
            Test::NonZero(var) => state.get(var).constant().map(|known| known != 0),
            _ => None,
        };
        holds.into_iter().for_each(|holds| states[usize::from(holds)] = None);
        states.into_iter().zip(ways).try_for_each(|(state, pc)| state.map_or(Ok(()), |state| self.go(state, pc)))
    }

    /// A helper is stepped into if the invariant needs it, or if it is short and says something of a node.
    fn steps_into(&mut self, state: &Path<I>, callee: MethodId) -> bool {
        let (declared, body) = (&self.program.methods[&callee], &self.program.methods[&callee].body);
        let types = body.locals[..body.params].iter().map(|param| param.ty).chain(declared.result);
        let handles_nodes = types.into_iter().any(|ty| self.is_node(ty));
        let recurses = self.search.calls_itself(callee) || state.frames.iter().any(|frame| frame.method == callee);
        let is_helper = handles_nodes
            && (body.loops.is_empty()
                || body.calls().all(|(_, call)| self.program.methods[&call.callee].body.loops.is_empty()))
            && body.instrs.len() <= WRITER_HELPER;
        let is_needed =
            self.search.needy.contains(&callee) || (declared.is_constructor && handles_nodes) || !state.heap.is_whole();
        match recurses {
            true => is_needed && I::contract(self.search, callee).is_none(),
            false => is_needed || is_helper || I::wants(self.search, callee),
        }
    }

    fn call(&mut self, mut state: Path<I>, call: &Call) -> Result<(), Broken> {
        if self.program.methods[&call.callee].has_receiver && !self.dereference(&mut state, call.args[0])? {
            return Ok(());
        }
        let targets = self.search.facts.code.dispatch.of_call(state.top().method, call);
        let (entered, others): (Vec<_>, Vec<_>) =
            targets.methods.iter().partition(|&&callee| !targets.is_wide && self.steps_into(&state, callee));
        for callee in entered {
            require(state.frames.len() < WRITER_DEPTH)?;
            self.search.interim.extend((!state.heap.is_whole()).then_some(callee));
            let mut inner = state.clone();
            inner.enter(
                callee,
                &self.program.methods[&callee].body,
                call.args.iter().map(|&arg| state.get(arg)).collect(),
            );
            self.go(inner, 0)?;
        }
        let is_unseen = targets.unseen || targets.methods.is_empty();
        match others.into_iter().map(Some).chain(is_unseen.then_some(None)).collect_vec()[..] {
            [] => Ok(()),
            ref callees => self.run_other(state, Other::Callees(call, callees)),
        }
    }

    fn run_other(&mut self, state: Path<I>, other: Other) -> Result<(), Broken> {
        I::run_other(self, state, other)?.into_iter().try_for_each(|(state, result)| self.complete(state, result))
    }

    fn step(&mut self, state: Path<I>) -> Result<(), Broken> {
        require(state.heap.size() <= WRITER_NODES)?;
        if !state.heap.is_possible() {
            return Ok(());
        }
        let is_running =
            |class| state.frames.iter().any(|frame| self.program.methods[&frame.method].owner == Some(class));
        let is_node = |class| self.search.invariant.is_node(class);
        match initialisers(&self.search.facts.code, self.instr(&state), is_running, is_node)[..] {
            [] => self.execute(state),
            ref some => I::run_other(self, state, Other::Initialisers(some))?
                .into_iter()
                .try_for_each(|each| self.execute(each.0)),
        }
    }

    fn execute(&mut self, state: Path<I>) -> Result<(), Broken> {
        let (body, instr) = (self.body(&state), self.instr(&state));
        if may_throw(self.program, Self::place(&state)) && !I::is_taken_to_pass(self, &state) {
            self.throw(&state)?;
        }
        let Some(mut state) = I::access(self, state, instr)? else { return Ok(()) };
        let value = match *instr {
            Instr::Load { base, .. } | Instr::Store { base, .. } if !self.dereference(&mut state, base)? => {
                return Ok(());
            }
            Instr::Load { base, field, .. } => (self.is_node(self.program.fields[&field].ty)
                && !state.get(base).is_number())
            .then(|| state.load(base, field)),
            Instr::Store { field, value, .. } => {
                I::escape(self, &mut state, value);
                state.forget_fields(|each| each == field);
                None
            }
            Instr::Null { .. } => Some(Value::Null),
            Instr::Copy { to, from } if body.is_reference(to) == body.is_reference(from) => Some(state.get(from)),
            Instr::New { class, .. } if self.search.invariant.is_node(class) => {
                Some(Value::Node(I::allocate(&mut state.heap)))
            }
            Instr::New { .. } => Some(state.unknown(true)),
            Instr::Call(ref call) => return self.call(state, call),
            Instr::Foreign { .. } => return self.run_other(state, Other::Foreign),
            Instr::Jump(pc) => return self.go(state, pc),
            Instr::Branch { test, then, otherwise } => return self.branch(state, test, [then, otherwise]),
            Instr::Return(result) => return self.leave(result.map(|var| state.get(var)), state),
            Instr::Throw(thrown) => {
                I::escape(self, &mut state, thrown);
                return self.throw(&state);
            }
            Instr::Unseen | Instr::Elsewhere { .. } => return Err(Broken),
            _ => {
                instr.operands().into_iter().for_each(|var| I::escape(self, &mut state, var));
                number(&state, instr).filter(|_| instr.target().is_some_and(|to| !body.is_reference(to)))
            }
        };
        self.complete(state, value)
    }

    fn leave(&mut self, result: Option<Value>, mut state: Path<I>) -> Result<(), Broken> {
        state.frames.pop();
        if state.frames.is_empty() {
            return require(I::may_leave(state.heap, result, self.contract));
        }
        // A number may be boxed on the way.
        let is_reference = self.instr(&state).target().is_some_and(|to| self.body(&state).is_reference(to));
        self.complete(state, result.filter(|value| value.is_number() != is_reference))
    }
}

/// The number that `instr` gives, if it is a constant or a symbol's neighbour.
fn number<H: Heap>(state: &State<H>, instr: &Instr) -> Option<Value> {
    let Instr::Apply { primitive: Primitive::Binary(operator, _), args, .. } = instr else {
        return instr.constant(|var| state.get(var).constant()).map(|known| Value::Number(Some(known)));
    };
    match (operator, state.get(args[0]), state.get(args[1]).constant()?) {
        (Operator::Add, Value::Symbol { id, offset }, 1) => Some(Value::Symbol { id, offset: offset + 1 }),
        (Operator::Subtract, Value::Symbol { id, offset }, 1) => Some(Value::Symbol { id, offset: offset - 1 }),
        _ => None,
    }
}
