//! What a step of a writer does under the invariant of inverse links.

use std::sync::OnceLock;

use cyclens_facts::Reach;
use cyclens_facts::budgets::{INVERSE_CLIMBERS, WRITER_NODES};
use cyclens_ir::{Behaviour, ClassId, FieldId, Instr, Loop, MethodId, Program, Var};
use itertools::Itertools;

use super::climbs::Climbs;
use super::heap::{Heap, Link, UP};
use crate::writers::{
    self, Broken, Contract, Heap as _, Invariant, Other, Returns, Run, State, Value, is_node, require,
};

pub(super) struct Mirrored<'f> {
    pub program: &'f Program,
    /// By slot.
    pub links: Vec<FieldId>,
    /// What may lead to a store of one of them.
    pub writing: OnceLock<Reach>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Known {
    nodes: Heap,
    climbs: Climbs,
}

impl writers::Heap for Known {
    fn size(&self) -> usize {
        self.nodes.size()
    }

    fn values(&mut self) -> impl Iterator<Item = &mut Value> {
        self.climbs.0.iter_mut().flatten()
    }

    fn identities(&self, _: Value) -> Vec<(Self, usize)> {
        self.nodes.identities().into_iter().map(|(nodes, node)| (self.with(nodes), node)).collect()
    }

    fn is_whole(&self) -> bool {
        self.nodes.is_whole(|missed, from| self.climbs.misses(&self.nodes, missed, from))
    }

    fn is_possible(&self) -> bool {
        self.climbs.are_possible(&self.nodes)
    }
}

impl Known {
    fn with(&self, nodes: Heap) -> Self {
        Self { nodes, climbs: self.climbs.clone() }
    }
}

/// Leaves only the invariant to speak of the nodes that other code can get at. Unless a node `may_move`, what the climbs
/// have shown is kept for the variables that stay, up to the `cursors` of a loop.
fn forget(state: &mut State<Known>, may_move: bool, cursors: &[Var]) -> Result<(), Broken> {
    require(state.heap.is_whole())?;
    let (Known { nodes, climbs }, own) = (&state.heap, state.top().locals.len());
    let (moving, staying): (Vec<_>, Vec<_>) = state
        .held()
        .enumerate()
        .filter(|each| matches!(each.1, Value::Node(_)) || climbs.mention(each.1))
        .partition(|each| each.0 < own && cursors.contains(&Var::at(each.0)));
    let [moving, staying] =
        [moving, staying].map(|all| all.into_iter().map(|each| each.1).unique().take(INVERSE_CLIMBERS).collect_vec());
    let is_unmoved = !may_move && nodes.moved().next().is_none();
    state.heap.climbs = if is_unmoved { climbs.among(nodes, &staying, &moving) } else { Climbs::default() };
    let numbers = state.heap.nodes.forget();
    state.rename(&numbers);
    Ok(())
}

/// What a slot holds. If that is unread, the instruction is tried again on each thing that it may be.
fn read(run: &mut Run<Mirrored>, state: &State<Known>, node: usize, slot: usize) -> Option<Value> {
    match state.heap.nodes.link(node, slot) {
        Link::Null => return Some(Value::Null),
        Link::To(node) => return Some(Value::Node(node)),
        Link::Unread => {}
    }
    state.heap.nodes.readings(node, slot).into_iter().for_each(|nodes| run.retry(state.with(state.heap.with(nodes))));
    None
}

/// A load of a link, or with a `value` a store.
fn access(
    run: &mut Run<Mirrored>,
    mut state: State<Known>,
    base: Var,
    slot: usize,
    value: Option<Var>,
) -> Result<(), Broken> {
    let node = match run.settle(&state, base)? {
        Some(Some(node)) => node,
        Some(None) => return run.throw(&state),
        None => return Ok(()),
    };
    let Some(value) = value else {
        return read(run, &state, node, slot).map_or(Ok(()), |value| run.complete(state, Some(value)));
    };
    // The old parent may still hold the node.
    let Some(stored) = run.settle(&state, value)?.filter(|_| slot != UP || read(run, &state, node, UP).is_some())
    else {
        return Ok(());
    };
    state.heap.nodes.set(node, slot, stored.map_or(Link::Null, Link::To));
    run.complete(state, None)
}

impl Invariant for Mirrored<'_> {
    type Heap = Known;

    fn is_node(&self, class: ClassId) -> bool {
        is_node(self.program, &self.links, class)
    }

    fn empty_heap(&self) -> Known {
        Known { nodes: Heap::new(self.links.len()), climbs: Climbs::default() }
    }

    fn allocate(heap: &mut Known) -> usize {
        heap.nodes.allocate()
    }

    fn escape(_: &Run<Self>, state: &mut State<Known>, var: Var) {
        if let Value::Node(node) = state.get(var) {
            state.heap.nodes.escape(node);
        }
    }

    fn access(run: &mut Run<Self>, state: State<Known>, instr: &Instr) -> Result<Option<State<Known>>, Broken> {
        let (base, field, stored) = match *instr {
            Instr::Load { base, field, .. } => (base, field, None),
            Instr::Store { base, field, value } => (base, field, Some(value)),
            _ => return Ok(Some(state)),
        };
        match run.search.invariant.links.iter().position(|&link| link == field) {
            Some(slot) => access(run, state, base, slot, stored).map(|()| None),
            None => Ok(Some(state)),
        }
    }

    fn widen(run: &Run<Self>, state: &mut State<Known>, each: Loop) -> Result<(), Broken> {
        let cursors = run.body(state).instrs[each.head..each.end].iter().filter_map(Instr::target).collect_vec();
        forget(state, false, &cursors)
    }

    fn run_other(run: &mut Run<Self>, mut state: State<Known>, other: Other) -> Result<Returns<Known>, Broken> {
        let (facts, up, instr) = (run.search.facts, run.search.invariant.links[UP], run.instr(&state));
        // A listener may call any public writer.
        let moves = |callee: MethodId| {
            facts.code.calls.leads_out(callee) || facts.code.calls.is_in(&facts.effects.writing(up), Some(callee))
        };
        let may_move = match other {
            Other::Initialisers(_) => true,
            Other::Foreign => !matches!(instr, Instr::Foreign { callee, .. } if callee.behaviour == Behaviour::Stable),
            Other::Callees(_, callees) => callees.iter().any(|callee| callee.is_none_or(moves)),
        };
        if !matches!(other, Other::Initialisers(_)) {
            instr.operands().into_iter().for_each(|var| Self::escape(run, &mut state, var));
        }
        // Past `updateHeight(node)`, a caller still needs to know where a rotation has put its result.
        let Mirrored { links, writing, .. } = &run.search.invariant;
        let writers = || links.iter().flat_map(|&link| facts.effects.writers(link)).map(|writer| writer.method);
        let writing = || writing.get_or_init(|| facts.code.calls.reaching(writers()));
        let only_reads = |callee: &Option<MethodId>| {
            callee.is_some_and(|own| !moves(own) && !facts.code.calls.is_in(writing(), Some(own)))
        };
        if !matches!(other, Other::Callees(_, callees) if callees.iter().all(only_reads) && state.heap.size() <= WRITER_NODES / 2)
        {
            forget(&mut state, may_move, &[])?;
        }
        state.forget_fields(|_| true);
        run.throw(&state)?;
        match other {
            Other::Callees(_, &[Some(only)])
                if run.program.methods[&only].result.is_some_and(|ty| run.is_node(ty))
                    && run.search.keeps(only, Contract { lent: None }) =>
            {
                let mut grown = state.clone();
                let root = Value::Node(grown.heap.nodes.add_private_tree());
                Ok(vec![(state, Some(Value::Null)), (grown, Some(root))])
            }
            _ => Ok(vec![(state, None)]),
        }
    }

    fn may_leave(heap: Known, result: Option<Value>, contract: Option<Contract>) -> bool {
        let gives_tree = match result {
            Some(Value::Node(root)) => heap.nodes.is_private_tree(root),
            other => other == Some(Value::Null),
        };
        heap.is_whole() && (gives_tree || contract.is_none())
    }
}
