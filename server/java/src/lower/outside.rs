//! Calls of unseen code, and what that code gets hold of.

use std::sync::Arc;

use cyclens_ir::{Access, Behaviour, Field, FieldId, FieldKind, Instr, MethodId, Span, Type, Unseen};

use super::{Lowering, Value};
use crate::behaviour;
use crate::declare::types::Ty;

/// Type arguments are followed this deep, since a class may be a collection of itself.
const DEPTH: usize = 4;

/// What unseen code is asked to do.
#[derive(Clone, Copy)]
pub(super) enum Callee<'n> {
    Method(&'n str, Behaviour),
    /// An implementation of a row that has no body.
    Row(MethodId, &'n str, Behaviour),
    /// It is no getter, and may change what it is given. The name is only for people.
    Other(&'n str),
}

impl<'a> Lowering<'a, '_> {
    /// A value from unseen code.
    pub(super) fn unknown(&mut self, span: Span) -> Value<'a> {
        self.foreign_name("", span)
    }

    /// The value of a name that only unseen code declares.
    pub(super) fn foreign_name(&mut self, name: &str, span: Span) -> Value<'a> {
        let callee = self.unseen(name, false, behaviour::of_name(name), None);
        self.foreign_instr(callee, None, &[], Ty::Unknown, span)
    }

    fn unseen(&mut self, name: &str, has_receiver: bool, behaviour: Behaviour, row: Option<MethodId>) -> Arc<Unseen> {
        let callee = Unseen { name: name.into(), has_receiver, behaviour, row };
        self.callees.get(&callee).cloned().unwrap_or_else(|| {
            let callee = Arc::new(callee);
            self.callees.insert(callee.clone());
            callee
        })
    }

    /// Declares the step that a getter of this name takes.
    pub(super) fn getter(&mut self, name: &str) -> FieldId {
        self.named_step(&format!("{name}()"))
    }

    fn named_step(&mut self, name: &str) -> FieldId {
        let root = self.all[self.all.object].id;
        let id = FieldId::named(root, name);
        self.unit.fields.entry(id).or_insert_with(|| Field::new(name, root, Type::Object(root), FieldKind::Step));
        id
    }

    pub(super) fn foreign_field(&mut self, object: &Value<'a>, name: &str, span: Span) -> Value<'a> {
        let (callee, step) = (self.unseen(name, true, Behaviour::AssumedStable, None), self.named_step(name));
        self.foreign_instr(callee, Some(step), std::slice::from_ref(object), Ty::Unknown, span)
    }

    /// A store runs no code, so it calls back nothing on `object`.
    pub(super) fn foreign_store(&mut self, object: Option<&Value<'a>>, name: &str, value: &Value<'a>, span: Span) {
        self.hand_out(value);
        self.callback(Callee::Other(name), object, std::slice::from_ref(value), Ty::Void, span);
    }

    /// A call that may keep all that it is given.
    pub(super) fn foreign(
        &mut self,
        callee: Callee,
        receiver: Option<&Value<'a>>,
        args: &[Value<'a>],
        ty: Ty<'a>,
        span: Span,
    ) -> Value<'a> {
        receiver.into_iter().chain(args).for_each(|arg| self.hand_out(arg));
        if let Callee::Method(name, _) = callee
            && self.expansion.is_none()
            && receiver.is_none_or(|object| object.ty.class().is_none_or(|class| !self.all[class].is_platform()))
        {
            let place = cyclens_ir::Place { method: self.method_id(), pc: self.here() };
            args.iter().for_each(|arg| self.unit.managed.hand(self.all, (name, place), &arg.ty));
        }
        self.callback(callee, receiver, args, ty, span)
    }

    /// A call of a function that unseen code made. What that calls back was handed out when it was made.
    pub(super) fn callback(
        &mut self,
        callee: Callee,
        receiver: Option<&Value<'a>>,
        args: &[Value<'a>],
        ty: Ty<'a>,
        span: Span,
    ) -> Value<'a> {
        let (name, behaviour, is_getter) = match callee {
            Callee::Method(name, behaviour) | Callee::Row(_, name, behaviour) => {
                // A class is a plain value, but one may lead to another, as by `componentType`.
                let is_class = |ty: &Ty| ty.class().is_some_and(|class| self.all[class].name == "Class");
                let is_of_classes = is_class(&ty) && receiver.is_some_and(|object| is_class(&object.ty));
                (name, behaviour, name.starts_with("get") || !self.all.is_plain(&ty) || is_of_classes)
            }
            Callee::Other(name) => (name, Behaviour::Changing, false),
        };
        let step = (is_getter && receiver.is_some() && args.is_empty()).then(|| self.getter(name));
        let row = if let Callee::Row(row, ..) = callee { Some(row) } else { None };
        let callee = self.unseen(name, receiver.is_some(), behaviour, row);
        self.foreign_instr(callee, step, &receiver.into_iter().chain(args).cloned().collect::<Vec<_>>(), ty, span)
    }

    fn foreign_instr(
        &mut self,
        callee: Arc<Unseen>,
        step: Option<FieldId>,
        args: &[Value<'a>],
        ty: Ty<'a>,
        span: Span,
    ) -> Value<'a> {
        let args = args.iter().map(|arg| arg.var).collect();
        if ty == Ty::Void {
            self.emit(Instr::Foreign { result: None, callee, step: None, args }, span);
            return self.nothing();
        }
        self.produce(ty, span, |to| Instr::Foreign { result: Some(to), callee, step, args })
    }

    /// Keeps track of the values that the program's own data gives without a type.
    pub(super) fn note_origin(&mut self, instr: &Instr) {
        let is_own = match *instr {
            Instr::Copy { from, .. } => self.frame.untyped.contains(&from),
            Instr::Items { access: Access::Get { .. }, .. } | Instr::Load { .. } | Instr::Call(_) => true,
            _ => false,
        };
        let root = Type::Object(self.all[self.all.object].id);
        self.frame.untyped.extend(instr.target().filter(|&to| is_own && self.frame.body.local(to).ty == root));
    }

    /// Unseen code is given `value`. What came from there is no news to it.
    pub(super) fn hand_out(&mut self, value: &Value<'a>) {
        let is_untyped = value.ty == Ty::Unknown && self.frame.untyped.contains(&value.var);
        self.hand_out_within(&if is_untyped { Ty::raw(self.all.object) } else { value.ty.clone() }, DEPTH, true);
    }

    /// The items of `holder` may change in ways that are not followed.
    pub(super) fn hand_out_rows(&mut self, holder: &Value<'a>) {
        let is_untyped = self.row_types(&holder.ty).is_none_or(|types| types.contains(&Ty::Unknown));
        self.unit.filled.extend(is_untyped.then_some(self.all[self.all.object].id));
        self.share_rows(&holder.ty);
    }

    /// A value of this type comes from unseen code, which may still hold its rows.
    pub(super) fn share_rows(&mut self, ty: &Ty<'a>) {
        self.hand_out_within(ty, DEPTH, false);
    }

    fn hand_out_within(&mut self, ty: &Ty<'a>, depth: usize, whole: bool) {
        let all = self.all;
        let (Type::Object(class), true) = (all.erased(ty), depth > 0 && *ty != Ty::Unknown && !all.is_plain(ty)) else {
            return;
        };
        if whole {
            self.unit.handed.insert(class);
            self.unit.filled.extend((class == all[all.object].id).then_some(class));
        }
        for item in self.row_types(ty).into_iter().flatten().filter(|item| !all.is_plain(item)) {
            self.unit.filled.extend(all.erased(&item).class());
            self.hand_out_within(&item, depth - 1, true);
        }
    }
}
