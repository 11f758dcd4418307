//! One path through a method and the calls that it steps into.

use std::fmt::Debug;
use std::hash::Hash;

use cyclens_facts::Code;
use cyclens_ir::{Body, FieldId, MethodId, Pc, Var};
use rustc_hash::FxHashMap;

use super::value::Value;

/// The few nodes that a path has touched. Two of them are never the same object.
pub(crate) trait Heap: Clone + Debug + Eq + Hash {
    fn size(&self) -> usize;

    /// Those that it speaks of, besides its own nodes.
    fn values(&mut self) -> impl Iterator<Item = &mut Value>;

    /// Each node that an object from elsewhere may be, with the heap in which it is.
    fn identities(&self, unknown: Value) -> Vec<(Self, usize)>;

    /// Whether the invariant holds, whatever the slots hold that have not been read.
    fn is_whole(&self) -> bool;

    fn is_possible(&self) -> bool {
        true
    }

    /// Whether it needs to tell unknown numbers apart.
    fn has_indices(&self) -> bool {
        false
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Frame {
    pub method: MethodId,
    pub pc: Pc,
    pub locals: Vec<Value>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct State<H> {
    pub frames: Vec<Frame>,
    pub heap: H,
    /// What other fields are known to hold, as `root` in `root.left = n; n.parent = root;`. Each has its object first.
    fields: Vec<(FieldId, [Value; 2])>,
    unknowns: usize,
}

impl<H: Heap> State<H> {
    pub(super) fn new(heap: H) -> Self {
        Self { frames: Vec::new(), heap, fields: Vec::new(), unknowns: 0 }
    }

    pub(crate) fn with(&self, heap: H) -> Self {
        Self { frames: self.frames.clone(), heap, fields: self.fields.clone(), unknowns: self.unknowns }
    }

    pub(crate) fn top(&self) -> &Frame {
        self.frames.last().expect("a path ends with its last frame")
    }

    pub(super) fn top_mut(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a path ends with its last frame")
    }

    pub(crate) fn get(&self, var: Var) -> Value {
        self.top().locals[var.index()]
    }

    pub(crate) fn set(&mut self, var: Var, value: Value) {
        self.top_mut().locals[var.index()] = value;
    }

    /// What the variables hold, those of the innermost call first.
    pub(crate) fn held(&self) -> impl Iterator<Item = Value> {
        self.frames.iter().rev().flat_map(|frame| frame.locals.iter().copied())
    }

    pub(crate) fn unknown(&mut self, is_present: bool) -> Value {
        self.unknowns += 1;
        Value::Unknown { id: self.unknowns - 1, is_present }
    }

    pub(crate) fn symbol(&mut self) -> Value {
        self.unknowns += 1;
        Value::Symbol { id: self.unknowns - 1, offset: 0 }
    }

    /// Any value of the type of `var`.
    pub(super) fn any(&mut self, body: &Body, var: Var) -> Value {
        match (body.is_reference(var), self.heap.has_indices()) {
            (true, _) => self.unknown(false),
            (false, true) => self.symbol(),
            (false, false) => Value::Number(None),
        }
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
            .chain(self.heap.values())
    }

    pub(crate) fn replace(&mut self, old: Value, new: Value) {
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

    pub(crate) fn forget_fields(&mut self, is_written: impl Fn(FieldId) -> bool) {
        self.fields.retain(|known| !is_written(known.0));
    }

    /// Gives each node its new number. One without any becomes an object from elsewhere.
    pub(crate) fn rename(&mut self, numbers: &[Option<usize>]) {
        let first = self.unknowns;
        self.unknowns += numbers.len();
        self.fields.clear();
        for value in self.values() {
            if let Value::Node(node) = *value {
                *value = numbers[node].map_or(Value::Unknown { id: first + node, is_present: true }, Value::Node);
            }
        }
    }

    /// Forgets the variables that no frame reads again.
    pub(super) fn drop_dead(&mut self, code: &Code) {
        for Frame { method, pc, locals } in &mut self.frames {
            let plan = code.plan(*method);
            let dead = locals.iter_mut().enumerate().filter(|each| !plan.is_live(*pc, Var::at(each.0)));
            dead.for_each(|(_, value)| *value = Value::Number(None));
        }
    }

    /// Makes states equal that differ only in the numbers of their unknowns.
    pub(super) fn renumber(&mut self) {
        let mut ids = FxHashMap::default();
        for value in self.values() {
            let next = ids.len();
            match value {
                Value::Unknown { id, .. } => *id = ids.entry(*id).or_insert((next, 0)).0,
                Value::Symbol { id, offset } => {
                    let (new, first) = *ids.entry(*id).or_insert((next, *offset));
                    (*id, *offset) = (new, *offset - first);
                }
                _ => {}
            }
        }
        self.unknowns = ids.len();
    }
}
