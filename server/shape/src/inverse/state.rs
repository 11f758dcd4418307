//! One path through a method and the calls that it steps into.

use cyclens_facts::Code;
use cyclens_ir::{Body, FieldId, MethodId, Pc, Var};
use rustc_hash::FxHashMap;

use super::heap::Heap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Null,
    Node(usize),
    /// A reference from elsewhere. It may be any node that is not private, or none.
    Unknown {
        id: usize,
        is_present: bool,
    },
    /// `None` unless it is a constant, such as the result of `isLeftChild()`.
    Number(Option<i64>),
}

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
    unknowns: usize,
}

impl State {
    pub(super) fn new(heap: Heap) -> Self {
        Self { frames: Vec::new(), heap, fields: Vec::new(), unknowns: 0 }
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

    /// Other code may have changed any node that it can get at.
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

    /// Makes states equal that differ only in dead variables and in the numbers of their unknowns.
    pub(super) fn tidy(&mut self, code: &Code) {
        let (Frame { method, pc, locals }, mut ids) = (self.top_mut(), FxHashMap::default());
        let dead = locals.iter_mut().enumerate().filter(|each| !code.plan(*method).is_live(*pc, Var::at(each.0)));
        dead.for_each(|(_, value)| *value = Value::Number(None));
        for value in self.values() {
            if let Value::Unknown { id, .. } = value {
                let next = ids.len();
                *id = *ids.entry(*id).or_insert(next);
            }
        }
        self.unknowns = ids.len();
    }
}
