//! New objects and arrays, and the calls between constructors.

use cyclens_ir::{Access, Instr, Number, Operator, Primitive, Row, Span, Test, Type};

use super::calls::Request;
use super::outside::Callee;
use super::overloads::Argument;
use super::scope::outer_field;
use super::{Lowering, Value};
use crate::declare::types::Ty;
use crate::declare::{ClassRef, MethodDecl};
use crate::syntax::Node;

/// A longer table of plain literals is taken as unknown.
const LITERALS: usize = 200;

/// `clone()` is followed for this many classes that the object may have.
const CLONED: usize = 8;

impl<'a> Lowering<'a, '_> {
    pub(super) fn creation(&mut self, node: Node<'a>, wanted: &Ty<'a>) -> Value<'a> {
        let (all, written) = (self.all, node.get("type"));
        let span = node
            .of_kind("class_body")
            .next()
            .map_or(node.span(), |_| node.span().to(node.get("arguments").unwrap_or(node).span()));
        let outer = node
            .first()
            .filter(|first| first.span().start == node.span().start)
            .map(|first| self.expression(Some(first), &Ty::Unknown));
        let member =
            outer.as_ref().and_then(|outer| all.member_class(all.upper(&outer.ty).class()?, written?.words().next()?));
        let mut ty = member.map_or_else(|| self.ty(written), Ty::raw);
        if let (Ty::Class(class, args), Ty::Class(target, given)) = (&ty, wanted)
            && args.is_empty()
            && all[*class].node.inside("type_parameters").count() == given.len()
            && (class == target || all[*class].is_library)
        {
            ty = Ty::Class(*class, given.clone());
        }
        let args = self.arguments(node);
        self.construct(ty, all.declared_by(node), outer, args, node, span)
    }

    /// A new object of type `ty`, or of the `anonymous` class below it.
    pub(super) fn construct(
        &mut self,
        ty: Ty<'a>,
        anonymous: Option<ClassRef>,
        outer: Option<Value<'a>>,
        args: Vec<Argument<'a>>,
        from: Node<'a>,
        span: Span,
    ) -> Value<'a> {
        anonymous.into_iter().for_each(|class| self.local_class(class));
        let (name, is_direct) = (MethodDecl::CONSTRUCTOR, true);
        let Some(class) = anonymous.or(ty.class().filter(|&class| !self.all.is_opaque(class))) else {
            let value = self.call_one_of(
                &[],
                Request { owner: Ty::Foreign(""), receiver: None, is_direct, name, args, from, span },
            );
            return self.retype(value.var, ty);
        };
        let own = anonymous.map_or_else(|| ty.clone(), Ty::raw);
        let mut object = self.produce(own, span, |to| Instr::New { to, class: self.all[class].id });
        if self.all.has_own_rows(class) {
            self.hand_out_rows(&object);
        }
        self.surround(&object, class, outer, span);
        if !ty.class().is_some_and(|class| self.all[class].is_interface()) {
            let inferred = self.run_constructor(&object, ty.clone(), args, from, span);
            if anonymous.is_none() && inferred.class() == Some(class) {
                object.ty = inferred;
            }
        }
        if let Some(class) = anonymous {
            self.emit_call(self.initialiser_of(class), false, Some(&object), &[], Ty::Void, span);
        }
        object
    }

    /// Gives the type of the object, if the arguments tell more of it.
    fn run_constructor(
        &mut self,
        object: &Value<'a>,
        owner: Ty<'a>,
        args: Vec<Argument<'a>>,
        from: Node<'a>,
        span: Span,
    ) -> Ty<'a> {
        let methods = owner.class().map(|class| self.constructors(class, from)).unwrap_or_default();
        if methods.iter().all(|method| method.owner == self.all.object) && args.is_empty() && owner.class().is_some() {
            return Ty::Void;
        }
        let request = Request {
            owner,
            receiver: Some(object.clone()),
            is_direct: true,
            name: MethodDecl::CONSTRUCTOR,
            args,
            from,
            span,
        };
        self.call_one_of(&methods, request).ty
    }

    /// Sets the hidden fields of a new object, for its class and for those above it.
    fn surround(&mut self, object: &Value<'a>, class: ClassRef, mut outer: Option<Value<'a>>, span: Span) {
        let all = self.all;
        for each in std::iter::successors(Some(class), |&each| all.superclass(each)) {
            if let Some(surrounding) = self.surroundings.get(&each).cloned() {
                self.capture(object, all[each].id, &surrounding, span);
            } else if let Some(host) = all.host(each) {
                let given = outer
                    .clone()
                    .filter(|outer| all.upper(&outer.ty).class().is_some_and(|own| all.is_subclass(own, host)));
                // One that the code is inside of is meant only if the subclass is written there too.
                let is_near = each == class || outer.is_none();
                let found = given.or_else(|| self.enclosing_instance(host, span).filter(|_| is_near));
                let found = found.unwrap_or_else(|| self.unknown(span));
                self.store(object.var, outer_field(all[each].id), found.var, span);
                outer = Some(found);
            }
        }
    }

    /// The call that a constructor starts with. Gives whether it goes to the superclass.
    pub(super) fn chain_constructor(&mut self, class: ClassRef, explicit: Option<Node<'a>>, span: Span) -> bool {
        let (all, span) = (self.all, explicit.map_or(span, Node::span));
        let to_superclass = explicit.and_then(|call| call.get("constructor")).is_none_or(|word| word.kind() == "super");
        let this = self.instance(self.scope.depth(), span);
        let owner = if to_superclass { all.supertypes(class).first().cloned() } else { Some(this.ty.clone()) };
        if let Some((outer, superclass)) = explicit
            .and_then(|call| call.get("object"))
            .zip(all.superclass(class).filter(|&each| all.host(each).is_some()))
        {
            let outer = self.full_expression(Some(outer), &Ty::Unknown);
            self.store(this.var, outer_field(all[superclass].id), outer.var, span);
        }
        let unsteady = self.begin_expression(explicit, None);
        let args = explicit.map(|call| self.arguments(call)).unwrap_or_default();
        self.frame.unsteady = unsteady;
        if let Some(owner) = owner.filter(|_| !to_superclass || all[class].node.kind() != "enum_declaration") {
            self.run_constructor(&this, owner, args, explicit.unwrap_or(all[class].body), span);
        }
        to_superclass
    }

    pub(super) fn array(&mut self, node: Node<'a>, wanted: &Ty<'a>) -> Value<'a> {
        let span = node.span();
        if node.kind() == "array_initializer" {
            let ty = if matches!(wanted, Ty::Array(_)) { wanted.clone() } else { Ty::Unknown.in_arrays(1) };
            let is_literal = |part: Node| {
                part.kind().ends_with("_literal")
                    || matches!(
                        part.kind(),
                        "array_initializer" | "unary_expression" | "-" | "cast_expression" | "integral_type"
                    )
            };
            if node.descendants().nth(LITERALS).is_some()
                && self.all.is_plain(&ty)
                && node.descendants().all(is_literal)
            {
                return self.apply(Primitive::Named("a long table".into()), &[], ty, span);
            }
            let item = |item| {
                let value = self.expression(Some(item), &ty.item());
                self.converted(value, &ty.item(), span)
            };
            let items: Vec<_> = node.children().map(item).collect();
            return self.array_of(&items, ty, span);
        }
        let brackets = node
            .all("dimensions")
            .map(|each| if each.kind() == "dimensions" { each.text().matches('[').count() } else { 1 });
        let ty = self.ty(node.get("type")).in_arrays(brackets.sum());
        if let Some(items) = node.get("value") {
            return self.expression(Some(items), &ty);
        }
        let counts: Vec<_> =
            node.of_kind("dimensions_expr").map(|each| self.expression(each.children().last(), &Ty::INT)).collect();
        self.filled_array(ty, &counts, span)
    }

    pub(super) fn array_of(&mut self, items: &[Value<'a>], ty: Ty<'a>, span: Span) -> Value<'a> {
        let class = self.all.erased(&ty).class().unwrap_or(self.all[self.all.array].id);
        let array = self.produce(ty, span, |to| Instr::New { to, class });
        for (item, at) in items.iter().zip(0..) {
            let access = Access::Insert { index: self.constant(at, Ty::INT, span).var, value: item.var };
            self.emit(Instr::Items { base: array.var, row: Row::Values, access }, span);
        }
        array
    }

    pub(super) fn filled_array(&mut self, ty: Ty<'a>, counts: &[Value<'a>], span: Span) -> Value<'a> {
        let (array, Some((count, inner))) = (self.array_of(&[], ty.clone(), span), counts.split_first()) else {
            return self.unknown(span);
        };
        let value = self.zero(&ty.item(), span).var;
        self.emit(
            Instr::Items { base: array.var, row: Row::Values, access: Access::Fill { count: count.var, value } },
            span,
        );
        if !inner.is_empty() {
            self.for_each_index(&array, span, |this, index| {
                let value = super::nested(|| this.filled_array(ty.item(), inner, span)).var;
                this.emit(
                    Instr::Items { base: array.var, row: Row::Values, access: Access::Set { index, value } },
                    span,
                );
            });
        }
        array
    }

    /// From the last index down.
    pub(super) fn for_each_index(
        &mut self,
        base: &Value<'a>,
        span: Span,
        turn: impl FnOnce(&mut Self, cyclens_ir::Var),
    ) {
        let (index, again, end) =
            (self.items(base, Row::Values, Ty::INT, span, |to| Access::Count { to }).var, self.label(), self.label());
        self.place(again);
        self.require(Test::NonZero(index), end, span);
        let args = [index, self.constant(1, Ty::INT, span).var].into();
        self.emit(
            Instr::Apply { to: index, primitive: Primitive::Binary(Operator::Subtract, Number::Int), args },
            span,
        );
        turn(self, index);
        self.jump(again, span);
        self.place(end);
    }

    /// `Object.clone()`: a new object with the same fields, or a new array with the same items.
    pub(super) fn cloned(&mut self, request: &Request<'a>) -> Value<'a> {
        let (all, span) = (self.all, request.span);
        let Some(original) = request.receiver.clone() else { return self.unknown(span) };
        if let ty @ Ty::Array(_) = all.upper(&original.ty) {
            let count = self.items(&original, Row::Values, Ty::INT, span, |to| Access::Count { to });
            let copy = self.filled_array(ty, &[count], span);
            self.for_each_index(&original, span, |this, index| {
                let value = this.item(&original, Row::Values, index, span).var;
                this.emit(
                    Instr::Items { base: copy.var, row: Row::Values, access: Access::Set { index, value } },
                    span,
                );
            });
            return copy;
        }
        // In `super::clone` the receiver is held as an `Object`.
        let is_widened =
            request.is_direct && self.frame.body.local(original.var).ty == Type::Object(all[all.object].id);
        let original = match all.enclosing(request.from).filter(|_| is_widened) {
            Some(class) => self.retyped(original, &Ty::raw(class), span),
            None => original,
        };
        let own = self.frame.body.local(original.var).ty;
        let class = self
            .scope
            .classes()
            .map(|each| each.1)
            .chain(original.ty.class())
            .find(|&class| Type::Object(all[class].id) == own);
        let mut classes: Vec<_> =
            all.all().filter(|&each| class.is_some_and(|class| all.is_subclass(each, class))).collect();
        classes.sort_by_key(|&each| std::cmp::Reverse(all.ancestors(each).len()));
        let is_simple = |&each: &ClassRef| !all[each].is_local && !all.is_subclass(each, all.container);
        if classes.is_empty() || classes.len() > CLONED || !classes.iter().all(is_simple) {
            return self.foreign(Callee::Other("clone"), Some(&original), &[], Ty::raw(all.object), span);
        }
        self.valued(true, Ty::Unknown, |this| {
            for (nth, &class) in classes.iter().enumerate() {
                let next = this.label();
                if nth + 1 < classes.len() {
                    this.require(Test::Is(original.var, all[class].id), next, span);
                }
                let copy = this.shallow_copy(&original, class, span);
                this.give_value(Some(copy), span, true);
                this.place(next);
            }
        })
    }

    fn shallow_copy(&mut self, original: &Value<'a>, class: ClassRef, span: Span) -> Value<'a> {
        let (all, ty) = (self.all, Ty::raw(class));
        let (original, copy) = (
            self.retyped(original.clone(), &ty, span),
            self.produce(ty, span, |to| Instr::New { to, class: all[class].id }),
        );
        for &each in all.ancestors(class) {
            let declared =
                all.fields(each).iter().filter(|field| !field.is_static).map(|field| (field.id, field.ty.clone()));
            for (field, ty) in declared.chain(all.host(each).map(|host| (outer_field(all[each].id), Ty::raw(host)))) {
                let value = self.load(original.var, field, ty, span);
                self.store(copy.var, field, value.var, span);
            }
        }
        copy
    }
}
