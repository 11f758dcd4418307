//! Calls of unseen code, and what that code gets hold of.

use cyclens_ir::{Access, Field, FieldId, FieldKind, Instr, Span, Type};

use super::{Lowering, Value};
use crate::types::Ty;

/// Type arguments are followed this deep, since a class may be a collection of itself.
const DEPTH: usize = 4;

impl<'a> Lowering<'a, '_> {
    /// A value from unseen code.
    pub(super) fn unknown(&mut self, span: Span) -> Value<'a> {
        self.foreign_instr(None, &[], Ty::Unknown, span)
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
        let step = self.named_step(name);
        self.foreign_instr(Some(step), std::slice::from_ref(object), Ty::Unknown, span)
    }

    /// A call of the method `name`, which may keep all that it is given.
    pub(super) fn foreign(
        &mut self,
        name: Option<&str>,
        receiver: Option<&Value<'a>>,
        args: &[Value<'a>],
        ty: Ty<'a>,
        span: Span,
    ) -> Value<'a> {
        receiver.into_iter().chain(args).for_each(|arg| self.hand_out(arg));
        self.callback(name, receiver, args, ty, span)
    }

    /// A call of a function that unseen code made. What that calls back was handed out when it was made.
    pub(super) fn callback(
        &mut self,
        name: Option<&str>,
        receiver: Option<&Value<'a>>,
        args: &[Value<'a>],
        ty: Ty<'a>,
        span: Span,
    ) -> Value<'a> {
        let is_getter = receiver.is_some() && args.is_empty() && !self.all.is_plain(&ty)
            || name.is_some_and(|name| name.starts_with("get")) && args.is_empty() && receiver.is_some();
        let step = name.filter(|_| is_getter).map(|name| self.getter(name));
        self.foreign_instr(step, &receiver.into_iter().chain(args).cloned().collect::<Vec<_>>(), ty, span)
    }

    fn foreign_instr(&mut self, step: Option<FieldId>, args: &[Value<'a>], ty: Ty<'a>, span: Span) -> Value<'a> {
        let args = args.iter().map(|arg| arg.var).collect();
        if ty == Ty::Void {
            self.emit(Instr::Foreign { result: None, step: None, args }, span);
            return self.nothing();
        }
        self.produce(ty, span, |to| Instr::Foreign { result: Some(to), step, args })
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
