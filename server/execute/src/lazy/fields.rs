//! The fields of unknown objects, and static fields. Each is unknown until it is read, unless it is a constant.

use cyclens_facts::origins::Hop;
use cyclens_ir::{Body, FieldId, FieldKind, Instr, Number, Primitive, Type, Var};
use itertools::Itertools;

use crate::choice::Question;
use crate::heap::{ObjectId, Slot, Value};
use crate::machine::{Fault, GLOBALS, Machine};
use crate::unknowns::Stored;

/// A constant is followed through this many operations.
const FOLDED: usize = 8;

/// The stores into a field are looked at in at most this many methods.
const WRITERS: usize = 12;

fn stored(body: &Body, field: FieldId) -> impl Iterator<Item = Var> {
    body.instrs.iter().filter_map(move |instr| match *instr {
        Instr::Store { field: own, value, .. } if own == field => Some(value),
        _ => None,
    })
}

/// The one instruction that sets `var`.
fn definition(body: &Body, var: Var) -> Option<&Instr> {
    body.instrs.iter().filter(|instr| var.index() >= body.params && instr.target() == Some(var)).exactly_one().ok()
}

impl<'p> Machine<'p> {
    /// Makes sure that the object in `base` has a value for `field`.
    pub(super) fn settle_field(&mut self, base: Var, field: FieldId) -> Result<(), Fault> {
        let (object, declared) = (self.object_in(base)?, &self.program.fields[&field]);
        if self.slot(object, field).is_none() && !declared.is_static {
            self.require_class(object, declared.owner)?;
        }
        self.slot_value(object, field);
        Ok(())
    }

    fn is_written_unseen(&self, field: FieldId) -> bool {
        self.program.surroundings.as_ref().is_some_and(|all| all.is_written_unseen(field))
    }

    fn slot_value(&mut self, object: ObjectId, field: FieldId) -> Value {
        self.slot(object, field).map(|slot| slot.value).unwrap_or_else(|| {
            let (value, written) = (self.first_value(object, field), self.now());
            self.objects[object].slots.push(Slot { field, value, written });
            value
        })
    }

    fn first_value(&mut self, object: ObjectId, field: FieldId) -> Value {
        match self.unknowns().setting.known.stored.get(field, || self.stored_in(field)) {
            Stored::Text(text) => self.intern(&text),
            Stored::Object(class) => self.make_up(class, None),
            Stored::Number(number) => Value::Int(number),
            Stored::OneOf(numbers) => {
                let number = numbers[self.pick(numbers.len())];
                self.note(None, Question::Number, number);
                Value::Int(number)
            }
            Stored::Null => Value::Null,
            Stored::Unknown { ty, is_present } => {
                self.follow(self.source(Value::Object(object)), Hop::Field(field), |this| this.unknown(ty, is_present))
            }
        }
    }

    /// A field holds what is stored in it, where that can be told.
    fn stored_in(&mut self, field: FieldId) -> Stored {
        let (declared, reader) = (&self.program.fields[&field], self.unknowns().setting.reader);
        if let Some(known) = self.constant(field).or_else(|| Some(Stored::OneOf(self.constants_in(field)?.into()))) {
            return known;
        }
        let classes = declared.ty.class().and_then(|_| reader.classes_in(field));
        let is_set = declared.is_final && reader.writers(field).iter().all(|writer| writer.value != Type::Null);
        match classes.as_deref() {
            Some([]) => Stored::Null,
            Some(&[only]) => Stored::Unknown { ty: Type::Object(only), is_present: is_set },
            _ => Stored::Unknown { ty: declared.ty, is_present: is_set && (declared.is_static || classes.is_some()) },
        }
    }

    /// The numbers that a field can have, if only constants are stored in it, as in a colour or a state.
    fn constants_in(&mut self, field: FieldId) -> Option<Vec<i64>> {
        let (declared, reader) = (&self.program.fields[&field], self.unknowns().setting.reader);
        let is_own = !self.is_written_unseen(field)
            && declared.ty == Type::Int
            && declared.kind == FieldKind::Sealed
            && !declared.is_volatile;
        let writers = Some(reader.writers(field)).filter(|all| is_own && (1..=WRITERS).contains(&all.len()))?;
        let mut values = Vec::from_iter((!declared.is_final).then_some(0));
        for body in writers.iter().map(|writer| reader.enter(writer.method)) {
            for value in stored(body, field) {
                let is_copy = matches!(definition(body, value), Some(&Instr::Load { field: own, .. }) if own == field);
                values.extend(if is_copy { None } else { Some(self.folded(body, value, FOLDED)?) });
            }
        }
        Some(values.into_iter().sorted().rev().dedup().collect_vec()).filter(|values| values.len() > 1)
    }

    /// The one value that a final field is ever set to.
    fn only_store(&mut self, field: FieldId) -> Option<(&'p Body, Var)> {
        let (declared, reader) = (&self.program.fields[&field], self.unknowns().setting.reader);
        let writer = reader
            .writers(field)
            .iter()
            .exactly_one()
            .ok()
            .filter(|_| declared.is_final && !self.is_written_unseen(field))?;
        let body = reader.enter(writer.method);
        Some((body, stored(body, field).exactly_one().ok()?))
    }

    /// That value, if it is a constant or a new object.
    fn constant(&mut self, field: FieldId) -> Option<Stored> {
        let ((body, value), declared) = (self.only_store(field)?, &self.program.fields[&field]);
        match *definition(body, value)? {
            Instr::Apply { primitive: Primitive::Text(ref text), .. } => Some(Stored::Text(text.clone())),
            Instr::New { class, .. } if declared.is_static => Some(Stored::Object(class)),
            _ => self.folded(body, value, FOLDED).map(Stored::Number),
        }
    }

    /// The value of a constant expression.
    fn folded(&mut self, body: &Body, var: Var, depth: usize) -> Option<i64> {
        let depth = depth.checked_sub(1)?;
        match *definition(body, var)? {
            Instr::Const { value, .. } => Some(value),
            Instr::Apply { primitive: Primitive::Convert(number), ref args, .. } if number < Number::Float => {
                self.folded(body, args[0], depth)
            }
            Instr::Apply { primitive: Primitive::Binary(operator, number), ref args, .. } if number < Number::Float => {
                let (left, right) = (self.folded(body, args[0], depth)?, self.folded(body, args[1], depth)?);
                let value = self.compute(operator, Value::Int(left), Value::Int(right), number).ok()?;
                self.int(value).ok()
            }
            Instr::Load { field, .. } => {
                let (body, value) = self.only_store(field)?;
                self.folded(body, value, depth)
            }
            _ => None,
        }
    }

    /// An unknown of an enum is one of its constants, and no fresh object.
    pub(super) fn settle_constant(&mut self, var: Var) {
        let (Value::Free(at), program) = (self.value(var), self.program) else { return };
        let Some(class) = self.bound(var, at).filter(|class| program.classes[class].is_enum) else { return };
        let reader = self.unknowns().setting.reader;
        let instrs = program.classes[&class].initialiser.into_iter().flat_map(|method| &reader.enter(method).instrs);
        let stored =
            instrs.filter_map(|instr| if let Instr::Store { field, .. } = *instr { Some(field) } else { None });
        let is_constant =
            |field: &FieldId| program.fields[field].is_static && program.fields[field].ty == Type::Object(class);
        let constants = stored.filter(is_constant).collect_vec();
        if let Some(&constant) = constants.get(self.pick(constants.len())) {
            self.free[at].chosen = self.slot_value(GLOBALS, constant).object().map(Value::Object);
        }
    }
}
