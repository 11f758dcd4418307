//! Tests one cursor of one walk, in one context.
//!
//! The cursor is copied into a *ghost* at the start of any turn, and then any number of turns run. The
//! walk ends if, at the start of a later turn, the cursor is never its ghost, is never an object made
//! since, and is not null twice in a row: only finitely many objects are left for it to be.
//!
//! For a recursion, a turn leads from one execution of the recursive call to the next one inside it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use cyclens_ir::{Fingerprint, Loop, MethodId, Pc, Place, Var};

use crate::domain::{Cycles, Domain, Doubt, Model, Node, State};
use crate::engine::Engine;
use crate::semantics::{Context, Run, Stop};
use crate::solver::solve;

#[derive(Clone, Debug, Default)]
pub(crate) struct Finding {
    pub stalls: bool,
    /// It may be back at its ghost, having moved.
    pub returns: bool,
    pub grows: bool,
    /// The cycles that the cursor may reach where it returns.
    pub culprits: Cycles,
    /// The cycles that it may reach at all. `None` if it is always null.
    pub cycles: Option<Cycles>,
    /// The probe could not see or finish some of the walk.
    pub given_up: BTreeSet<Doubt>,
}

impl Finding {
    pub(crate) fn given_up(doubt: Doubt) -> Self {
        Self { given_up: BTreeSet::from([doubt]), ..Self::default() }
    }

    pub(crate) fn doubt(&self) -> Option<Doubt> {
        self.given_up.iter().copied().chain(self.cycles.as_ref().and_then(Cycles::doubt)).min()
    }

    /// Widening is sound, but unseen code may also hold overrides that no call was dispatched to.
    pub(crate) fn is_proof(&self) -> bool {
        !(self.stalls || self.returns || self.grows) && self.given_up.is_empty() && self.doubt() != Some(Doubt::Unseen)
    }

    fn reaches(&mut self, state: &State, cursor: Node) {
        self.cycles.absorb(&Some(state.object(cursor).cycles.clone()));
    }

    /// Takes in the state at the start of a later turn.
    fn arrive(&mut self, state: &State, cursor: Option<Node>, ghost: Node) {
        let Some(cursor) = cursor else { return };
        self.reaches(state, cursor);
        self.grows |= state.object(cursor).young.has(Model::EMPTY);
        if cursor == ghost {
            self.stalls = true;
        } else if state.may_alias(cursor, ghost) {
            self.returns = true;
            self.culprits.absorb(&state.object(cursor).cycles);
        }
    }
}

impl Domain for Finding {
    fn absorb(&mut self, other: &Self) -> bool {
        self.stalls.absorb(&other.stalls)
            | self.returns.absorb(&other.returns)
            | self.grows.absorb(&other.grows)
            | self.culprits.absorb(&other.culprits)
            | self.cycles.absorb(&other.cycles)
            | self.given_up.absorb(&other.given_up)
    }
}

/// The variables that must still equal the ghost. States are kept apart by this, so that a cursor
/// that may not have moved is not taken for one that came back.
fn unmoved(state: &State, ghost: Node) -> Vec<Var> {
    state.vars().filter(|&(_, node)| node == ghost).map(|(var, _)| var).collect()
}

/// `head` is the loop's invariant.
pub(super) fn loop_cursor(
    engine: &mut Engine,
    (method, each): (MethodId, Loop),
    cursor: Var,
    head: &State,
) -> Result<Arc<Finding>, Stop> {
    let (world, cache) = (engine.world, engine.cache);
    let body = world.code.body(method);
    // The callers' view of the arguments does not matter here.
    let head = head
        .select(head.vars().filter(|(var, _)| var.index() < body.locals.len()).map(|(var, node)| (var, Some(node))));
    let key = Fingerprint::of(&(world.key(method, &head), each, cursor));
    let finding = engine.memoised(&cache.findings, (method, key), None, |oracle| {
        let mut probe = LoopProbe { run: Run::new(world, method, body.params, oracle), each, cursor };
        match probe.all(&head) {
            Err(Stop::Exhausted) => Ok(Finding::given_up(Doubt::Bound)),
            finding => finding,
        }
    })?;
    Ok(finding.unwrap_or_else(|| Arc::new(Finding::given_up(Doubt::Failed))))
}

struct LoopProbe<'a> {
    run: Run<'a>,
    each: Loop,
    cursor: Var,
}

impl LoopProbe<'_> {
    fn all(&mut self, head: &State) -> Result<Finding, Stop> {
        let mut finding = Finding { stalls: self.turns_on_null(head.clone())?, ..Finding::default() };
        if let Some(cursor) = head.node(self.cursor) {
            finding.reaches(head, cursor);
            self.later_turns(head.clone(), &mut finding)?;
        }
        if finding.returns {
            // A turn may close a cycle, follow it, and open it again.
            finding.culprits.absorb(&self.run.closed_by_itself());
        }
        Ok(finding)
    }

    /// Whether a turn that starts with a null cursor can be completed.
    fn turns_on_null(&mut self, mut head: State) -> Result<bool, Stop> {
        head.node(self.cursor).into_iter().for_each(|cursor| head.drop_node(cursor));
        let (each, mut completed) = (self.each, false);
        solve(self.run.plan, (each.head, head), |pc, state, edges| {
            self.run.step(pc, state, edges)?;
            completed |= edges.iter().any(|&(next, _)| next == each.head);
            edges.retain(|&(next, _)| next != each.head && each.contains(next));
            Ok(())
        })?;
        Ok(completed)
    }

    fn later_turns(&mut self, mut head: State, finding: &mut Finding) -> Result<(), Stop> {
        let (each, ghost) = (self.each, self.run.spare());
        head.watches_allocation = true;
        head.bind(ghost, head.node(self.cursor));
        // A state in which the ghost is null is left to `turns_on_null`.
        let part = |state: State| Some(BTreeMap::from([(unmoved(&state, state.node(ghost)?), state)]));
        solve(self.run.plan, (each.head, part(head).unwrap_or_default()), |pc, parts, edges| {
            let mut taken = Vec::new();
            parts.into_values().try_for_each(|state| self.run.step(pc, state, &mut taken))?;
            let mut joined = BTreeMap::<Pc, BTreeMap<_, _>>::new();
            for (next, state) in taken.into_iter().filter(|&(next, _)| each.contains(next)) {
                if let Some(ghost) = state.node(ghost).filter(|_| next == each.head) {
                    finding.arrive(&state, state.node(self.cursor), ghost);
                }
                if let Some(part) = part(state) {
                    joined.entry(next).or_default().absorb(&part);
                }
            }
            edges.extend(joined);
            Ok(())
        })
    }
}

/// `callee` is one context that the recursive `call` enters, and the cursor is its argument at `position`.
pub(super) fn recursion_cursor(
    engine: &mut Engine,
    call: Place,
    position: usize,
    callee: &Context,
) -> Result<Finding, Stop> {
    let (cursor, params) = (Var::at(position), engine.world.code.body(callee.method).params);
    let (ghost, mut finding) = (Var::at(params), Finding::default());

    let mut on_null = callee.entry.clone();
    on_null.node(cursor).into_iter().for_each(|cursor| on_null.drop_node(cursor));
    let start = Context::new(callee.method, on_null, 0);
    let given_up = descend(engine, call, start, |_| finding.stalls = true)?;
    finding.given_up.extend(given_up);

    if let Some(node) = callee.entry.node(cursor) {
        finding.reaches(&callee.entry, node);
        let mut entry = callee.entry.clone();
        entry.watches_allocation = true;
        entry.bind(ghost, Some(node));
        let given_up = descend(engine, call, Context::new(callee.method, entry, 1), |entry| {
            entry.node(ghost).into_iter().for_each(|ghost| finding.arrive(entry, entry.node(cursor), ghost));
        })?;
        finding.given_up.extend(given_up);
    }
    Ok(finding)
}

/// Follows every chain of recursive calls from `start`, and shows `arrive` each entry state at `call`.
/// The rider, if any, is the ghost. Without one, a chain ends at `call`.
fn descend(
    engine: &mut Engine,
    call: Place,
    start: Arc<Context>,
    mut arrive: impl FnMut(&State),
) -> Result<Option<Doubt>, Stop> {
    let (code, riders) = (&engine.world.code, start.riders);
    let part = |context: &Context| {
        let ghost = context.entry.node(Var::at(code.body(context.method).params));
        (context.method, ghost.map(|ghost| unmoved(&context.entry, ghost)))
    };
    let mut entries = BTreeMap::from([(part(&start), Some(start.entry.clone()))]);
    let (mut pending, mut work) = (BTreeSet::from([part(&start)]), 0);
    while let Some(next) = pending.pop_first() {
        let method = next.0;
        let outcome = engine.outcome(&Context::new(method, entries[&next].clone().unwrap_or_default(), riders))?;
        work += outcome.work;
        if outcome.given_up.is_some() || work > engine.world.options.limits.run_work {
            return Ok(outcome.given_up.or(Some(Doubt::Bound)));
        }
        if code.body(method).has_unseen_code() {
            return Ok(Some(Doubt::Unseen));
        }
        for (&pc, callees) in &outcome.calls {
            for callee in callees.iter().filter(|callee| code.is_recursive(method, callee.method)) {
                let arrived = Place { method, pc } == call;
                if arrived {
                    arrive(&callee.entry);
                }
                let goes_on = if riders == 0 { !arrived } else { part(callee).1.is_some() };
                if goes_on && entries.entry(part(callee)).or_default().absorb(&Some(callee.entry.clone())) {
                    pending.insert(part(callee));
                }
            }
        }
    }
    Ok(None)
}
