//! Expands the models of the standard library where they are called.
//!
//! The caller's types stay in force, so `List<Charge>.hashCode()` calls `Charge.hashCode` and no other.

use cyclens_ir::{Access, Behaviour, Check, ClassId, Instr, Primitive, Row, Span, Test, Trait, Traits, Var};
use itertools::Itertools;

use super::calls::Request;
use super::outside::Callee;
use super::overloads::Choice;
use super::scope::{Binding, Level, Scope};
use super::{Lowering, Value};
use crate::behaviour;
use crate::declare::types::{Bindings, Fit, Ty};
use crate::declare::{ClassRef, MethodDecl, declared_name, via};
use crate::library::vocabulary::{self, Marked};
use crate::syntax::Node;

/// Models are expanded this deep inside each other. Past that they count as unseen code.
const DEPTH: usize = 12;

impl<'a, 'd> Lowering<'a, 'd> {
    /// The types of the keys and of the values in the rows of `ty`, if it has any.
    pub(super) fn row_types(&self, ty: &Ty<'a>) -> Option<[Ty<'a>; 2]> {
        let all = self.all;
        match all.upper(ty) {
            Ty::Array(item) => Some([Ty::Void, Ty::clone(&item)]),
            _ => {
                let args = all.seen_as(ty, self.holder(ty)?)?;
                Some([args.first()?.1.clone(), args.last()?.1.clone()])
            }
        }
    }

    /// The marks of the nearest model above `class` that has any.
    pub(super) fn traits(&self, class: ClassRef) -> Traits {
        let all = self.all;
        if !all.is_subclass(class, all.container) {
            return Traits::default();
        }
        let (models, own): (Vec<_>, Vec<_>) = all.ancestors(class).iter().partition(|&&each| all[each].is_library);
        let marked = |each: ClassRef| {
            let of_mark = |name| if let Marked::Collection(it) = vocabulary::mark(name)? { Some(it) } else { None };
            all[each].node.annotations().filter_map(of_mark).collect_vec()
        };
        // A class without marks of its own says nothing by `implements Set`.
        let is_concrete = |&each: &ClassRef| !all[each].is_interface() && each != all.object;
        let has_class = models.iter().any(is_concrete);
        let telling = models.iter().copied().filter(|each| !has_class || is_concrete(each));
        let is_own = all.has_own_rows(class) || own.iter().flat_map(|&it| all.methods(it)).any(|it| all.is_hook(it));
        let traits = telling.map(marked).find(|traits| !traits.is_empty()).unwrap_or_default();
        traits.into_iter().chain(is_own.then_some(Trait::Own)).collect()
    }

    /// The model that gives `ty` its rows. Its type variables are the types of those.
    pub(super) fn holder(&self, ty: &Ty<'a>) -> Option<ClassRef> {
        let all = self.all;
        let holds = |&each: &_| all.supertypes(each).iter().any(|above| above.class() == Some(all.container));
        all.ancestors(all.upper(ty).class()?).iter().copied().find(holds)
    }

    /// The class of the items of an array or a collection, or of the values of a map.
    pub(super) fn element(&self, ty: &Ty<'a>) -> Option<ClassId> {
        let all = self.all;
        // In the sources of the standard library itself, no class has rows.
        let last_argument = |(package, name)| {
            let holder = all.in_package(package, name, all[all.upper(ty).class()?].node)?;
            Some(all.seen_as(ty, holder)?.pop()?.1)
        };
        let item = self.row_types(ty).map(|[_, values]| values);
        let item =
            item.or_else(|| [("java.util", "Map"), ("java.lang", "Iterable")].into_iter().find_map(last_argument));
        all.erased(&item?).class()
    }

    /// Whether a for-each over `ty` takes the items of a row, and runs no iterator of the user's.
    pub(super) fn is_row(&self, ty: &Ty<'a>, from: Node<'a>) -> bool {
        let Ty::Class(class, _) = self.all.upper(ty) else { return matches!(self.all.upper(ty), Ty::Array(_)) };
        matches!(self.visible(class, "iterator", from)[..], [model] if self.all[model.owner].is_library
            && class != model.owner
            && !self.all.is_open(class)
            && (self.expansion.is_some() || !self.all.is_hooked(class))
            && !self.all.is_overridden(class, model)
            && self.all.overriding(class, model).is_empty())
    }

    pub(super) fn items(
        &mut self,
        base: &Value<'a>,
        row: Row,
        ty: Ty<'a>,
        span: Span,
        access: impl FnOnce(Var) -> Access,
    ) -> Value<'a> {
        self.produce(ty, span, |to| Instr::Items { base: base.var, row, access: access(to) })
    }

    pub(super) fn item(&mut self, base: &Value<'a>, row: Row, index: Var, span: Span) -> Value<'a> {
        let ty = self.row_types(&base.ty).map_or(Ty::Unknown, |types| types[usize::from(row == Row::Values)].clone());
        self.items(base, row, ty, span, |to| Access::Get { to, index })
    }

    /// The model of a `view` is a copy. Unless that is used up at once, either side may change the other unseen.
    pub(super) fn view(&mut self, view: &Value<'a>, viewed: &Value<'a>, request: &Request<'a>) {
        if matches!(viewed.ty, Ty::Array(_)) {
            self.check(Check::Mirror, &[view.var, viewed.var], request.span);
        }
        let Some(user) = request.from.parent().filter(|_| self.expansion.is_none()) else { return };
        let is_used_up = match user.kind() {
            "enhanced_for_statement" => true,
            "method_invocation" => {
                !matches!(user.name(), "set" | "sort" | "replaceAll" | "listIterator" | "subList")
                    && (request.name != "get" || !user.name().starts_with("add"))
            }
            "argument_list" => user.parent().is_some_and(|call| match call.get("type") {
                Some(ty) => self.ty(Some(ty)).class().is_some_and(|class| self.all[class].is_library),
                None => {
                    (call.name().ends_with("All") || matches!(call.name(), "copyOf" | "join"))
                        && self.all.declaring(call.name()).is_empty()
                }
            }),
            // Through these, a caller can only remove.
            _ => {
                matches!(user.kind(), "return_statement" | "lambda_expression" | "method_reference")
                    && matches!(request.name, "values" | "keySet")
            }
        };
        let is_of_new =
            request.from.inside("arguments").next().is_some_and(|arg| arg.kind().ends_with("creation_expression"));
        if !is_used_up
            && !is_of_new
            && (request.from.kind() == "method_invocation" || user.kind() == "method_reference")
        {
            self.hand_out_rows(viewed);
            self.callback(
                Callee::Other(request.name),
                Some(viewed),
                std::slice::from_ref(view),
                Ty::Void,
                request.span,
            );
        }
    }

    /// Runs the user's override if the receiver has one, and otherwise the model.
    pub(super) fn call_library(
        &mut self,
        choice: Choice<'a, 'd>,
        request: &Request<'a>,
        args: Vec<Value<'a>>,
        bindings: Bindings<'a>,
    ) -> Value<'a> {
        let (method, span) = (choice.method, request.span);
        let receiver = request.receiver.clone().filter(|_| !method.is_static);
        let class = self.all.upper(&request.owner).class().filter(|_| method.is_virtual() && !request.is_direct);
        let is_hooked =
            |value: &Value<'a>| self.all.upper(&value.ty).class().is_some_and(|class| self.all.is_hooked(class));
        if self.expansion.is_none()
            && (class.is_some_and(|class| self.all.is_hooked(class)) || args.iter().any(is_hooked))
        {
            // It has no name, since it stands for any method of a user's subclass, and is not the call that is written.
            self.callback(Callee::Other(""), receiver.as_ref(), &args, Ty::Void, span);
        }
        let Some(own) = receiver.clone().filter(|_| class.is_some_and(|class| self.all.is_implemented(class, method)))
        else {
            return self.expand(choice, receiver, args, bindings, span);
        };
        let result = method.result.substituted(&bindings);
        let (model, end) = (self.label(), self.label());
        let own = self.retyped(own, &self.all.upper(&request.owner), span);
        self.require(Test::Answers(own.var, method.id), model, span);
        let value = self.emit_call(method.id, true, Some(&own), &args, result, span);
        self.jump(end, span);
        self.place(model);
        let modelled = self.expand(choice, receiver, args, bindings, span);
        if value.ty != Ty::Void {
            self.copy(value.var, modelled.var, span);
        }
        self.place(end);
        value
    }

    /// Whether a value of `ty` may be a collection that passes `Object`'s `method` on to the user's code.
    fn may_pass_on(&self, method: &MethodDecl<'a>, ty: &Ty<'a>) -> bool {
        let all = self.all;
        let may_be_collection = |class: ClassRef| {
            class == all.object || all.is_marker(class) || (all[class].is_library && all[class].name == "Iterable")
        };
        method.owner == all.object
            && all.is_overridden(all.object, method)
            && all.upper(ty).class().is_some_and(may_be_collection)
    }

    /// A collection passes `toString`, `hashCode` and `equals` on to its items, at any depth. A run does not follow that.
    fn on_items_within(&mut self, method: &MethodDecl<'a>, whole: &Value<'a>, args: &[Value<'a>], span: Span) {
        let (object, container) = (Ty::raw(self.all.object), self.all[self.all.container].id);
        let (start, deeper, end) = (self.label(), self.label(), self.label());
        self.place(start);
        let sides = [whole].into_iter().chain(args);
        let parts =
            sides.map(|it| self.produce(object.clone(), span, |to| Instr::Copy { to, from: it.var })).collect_vec();
        self.place(deeper);
        self.require(Test::Is(parts[0].var, container), end, span);
        self.check(Check::Stop, &[parts[0].var], span);
        let index = self.constant(0, Ty::INT, span).var;
        for part in &parts {
            let access = Access::Get { to: part.var, index };
            self.emit(Instr::Items { base: part.var, row: Row::Values, access }, span);
        }
        self.require(Test::Answers(parts[0].var, method.id), deeper, span);
        self.emit_call(method.id, true, Some(&parts[0]), &parts[1..], method.result.clone(), span);
        self.jump(start, span);
        self.place(end);
    }

    /// Where the library may do `row` through a user's override, a run ends, and a proof sees a call of unseen code.
    fn through_overrides(&mut self, row: &MethodDecl<'a>, subject: &Value<'a>, args: &[Value<'a>], span: Span) {
        let all = self.all;
        let Some(class) = all.upper(&subject.ty).class().filter(|_| via(row).next().is_some()) else { return };
        let classes =
            if row.is_constructor() && all[class].is_library { Vec::new() } else { all.overriding(class, row) };
        if classes.is_empty() {
            return;
        }
        let (overridden, end) = (self.label(), self.label());
        for &own in &classes {
            let next = self.label();
            self.branch(Test::Is(subject.var, all[own].id), overridden, next, span);
            self.place(next);
            self.hand_out(&Value { ty: Ty::raw(own), var: subject.var });
            // Unseen code is only taken to call the overrides of rows.
            let methods = via(row).flat_map(|name| all.methods_named(own, name));
            let unmodelled = methods.filter(|method| all.overridden(own, method).is_empty());
            self.unit.guessed.extend(unmodelled.map(|method| method.name.to_owned()));
        }
        self.jump(end, span);
        self.place(overridden);
        self.check(Check::Stop, &[subject.var], span);
        args.iter().filter(|arg| matches!(arg.ty, Ty::Closure(..))).for_each(|arg| self.hand_out(arg));
        self.callback(Callee::Other(""), Some(subject), args, Ty::Void, span);
        self.place(end);
    }

    fn expand(
        &mut self,
        choice: Choice<'a, 'd>,
        this: Option<Value<'a>>,
        mut args: Vec<Value<'a>>,
        bindings: Bindings<'a>,
        span: Span,
    ) -> Value<'a> {
        let (all, method) = (self.all, choice.method);
        if let Some(subject) = this.as_ref().or(args.first()) {
            self.through_overrides(method, subject, &args, span);
        }
        if let Some(this) = this.as_ref().filter(|this| self.may_pass_on(method, &this.ty)) {
            self.on_items_within(method, this, &args, span);
        }
        let is_opaque = |this: &Value<'a>| all.upper(&this.ty).class().is_some_and(|class| all.is_opaque(class));
        let is_replaced =
            method.owner == all.object && method.name != "getClass" && this.as_ref().is_some_and(is_opaque);
        let (result, (span, depth)) = (method.result.substituted(&bindings), self.expansion.unwrap_or((span, 0)));
        let body = method.node.get("body").filter(|_| depth < DEPTH);
        let behaviour = || behaviour::of_method(method, &all[method.owner]);
        if method.implicit.is_some() {
            return self.nothing();
        } else if is_replaced {
            return self.callback(
                Callee::Row(method.id, method.name, Behaviour::Stable),
                this.as_ref(),
                &args,
                result,
                span,
            );
        } else if method.node.is("native") {
            let args = this.iter().chain(&args).map(|arg| arg.var).collect_vec();
            return self.apply(
                Primitive::Named(format!("{}.{}", all[method.owner].name, method.name).into()),
                &args,
                result,
                span,
            );
        } else if method.is_abstract {
            let inspects = method.node.is("@Inspects") || (all.is_opaque(method.owner) && !method.node.is("@Stable"));
            args.iter().filter(|_| inspects).for_each(|arg| self.hand_out(arg));
            return self.callback(Callee::Row(method.id, method.name, behaviour()), this.as_ref(), &args, result, span);
        } else if body.is_none() {
            return self.foreign(Callee::Method(method.name, behaviour()), this.as_ref(), &args, result, span);
        }
        let several = choice.spreads.then(|| Binding::Several(args.split_off(method.params.len() - 1)));
        let mut typed = Vec::new();
        for (arg, param) in args.into_iter().zip(&method.params) {
            let param = param.substituted(&bindings);
            let keeps_type = arg.ty != Ty::Null
                && !matches!(param, Ty::Number(_))
                && (all.fit(&arg.ty, &param) != Fit::Maybe || all.erased(&param) == all.erased(&Ty::Unknown));
            typed.push(Binding::One(if keeps_type { arg } else { self.retyped(arg, &param, span) }));
        }
        let level = Level { id: all[method.owner].id, class: Some(method.owner), this, looks_outward: false };
        let caller = std::mem::replace(&mut self.scope, Scope { levels: vec![level], variables: Vec::new(), bindings });
        for (name, binding) in
            all.written_params(method).into_iter().filter_map(declared_name).zip(typed.into_iter().chain(several))
        {
            self.scope.bind(name.text(), binding);
        }
        let expansion = self.expansion.replace((span, depth + 1));
        let value = self.valued(false, result.clone(), |this| {
            body.into_iter().flat_map(Node::children).for_each(|each| this.statement(Some(each)))
        });
        (self.scope, self.expansion) = (caller, expansion);
        if matches!(result, Ty::Unknown | Ty::Above(_)) && value.ty != Ty::Null {
            value
        } else {
            self.retype(value.var, result)
        }
    }
}
