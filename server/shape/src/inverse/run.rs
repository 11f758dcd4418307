//! Runs one method on every heap that keeps the invariant, and checks that wherever other code or a walk may see it:
//! at the head of a loop, at a call that is not stepped into, at whatever may throw, and at the end.

use cyclens_facts::budgets::{INVERSE_DEPTH, INVERSE_HELPER, INVERSE_NODES, INVERSE_STEPS};
use cyclens_ir::{Behaviour, Body, Call, Instr, MethodId, Operator, Pc, Primitive, Program, Test, Type, Var};
use rustc_hash::FxHashSet;

use super::Search;
use super::heap::{Heap, Link, UP};
use super::state::State;
use super::value::Value;

/// The invariant may be broken where it is seen, or there are too many paths to tell.
pub(super) struct Broken;

pub(super) struct Run<'s, 'f> {
    search: &'s mut Search<'f>,
    program: &'f Program,
    pending: Vec<State>,
    seen: FxHashSet<State>,
    gives_tree: bool,
}

fn require(holds: bool) -> Result<(), Broken> {
    if holds { Ok(()) } else { Err(Broken) }
}

impl<'s, 'f> Run<'s, 'f> {
    /// Gives whether each result is null, or the root of a tree that nothing else can reach.
    pub(super) fn check(search: &'s mut Search<'f>, method: MethodId) -> Result<bool, Broken> {
        let (program, mut state) = (&*search.facts.code.program, State::new(Heap::new(search.links.len())));
        let (declared, body) = (&program.methods[&method], &*program.methods[&method].body);
        let argument = |var: Var| match var.index() {
            0 if declared.is_constructor && declared.owner.is_some_and(|class| search.is_node(class)) => {
                Value::Node(state.heap.allocate())
            }
            at if (at == 0 && declared.has_receiver) || at + 1 == body.params => state.unknown(true),
            _ => state.any(body, var),
        };
        let args = body.vars().take(body.params).map(argument).collect();
        state.enter(method, body, args);
        let mut run = Self { search, program, pending: Vec::new(), seen: FxHashSet::default(), gives_tree: true };
        run.go(state, 0)?;
        for _ in 0..INVERSE_STEPS {
            let Some(state) = run.pending.pop() else { return Ok(run.gives_tree) };
            let (at, pc) = (state.top().method, state.top().pc);
            let name = |method| program.method_name(method);
            run.step(state).inspect_err(|_| tracing::debug!(method = name(method), at = name(at), pc, "no inverse"))?;
        }
        Err(Broken)
    }

    fn body(&self, state: &State) -> &'f Body {
        &self.program.methods[&state.top().method].body
    }

    fn go(&mut self, mut state: State, pc: Pc) -> Result<(), Broken> {
        let code = &self.search.facts.code;
        state.top_mut().pc = pc;
        if code.plan(state.top().method).is_merge(pc) {
            state.drop_dead(code);
        }
        let body = self.body(&state);
        if let Some(each) = body.loops.iter().find(|each| each.head == pc) {
            require(state.is_whole())?;
            state.keep_climbs(&body.instrs[each.head..each.end].iter().filter_map(Instr::target).collect::<Vec<_>>());
            state.forget();
        }
        if code.plan(state.top().method).is_merge(pc) {
            state.renumber();
            if !self.seen.insert(state.clone()) {
                return Ok(());
            }
        }
        self.pending.push(state);
        Ok(())
    }

    /// Goes on after the present instruction, which gives `value` or else anything.
    fn complete(&mut self, mut state: State, value: Option<Value>) -> Result<(), Broken> {
        let (body, pc) = (self.body(&state), state.top().pc);
        if let Some(to) = body.instrs[pc].target() {
            let value = value.unwrap_or_else(|| state.any(body, to));
            state.set(to, value);
        }
        self.go(state, pc + 1)
    }

    /// The path on which the present instruction throws.
    fn throw(&mut self, state: &State) -> Result<(), Broken> {
        require(state.is_whole())?;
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

    /// Code that is not stepped into runs now. It may throw, and it keeps the invariant.
    fn run_other_code(&mut self, state: &mut State, may_move: bool) -> Result<(), Broken> {
        require(state.is_whole())?;
        if may_move {
            state.drop_climbs()
        } else {
            state.keep_climbs(&[])
        }
        state.forget();
        self.throw(state)
    }

    /// Whether the instruction gets past `var` being null.
    fn dereference(&mut self, state: &mut State, var: Var) -> Result<bool, Broken> {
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

    /// What `var` holds. If that is unknown, the instruction is tried again on each thing that it may be.
    fn settle(&mut self, state: &State, var: Var) -> Result<Option<Link>, Broken> {
        let (old, is_present) = match state.get(var) {
            Value::Null => return Ok(Some(Link::Null)),
            Value::Node(node) => return Ok(Some(Link::To(node))),
            old @ Value::Unknown { is_present, .. } => (old, is_present),
            Value::Number(_) => return Err(Broken),
        };
        let nodes = state.heap.identities().into_iter().map(|(heap, node)| (heap, Value::Node(node)));
        for (heap, value) in nodes.chain((!is_present).then(|| (state.heap.clone(), Value::Null))) {
            let mut state = state.clone();
            state.heap = heap;
            state.replace(old, value);
            self.pending.push(state);
        }
        Ok(None)
    }

    /// The same for a slot.
    fn read(&mut self, state: &State, node: usize, slot: usize) -> Option<Value> {
        match state.heap.link(node, slot) {
            Link::Null => return Some(Value::Null),
            Link::To(node) => return Some(Value::Node(node)),
            Link::Unread => {}
        }
        for heap in state.heap.readings(node, slot) {
            let mut state = state.clone();
            state.heap = heap;
            self.pending.push(state);
        }
        None
    }

    /// A load of a link, or with a `value` a store.
    fn access(&mut self, mut state: State, base: Var, slot: usize, value: Option<Var>) -> Result<(), Broken> {
        let node = match self.settle(&state, base)? {
            Some(Link::To(node)) => node,
            Some(_) => return self.throw(&state),
            None => return Ok(()),
        };
        let Some(value) = value else {
            return self.read(&state, node, slot).map_or(Ok(()), |value| self.complete(state, Some(value)));
        };
        // The old parent may still hold the node.
        let Some(link) = self.settle(&state, value)?.filter(|_| slot != UP || self.read(&state, node, UP).is_some())
        else {
            return Ok(());
        };
        state.heap.set(node, slot, link);
        self.complete(state, None)
    }

    fn branch(&mut self, state: State, test: Test, ways: [Pc; 2]) -> Result<(), Broken> {
        let (body, mut states) = (self.body(&state), [Some(state.clone()), Some(state.clone())]);
        let is_node = |var: Var| {
            body.local(var).ty.class().is_none_or(|class| self.search.is_node(class)) && body.is_reference(var)
        };
        let holds = match test {
            Test::Null(var) => match state.get(var) {
                old @ Value::Unknown { id, is_present: false } => {
                    let learnt = [Value::Null, Value::Unknown { id, is_present: true }];
                    states.iter_mut().flatten().zip(learnt).for_each(|(state, new)| state.replace(old, new));
                    None
                }
                Value::Number(_) => None,
                value => Some(value == Value::Null),
            },
            Test::Same(left, right) if is_node(left) && is_node(right) => {
                let Some(left) = self.settle(&state, left)? else { return Ok(()) };
                let Some(right) = self.settle(&state, right)? else { return Ok(()) };
                Some(left == right)
            }
            Test::NonZero(var) => {
                if let Value::Number(known) = state.get(var) {
                    known.map(|known| known != 0)
                } else {
                    None
                }
            }
            _ => None,
        };
        holds.into_iter().for_each(|holds| states[usize::from(holds)] = None);
        states.into_iter().zip(ways).try_for_each(|(state, pc)| state.map_or(Ok(()), |state| self.go(state, pc)))
    }

    /// A helper is stepped into if the invariant needs it, or if it is short and says something of a node.
    fn steps_into(&self, state: &State, callee: MethodId) -> bool {
        let (declared, body) = (&self.program.methods[&callee], &self.program.methods[&callee].body);
        let is_node = |ty: Type| ty.class().is_some_and(|class| self.search.is_node(class));
        let handles_nodes = body.locals[..body.params].iter().map(|param| param.ty).chain(declared.result).any(is_node);
        let is_helper = handles_nodes
            && (body.loops.is_empty()
                || body.calls().all(|(_, call)| self.program.methods[&call.callee].body.loops.is_empty()))
            && body.instrs.len() <= INVERSE_HELPER
            && !self.search.facts.code.calls.recurses(callee);
        self.search.needy.contains(&callee)
            || is_helper
            || !state.is_whole()
            || (declared.is_constructor && handles_nodes)
    }

    fn call(&mut self, mut state: State, call: &Call) -> Result<(), Broken> {
        if self.program.methods[&call.callee].has_receiver && !self.dereference(&mut state, call.args[0])? {
            return Ok(());
        }
        let targets = self.search.facts.code.dispatch.of_call(state.top().method, call);
        let (entered, others): (Vec<_>, Vec<_>) =
            targets.methods.iter().partition(|&&callee| !targets.is_wide && self.steps_into(&state, callee));
        for callee in entered {
            require(state.frames.len() < INVERSE_DEPTH)?;
            self.search.interim.extend((!state.is_whole()).then_some(callee));
            let mut inner = state.clone();
            inner.enter(
                callee,
                &self.program.methods[&callee].body,
                call.args.iter().map(|&arg| state.get(arg)).collect(),
            );
            self.go(inner, 0)?;
        }
        if others.is_empty() && !targets.unseen && !targets.methods.is_empty() {
            return Ok(());
        }
        call.args.iter().for_each(|&arg| state.escape(arg));
        let may_move = others
            .iter()
            .copied()
            .map(Some)
            .chain(targets.unseen.then_some(None))
            .any(|callee| self.search.may_move(callee));
        self.run_other_code(&mut state, may_move)?;
        if !targets.unseen && matches!(others[..], [only] if self.search.gives_tree(only)) {
            self.complete(state.clone(), Some(Value::Null))?;
            let root = state.heap.add_private_tree();
            return self.complete(state, Some(Value::Node(root)));
        }
        self.complete(state, None)
    }

    /// Whether `instr` may be the first use of a class, and so run its initialiser.
    fn may_initialise(&self, state: &State, instr: &Instr) -> bool {
        let classes = self.program.class_used_by(instr).into_iter().flat_map(|class| self.program.ancestors(class));
        let is_running =
            |class| state.frames.iter().any(|frame| self.program.methods[&frame.method].owner == Some(class));
        let mut initialisers =
            classes.filter(|&class| !is_running(class)).filter_map(|class| self.program.classes[&class].initialiser);
        initialisers.any(|initialiser| !self.search.is_plain_enum(initialiser))
    }

    fn may_throw(&self, body: &Body, instr: &Instr) -> bool {
        let takes_numbers = instr.operands().iter().all(|&arg| !body.is_reference(arg));
        match instr {
            Instr::Apply { primitive: Primitive::Binary(operator, _), .. } | Instr::Compute { operator, .. } => {
                !takes_numbers || matches!(operator, Operator::Divide | Operator::Remainder)
            }
            Instr::Apply { primitive: Primitive::Named(name), .. } => {
                !takes_numbers || !matches!(&**name, "Math.max" | "Math.min" | "Math.abs")
            }
            Instr::Apply { .. } => !takes_numbers,
            &Instr::Copy { to, from } => match (body.local(from).ty, body.local(to).ty) {
                (Type::Object(from), Type::Object(to)) => !self.program.is_subclass(from, to),
                (from, to) => from != to && to == Type::Int,
            },
            Instr::Items { .. } => true,
            _ => false,
        }
    }

    /// Whether it takes a reference where a number is wanted.
    fn may_unbox(&self, state: &State, instr: &Instr) -> bool {
        let (body, program) = (self.body(state), self.program);
        let unboxes = |var: Var, wanted: Type| wanted == Type::Int && body.is_reference(var);
        match *instr {
            Instr::Branch { test: Test::NonZero(var), .. } => unboxes(var, Type::Int),
            Instr::Store { field, value, .. } => unboxes(value, program.fields[&field].ty),
            Instr::Return(Some(var)) => program.methods[&state.top().method].result.is_some_and(|ty| unboxes(var, ty)),
            Instr::Call(ref call) => call
                .args
                .iter()
                .zip(&program.methods[&call.callee].body.locals)
                .any(|(&arg, param)| unboxes(arg, param.ty)),
            _ => false,
        }
    }

    fn step(&mut self, mut state: State) -> Result<(), Broken> {
        require(state.heap.size() <= INVERSE_NODES)?;
        if !state.is_possible() {
            return Ok(());
        }
        let body = self.body(&state);
        let instr = &body.instrs[state.top().pc];
        if self.may_initialise(&state, instr) {
            self.run_other_code(&mut state, true)?;
        }
        if self.may_throw(body, instr) || self.may_unbox(&state, instr) || body.hidden_checks.contains(&state.top().pc)
        {
            self.throw(&state)?;
        }
        let value = match *instr {
            Instr::Load { base, field, .. } | Instr::Store { base, field, .. } => {
                let stored = if let Instr::Store { value, .. } = *instr { Some(value) } else { None };
                if let Some(slot) = self.search.links.iter().position(|&link| link == field) {
                    return self.access(state, base, slot, stored);
                } else if !self.dereference(&mut state, base)? {
                    return Ok(());
                }
                stored.into_iter().for_each(|value| state.store(field, value));
                let holds_node = self.program.fields[&field].ty.class().is_some_and(|class| self.search.is_node(class));
                (stored.is_none() && holds_node && !matches!(state.get(base), Value::Number(_)))
                    .then(|| state.load(base, field))
            }
            Instr::Null { .. } => Some(Value::Null),
            Instr::Copy { to, from } if body.is_reference(to) && body.is_reference(from) => Some(state.get(from)),
            Instr::New { class, .. } if self.search.is_node(class) => Some(Value::Node(state.heap.allocate())),
            Instr::New { .. } => Some(state.unknown(true)),
            Instr::Call(ref call) => return self.call(state, call),
            Instr::Jump(pc) => return self.go(state, pc),
            Instr::Branch { test, then, otherwise } => return self.branch(state, test, [then, otherwise]),
            Instr::Return(result) => return self.leave(result.map(|var| state.get(var)), state),
            Instr::Throw(thrown) => {
                state.escape(thrown);
                return self.throw(&state);
            }
            Instr::Unseen | Instr::Elsewhere { .. } => return Err(Broken),
            _ => {
                instr.operands().into_iter().for_each(|var| state.escape(var));
                if let Instr::Foreign { callee, .. } = instr {
                    self.run_other_code(&mut state, callee.behaviour != Behaviour::Stable)?;
                }
                let known = instr.constant(|var| if let Value::Number(known) = state.get(var) { known } else { None });
                known
                    .filter(|_| instr.target().is_some_and(|to| !body.is_reference(to)))
                    .map(|known| Value::Number(Some(known)))
            }
        };
        self.complete(state, value)
    }

    fn leave(&mut self, result: Option<Value>, mut state: State) -> Result<(), Broken> {
        state.frames.pop();
        if !state.frames.is_empty() {
            let body = self.body(&state);
            // A number may be boxed on the way.
            let is_reference = body.instrs[state.top().pc].target().is_some_and(|to| body.is_reference(to));
            return self.complete(state, result.filter(|value| matches!(value, Value::Number(_)) != is_reference));
        }
        self.gives_tree &= match result {
            Some(Value::Node(root)) => state.heap.is_private_tree(root),
            other => other == Some(Value::Null),
        };
        require(state.is_whole())
    }
}
