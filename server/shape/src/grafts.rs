//! Proves that nodes have no cycle through their collections of children, as in a trie or in what a parser builds.
//!
//! ```java
//! node.children.put(letter, new Node());
//! Node list = new Node(); while (more()) list.children.add(parse());
//! ```
//!
//! An addition closes no cycle if nothing leads from the child yet, or nothing leads to the parent.

use cyclens_facts::Facts;
use cyclens_facts::budgets::{FOREST_GETTER, WRITER_WORK};
use cyclens_facts::escape::fills_of;
use cyclens_ir::{ClassId, FieldId, Instr, Loop, MethodId, Place, Primitive, Program, Var};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::writers::{self, Broken, Contract, Invariant, Other, Returns, Run, Search, State, Value, is_node, require};

/// A row counts as its node, so a variable that holds the one has the number of the other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Node {
    /// Only variables hold it.
    is_private: bool,
    is_childless: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Heap(Vec<Node>);

impl writers::Heap for Heap {
    fn size(&self) -> usize {
        self.0.len()
    }

    fn values(&mut self) -> impl Iterator<Item = &mut Value> {
        std::iter::empty()
    }

    fn identities(&self, _: Value) -> Vec<(Self, usize)> {
        let grown = Self([&self.0[..], &[Node::default()]].concat());
        let known = self.0.iter().positions(|node| !node.is_private);
        known.map(|node| (self.clone(), node)).chain([(grown, self.0.len())]).collect()
    }

    fn is_whole(&self) -> bool {
        true
    }
}

struct Grafts<'f> {
    program: &'f Program,
    /// A variable of one of these classes may hold a node, as may one of any interface.
    holding: FxHashSet<ClassId>,
    rows: Vec<FieldId>,
    fills: Vec<Place>,
}

/// Leaves only the private nodes that a variable holds.
fn forget(state: &mut State<Heap>) {
    let held = state.held().filter_map(|value| if let Value::Node(node) = value { Some(node) } else { None });
    let kept = held.unique().filter(|&node| state.heap.0[node].is_private).collect_vec();
    let numbers = (0..state.heap.0.len()).map(|node| kept.iter().position(|&each| each == node)).collect_vec();
    state.heap.0 = kept.iter().map(|&node| state.heap.0[node]).collect();
    state.rename(&numbers);
}

fn fill(run: &mut Run<Grafts>, mut state: State<Heap>, row: Var, item: Var) -> Result<(), Broken> {
    let private = |var| match state.get(var) {
        Value::Node(node) if state.heap.0[node].is_private => Some(node),
        _ => None,
    };
    let (parent, child, class) = (private(row), private(item), run.body(&state).local(item).ty.class());
    let may_be_node = |class| run.search.invariant.holding.contains(&class) || run.program.classes[&class].is_interface;
    if state.get(item) != Value::Null && class.is_some_and(may_be_node) {
        require(parent != child && (parent.is_some() || child.is_some_and(|node| state.heap.0[node].is_childless)))?;
        parent.into_iter().for_each(|node| state.heap.0[node].is_childless = false);
    }
    Grafts::escape(run, &mut state, item);
    run.complete(state, None)
}

impl Invariant for Grafts<'_> {
    type Heap = Heap;

    fn is_node(&self, class: ClassId) -> bool {
        is_node(self.program, &self.rows, class)
    }

    fn empty_heap(&self) -> Heap {
        Heap::default()
    }

    fn allocate(heap: &mut Heap) -> usize {
        heap.0.push(Node { is_private: true, is_childless: true });
        heap.0.len() - 1
    }

    fn escape(_: &Run<Self>, state: &mut State<Heap>, var: Var) {
        if let Value::Node(node) = state.get(var) {
            state.heap.0[node] = Node::default();
        }
    }

    fn access(run: &mut Run<Self>, state: State<Heap>, instr: &Instr) -> Result<Option<State<Heap>>, Broken> {
        let Grafts { rows, fills, .. } = &run.search.invariant;
        let is_fill = fills.contains(&Run::<Self>::place(&state));
        match *instr {
            Instr::Load { base, field, .. } if rows.contains(&field) && matches!(state.get(base), Value::Node(_)) => {
                let own = state.get(base);
                run.complete(state.clone(), Some(Value::Null))?;
                run.complete(state, Some(own))?;
            }
            Instr::Items { base, access, .. } => match access.stored() {
                _ if state.get(base) == Value::Null => run.throw(&state)?,
                Some(item) if is_fill => fill(run, state, base, item)?,
                stored => {
                    let mut state = state;
                    stored.into_iter().for_each(|item| Self::escape(run, &mut state, item));
                    run.complete(state, None)?;
                }
            },
            Instr::Apply { primitive: Primitive::Check(_), .. } => run.complete(state, None)?,
            _ => return Ok(Some(state)),
        }
        Ok(None)
    }

    /// It may be a factory.
    fn wants(search: &Search<Self>, callee: MethodId) -> bool {
        let declared = &search.invariant.program.methods[&callee];
        let makes_node = |instr: &Instr| matches!(*instr, Instr::New { class, .. } if search.invariant.is_node(class));
        let is_short = declared.body.instrs.len() <= FOREST_GETTER;
        is_short
            && declared.body.instrs.iter().any(makes_node)
            && declared.body.calls().all(|each| search.invariant.program.methods[&each.1.callee].is_constructor)
    }

    fn widen(_: &Run<Self>, state: &mut State<Heap>, _: Loop) -> Result<(), Broken> {
        forget(state);
        Ok(())
    }

    fn run_other(run: &mut Run<Self>, mut state: State<Heap>, other: Other) -> Result<Returns<Heap>, Broken> {
        if !matches!(other, Other::Initialisers(_)) {
            run.instr(&state).operands().into_iter().for_each(|var| Self::escape(run, &mut state, var));
        }
        if let Other::Callees(_, callees) = other {
            require(!callees.iter().flatten().any(|callee| run.search.needy.contains(callee)))?;
        }
        forget(&mut state);
        run.throw(&state)?;
        Ok(vec![(state, None)])
    }

    fn may_leave(_: Heap, _: Option<Value>, _: Option<Contract>) -> bool {
        true
    }
}

/// The places that add a child, if there is no cycle over the items of these `rows`.
pub(crate) fn prove(facts: &Facts, rows: &[FieldId], in_library: bool) -> Option<Vec<Place>> {
    let fills = rows.iter().map(|&row| fills_of(facts, row, in_library)).collect::<Option<Vec<_>>>()?.concat();
    let program = &facts.code.program;
    let nodes = rows.iter().flat_map(|row| program.descendants(program.fields[row].owner));
    let holding =
        nodes.flat_map(|class| facts.possible_ancestors(class)).chain([facts.surroundings().foreign]).collect();
    let invariant = Grafts { program, holding, rows: rows.to_vec(), fills: fills.clone() };
    let holds = Search::new(facts, in_library, invariant, WRITER_WORK).holds(fills.iter().map(|fill| fill.method));
    holds.then_some(fills)
}
