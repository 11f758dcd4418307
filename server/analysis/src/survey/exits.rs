//! What a call that leaves a slice may write.

use cyclens_ir::{FieldId, FieldKind, MethodId, Type};

use super::scan::Writer;
use super::selection::Selection;

/// A call of `callees`, or of `unseen` code, that is not followed.
pub(super) struct Exit<'a> {
    pub caller: MethodId,
    pub callees: &'a [MethodId],
    pub unseen: bool,
    /// A tracked object is among its arguments.
    pub is_given_some: bool,
}

impl Exit<'_> {
    /// Tells `selection` if the answer is no only as far as the calls were followed.
    pub(super) fn may_write(&self, selection: &mut Selection, field: FieldId) -> bool {
        let (index, writing) = (selection.index, selection.writing(field));
        let is_reflected = index.surroundings().reflected.contains(&field);
        let is_open = is_reflected
            || match index.code.program.fields[&field].kind {
                FieldKind::Items => {
                    index.surroundings().filled.iter().any(|&class| selection.tracked.may_hold(Type::Object(class)))
                }
                FieldKind::Library => self.is_given_some,
                _ => false,
            };
        let by_callee = |&callee: &MethodId| {
            is_reflected
                || writing.methods.contains(&callee)
                || (is_open && index.routes.leads_out(callee))
                || constructs(selection, callee, field)
        };
        let writes = (self.unseen && (writing.by_unseen || is_open || self.may_reenter(selection, field)))
            || self.callees.iter().any(by_callee);
        let goes_on =
            |&callee: &MethodId| index.routes.leads_out(callee) || index.code.callees(callee).next().is_some();
        selection.trusts_calls |= !writes && writing.is_partial && (self.unseen || self.callees.iter().any(goes_on));
        writes
    }

    /// A user's callback that is shown a tracked object may hand it back to the library, or put it in a public field.
    /// A walk trusts it with the links, and its verdict says so.
    fn may_reenter(&self, selection: &Selection, field: FieldId) -> bool {
        let (index, focus) = (selection.index, selection.focus);
        let is_changed = || {
            index.code.program.fields[&field].kind == FieldKind::Open
                || index.writers(field).iter().any(|writer| !writer.on_new)
        };
        focus.in_library
            && self.is_given_some
            && index.code.program.fields[&field].kind != FieldKind::Items
            && !(selection.is_seed(self.caller) && focus.links.contains(&field))
            && is_changed()
    }
}

/// Whether `callee` is a constructor that may set `field`. Its object is new to it, but not to its caller.
fn constructs(selection: &Selection, callee: MethodId, field: FieldId) -> bool {
    let program = &selection.index.code.program;
    let made = |method: MethodId| Some(&program.methods[&method]).filter(|method| method.is_constructor)?.owner;
    made(callee).is_some_and(|class| {
        let is_inherited = |writer: &Writer| made(writer.method).is_some_and(|own| program.is_subclass(class, own));
        selection.tracked.has(Type::Object(class))
            && program.is_subclass(class, program.fields[&field].owner)
            && selection.index.writers(field).iter().any(is_inherited)
    })
}
