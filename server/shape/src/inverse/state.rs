//! One path through a method and the calls that it steps into.

use cyclens_facts::Code;
use cyclens_facts::budgets::INVERSE_CLIMBERS;
use cyclens_ir::{Body, FieldId, MethodId, Pc, Var};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::climbs::Climbs;
use super::heap::Heap;
use super::value::Value;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    pub method: MethodId,
    pub pc: Pc,
    pub locals: Vec<Value>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub frames: Vec<Frame>,
    pub heap: Heap,
    /// What other fields are known to hold, as `root` in `root.left = n; n.parent = root;`. Each has its object first.
    fields: Vec<(FieldId, [Value; 2])>,
    climbs: Climbs,
    unknowns: usize,
}

impl State {
    pub(super) fn new(heap: Heap) -> Self {
        Self { frames: Vec::new(), heap, fields: Vec::new(), climbs: Climbs::default(), unknowns: 0 }
    }

    pub(super) fn top(&self) -> &Frame {
        self.frames.last().expect("a path ends with its last frame")
    }

    pub(super) fn top_mut(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a path ends with its last frame")
    }

    pub(super) fn get(&self, var: Var) -> Value {
        self.top().locals[var.index()]
    }

    pub(super) fn set(&mut self, var: Var, value: Value) {
        self.top_mut().locals[var.index()] = value;
    }

    pub(super) fn unknown(&mut self, is_present: bool) -> Value {
        self.unknowns += 1;
        Value::Unknown { id: self.unknowns - 1, is_present }
    }

    /// Any value of the type of `var`.
    pub(super) fn any(&mut self, body: &Body, var: Var) -> Value {
        if body.is_reference(var) { self.unknown(false) } else { Value::Number(None) }
    }

    pub(super) fn enter(&mut self, method: MethodId, body: &Body, mut locals: Vec<Value>) {
        locals.truncate(body.params);
        let initial = |var| if body.is_reference(var) { Value::Null } else { Value::Number(Some(0)) };
        locals.extend(body.vars().skip(locals.len()).map(initial));
        self.frames.push(Frame { method, pc: 0, locals });
    }

    fn values(&mut self) -> impl Iterator<Item = &mut Value> {
        self.frames
            .iter_mut()
            .flat_map(|frame| &mut frame.locals)
            .chain(self.fields.iter_mut().flat_map(|field| &mut field.1))
            .chain(self.climbs.0.iter_mut().flatten())
    }

    pub(super) fn replace(&mut self, old: Value, new: Value) {
        self.values().filter(|value| **value == old).for_each(|value| *value = new);
    }

    /// A field that holds a node and is no link.
    pub(super) fn load(&mut self, base: Var, field: FieldId) -> Value {
        let base = self.get(base);
        let known = self.fields.iter().find(|known| (known.0, known.1[0]) == (field, base)).map(|known| known.1[1]);
        known.unwrap_or_else(|| {
            let value = self.unknown(false);
            self.fields.push((field, [base, value]));
            value
        })
    }

    pub(super) fn store(&mut self, field: FieldId, value: Var) {
        self.escape(value);
        self.fields.retain(|known| known.0 != field);
    }

    pub(super) fn escape(&mut self, var: Var) {
        if let Value::Node(node) = self.get(var) {
            self.heap.escape(node);
        }
    }

    pub(super) fn is_whole(&self) -> bool {
        self.heap.is_whole(|missed, from| self.climbs.misses(&self.heap, missed, from))
    }

    pub(super) fn is_possible(&self) -> bool {
        self.climbs.are_possible(&self.heap)
    }

    /// Before [`Self::forget`]: keeps what the climbs have shown of the variables that stay, up to the `cursors` of a loop.
    pub(super) fn keep_climbs(&mut self, cursors: &[Var]) {
        let top = self.frames.len() - 1;
        let held = self.frames.iter().enumerate().rev().flat_map(|(depth, frame)| {
            frame
                .locals
                .iter()
                .enumerate()
                .map(move |(at, &value)| (depth == top && cursors.contains(&Var::at(at)), value))
        });
        let (moving, staying): (Vec<_>, Vec<_>) = held
            .filter(|each| matches!(each.1, Value::Node(_)) || self.climbs.mention(each.1))
            .partition(|each| each.0);
        let [moving, staying] = [moving, staying]
            .map(|all| all.into_iter().map(|each| each.1).unique().take(INVERSE_CLIMBERS).collect_vec());
        let is_unmoved = self.heap.moved().next().is_none();
        self.climbs = if is_unmoved { self.climbs.among(&self.heap, &staying, &moving) } else { Climbs::default() };
    }

    pub(super) fn drop_climbs(&mut self) {
        self.climbs = Climbs::default();
    }

    /// Leaves only the invariant to speak of the nodes that other code can get at.
    pub(super) fn forget(&mut self) {
        let (numbers, first) = (self.heap.forget(), self.unknowns);
        self.unknowns += numbers.len();
        self.fields.clear();
        for value in self.values() {
            if let Value::Node(node) = *value {
                *value = numbers[node].map_or(Value::Unknown { id: first + node, is_present: true }, Value::Node);
            }
        }
    }

    pub(super) fn drop_dead(&mut self, code: &Code) {
        let Frame { method, pc, locals } = self.top_mut();
        let dead = locals.iter_mut().enumerate().filter(|each| !code.plan(*method).is_live(*pc, Var::at(each.0)));
        dead.for_each(|(_, value)| *value = Value::Number(None));
    }

    /// Makes states equal that differ only in the numbers of their unknowns.
    pub(super) fn renumber(&mut self) {
        let mut ids = FxHashMap::default();
        for value in self.values() {
            if let Value::Unknown { id, .. } = value {
                let next = ids.len();
                *id = *ids.entry(*id).or_insert(next);
            }
        }
        self.unknowns = ids.len();
    }
}
