//! Calls whose receiver and arguments are evaluated.

use cyclens_ir::{Call, Instr, MethodId, Primitive, Span, Test, Var};
use itertools::Itertools;

use super::outside::Callee;
use super::overloads::{Argument, Choice};
use super::{Lowering, Value};
use crate::declare::types::{Bindings, Fit, Ty};
use crate::declare::{ClassRef, MethodDecl};
use crate::syntax::Node;
use crate::{behaviour, frameworks};

/// If more methods than this have the name that is called on an object of unknown class, none is followed.
const GUESSES: usize = 6;

/// A call whose receiver and arguments are evaluated.
#[derive(Clone)]
pub(super) struct Request<'a> {
    /// Where to look for the method.
    pub owner: Ty<'a>,
    pub receiver: Option<Value<'a>>,
    /// It is a call through `super`, or of a constructor.
    pub is_direct: bool,
    pub name: &'a str,
    pub args: Vec<Argument<'a>>,
    pub from: Node<'a>,
    pub span: Span,
}

impl<'a, 'd> Lowering<'a, 'd> {
    /// A call that the language makes by itself.
    pub(super) fn call_named(
        &mut self,
        receiver: Value<'a>,
        name: &'a str,
        args: Vec<Value<'a>>,
        from: Node<'a>,
        span: Span,
    ) -> Value<'a> {
        let (owner, args) = (receiver.ty.clone(), args.into_iter().map(Argument::Value).collect());
        self.call(Request { owner, receiver: Some(receiver), is_direct: false, name, args, from, span })
    }

    pub(super) fn call(&mut self, request: Request<'a>) -> Value<'a> {
        if let Some(value) = self.intrinsic(&request) {
            return value;
        }
        let class = match self.all.boxed(&self.all.upper(&request.owner)) {
            Ty::Class(class, _) => Some(class),
            Ty::Array(_) | Ty::Null => Some(self.all.object),
            _ => None,
        };
        let methods = class.map(|class| self.members(class, request.name, request.from)).unwrap_or_default();
        self.call_one_of(&methods, request)
    }

    pub(super) fn call_one_of(&mut self, methods: &[&'d MethodDecl<'a>], request: Request<'a>) -> Value<'a> {
        let mut choices = self.choose(methods, &request.args);
        let (class, span) = (self.all.upper(&request.owner).class(), request.span);
        let is_closed = class.is_some_and(|class| !self.all[class].is_library && !self.all.is_open(class));
        if choices.is_empty() && is_closed {
            // The call compiles, so one of the types was misjudged.
            let unknown = |argument: &Argument<'a>| match argument {
                Argument::Value(value) => Argument::Value(Value { ty: Ty::Unknown, var: value.var }),
                closure => closure.clone(),
            };
            choices = self.choose(methods, &request.args.iter().map(unknown).collect_vec());
        }
        choices.retain(|choice| choice.method.is_static || request.receiver.is_some());
        let may_be_unseen =
            class.is_some_and(|class| self.all.is_open(class)) && choices.iter().all(|choice| choice.fit == Fit::Maybe);
        if choices.is_empty() {
            return self.call_unresolved(request);
        }
        let may_be_unseen = may_be_unseen && (choices.len() > 1 || request.name != MethodDecl::CONSTRUCTOR);
        // A method without a body may run the user's own, and a function is the user's code.
        let is_row = |method: &MethodDecl| {
            self.all[method.owner].is_library && (method.is_static || !(method.is_abstract || method.is_functional))
        };
        let is_class = |argument: &Argument<'a>| matches!(argument, Argument::Value(value) if value.ty.class().is_some_and(|it| self.all[it].name == "Class"));
        if self.expansion.is_none()
            && !may_be_unseen
            && request.args.iter().any(is_class)
            && request.from.name() == request.name
            && choices.iter().all(|choice| is_row(choice.method))
        {
            self.unit.managed.modelled.insert(request.from.index);
        }
        let ways = choices.into_iter().map(Some).chain(may_be_unseen.then_some(None)).collect_vec();
        self.any_of(&ways, span, |this, way| match *way {
            Some(choice) => this.invoke(choice, &request),
            None => this.call_unresolved(request.clone()),
        })
    }

    /// The value that `take` gives for one of `ways`, where it is not known which.
    pub(super) fn any_of<T>(
        &mut self,
        ways: &[T],
        span: Span,
        mut take: impl FnMut(&mut Self, &T) -> Value<'a>,
    ) -> Value<'a> {
        if let [only] = ways {
            return take(self, only);
        }
        self.valued(true, Ty::Unknown, |this| {
            for (nth, way) in ways.iter().enumerate() {
                let next = this.label();
                if nth + 1 < ways.len() {
                    this.require(Test::Any, next, span);
                }
                let value = take(this, way);
                this.give_value(Some(value), span, true);
                this.place(next);
            }
        })
    }

    /// Lowers the closures among the arguments, and finds what the method's type variables stand for.
    fn instantiate(&mut self, choice: Choice<'a, 'd>, request: &Request<'a>) -> (Vec<Value<'a>>, Bindings<'a>) {
        let (all, method) = (self.all, choice.method);
        let mut bindings = all.seen_as(&request.owner, method.owner).unwrap_or_default();
        // A diamond leaves the variables of the class to the arguments.
        if method.is_constructor() && matches!(&request.owner, Ty::Class(_, args) if args.is_empty()) {
            bindings.clear();
        }
        let of_class = all[method.owner]
            .node
            .inside("type_parameters")
            .filter(|&each| bindings.iter().all(|known| known.0 != each));
        let (open, mut inferred) = (method.variables().chain(of_class).collect_vec(), Bindings::new());
        let name = if method.node.is("@Walks") { method.name.split('$').next() } else { Some(method.name) };
        let written = request.from.inside("type_arguments").filter(|_| Some(request.from.name()) == name);
        bindings.extend(method.variables().zip(written.map(|ty| self.ty(Some(ty)))));
        if let Some(wanted) = self.frame.results.get(&request.from).filter(|_| method.is_static) {
            all.infer(&method.result, wanted, &open, &mut inferred);
            for (_, ty) in &mut inferred {
                *ty = if let Ty::Above(bound) = ty { Ty::clone(bound) } else { ty.clone() };
            }
        }
        let so_far = |inferred: &Bindings<'a>| {
            let given = |variable| inferred.iter().find(|each| each.0 == variable).map(|each| &each.1);
            let open = open.iter().map(|&variable| (variable, all.or_bound(given(variable), variable)));
            bindings.iter().cloned().chain(open).collect_vec()
        };
        let mut values = vec![None; request.args.len()];
        for (at, argument) in
            request.args.iter().enumerate().sorted_by_key(|each| matches!(each.1, Argument::Closure(_)))
        {
            let param = choice.param(at);
            let value = match argument {
                Argument::Value(value) => value.clone(),
                Argument::Closure(node) => self.expression(Some(*node), &param.substituted(&so_far(&inferred))),
            };
            // A lambda that a model is given to call goes no further, unlike one that it takes as an item.
            if let (Argument::Closure(_), Ty::Closure(_, id, _), Ty::Class(..)) = (argument, &value.ty, &param)
                && all[method.owner].is_library
                && param.class() != Some(all.object)
            {
                self.unit.kept.pop_if(|kept| kept.0 == *id);
            }
            match (&value.ty, param.class().and_then(|class| all.functional(class).first().copied())) {
                (Ty::Closure(_, _, parts), Some(function)) => {
                    let result = function.result.substituted(&all.seen_as(&param, function.owner).unwrap_or_default());
                    all.infer(&result, &parts[1], &open, &mut inferred);
                }
                _ => all.infer(&param, &value.ty, &open, &mut inferred),
            }
            values[at] = Some(self.converted(value, &param.substituted(&so_far(&inferred)), request.span));
        }
        (values.into_iter().flatten().collect(), so_far(&inferred))
    }

    fn invoke(&mut self, choice: Choice<'a, 'd>, request: &Request<'a>) -> Value<'a> {
        let (method, span) = (choice.method, request.span);
        let (mut args, bindings) = self.instantiate(choice, request);
        let receiver = request.receiver.clone().filter(|_| !method.is_static);
        let result = method.result.substituted(&bindings);
        if let Some(Ty::Closure(_, body, parts)) =
            receiver.as_ref().map(|receiver| &receiver.ty).filter(|_| method.is_functional)
        {
            let result = if matches!(result, Ty::Unknown | Ty::Above(_)) && parts[1] != Ty::Void {
                parts[1].clone()
            } else {
                result
            };
            return self.emit_call(*body, false, receiver.as_ref(), &args, result, span);
        } else if method.name == "clone" && method.owner == self.all.object {
            return self.cloned(request);
        } else if let Some(behaviour) = frameworks::intercepted(self.all, method) {
            return self.foreign(Callee::Method(method.name, behaviour), receiver.as_ref(), &args, result, span);
        } else if self.all[method.owner].is_library {
            let viewed = method.node.is("@View").then(|| receiver.or(args.first().cloned())).flatten();
            let value = self.call_as_made(method, request, &args, |this| {
                this.call_library(choice, request, args.clone(), bindings)
            });
            viewed.filter(|_| !choice.spreads).into_iter().for_each(|viewed| self.view(&value, &viewed, request));
            return value;
        }
        if choice.spreads {
            let (items, ty) = (args.split_off(method.params.len() - 1), choice.param(method.params.len() - 1));
            args.push(self.array_of(&items, ty.substituted(&bindings).in_arrays(1), span));
        }
        if method.node.is("native") && method.implicit.is_none() {
            args.iter().for_each(|arg| self.hand_out(arg));
        }
        let owner = self.all.upper(&request.owner);
        let receiver = receiver.map(|receiver| {
            if request.is_direct { receiver } else { self.retyped(receiver, &self.all.boxed(&owner), span) }
        });
        let mut value = self.emit_call(
            method.id,
            method.is_virtual() && !request.is_direct,
            receiver.as_ref(),
            &args,
            result,
            span,
        );
        if let Some(Value { ty: Ty::Class(class, _), .. }) = receiver.filter(|_| method.is_constructor()) {
            let args =
                self.all[class].node.inside("type_parameters").map(|each| Ty::Variable(each).substituted(&bindings));
            value.ty = Ty::Class(class, args.collect());
        }
        value
    }

    pub(super) fn emit_call(
        &mut self,
        callee: MethodId,
        dispatched: bool,
        receiver: Option<&Value<'a>>,
        args: &[Value<'a>],
        ty: Ty<'a>,
        span: Span,
    ) -> Value<'a> {
        let args: Vec<Var> = receiver.into_iter().chain(args).map(|arg| arg.var).chain([self.globals()]).collect();
        if ty == Ty::Void {
            self.emit(Instr::Call(Call { result: None, callee, dispatched, args }), span);
            return self.nothing();
        }
        self.produce(ty, span, |to| Instr::Call(Call { result: Some(to), callee, dispatched, args }))
    }

    /// The value of a call without a result.
    pub(super) fn nothing(&mut self) -> Value<'a> {
        self.temporary(Ty::Void)
    }

    /// No declaration is known. If not even the receiver's class is, any source method of that name may run.
    fn call_unresolved(&mut self, request: Request<'a>) -> Value<'a> {
        let (all, span, owner) = (self.all, request.span, self.all.upper(&request.owner));
        let is_unknown = match owner {
            Ty::Class(class, _) => {
                class == all.object || matches!(request.owner, Ty::Variable(_)) || all[class].is_anonymous()
            }
            _ => owner == Ty::Unknown,
        };
        let is_candidate = |method: &&MethodDecl<'a>| {
            let is_counted = method.params.len() == request.args.len() || method.is_variadic;
            // One that overrides a method of the library is called back if its object was handed out.
            is_counted && !method.is_static && all.overridden(method.owner, method).is_empty()
        };
        // The receiver may have a second type, or be of a class that adds to a model.
        let may_be = |other: ClassRef| {
            let class = owner.class().filter(|&class| !all[class].is_plain);
            is_unknown || class.is_some_and(|class| all.is_subclass(other, class) || all.may_join(class, other))
        };
        let is_of_object = all
            .methods_named(all.object, request.name)
            .iter()
            .any(|each| each.params.is_empty() == request.args.is_empty());
        let is_guessed = request.receiver.is_some() && !is_of_object && !request.is_direct;
        let classes = all.declaring(request.name).iter().filter(|&&class| is_guessed && may_be(class));
        let mut classes = classes
            .filter(|&&class| all.methods_named(class, request.name).iter().any(|each| is_candidate(&each)))
            .take(GUESSES + 1)
            .collect_vec();
        if classes.len() > GUESSES {
            self.unit.guessed.insert(request.name.to_owned());
            classes.clear();
        }
        let (result, end) = (self.temporary(Ty::Unknown), self.label());
        for (&class, receiver) in classes.iter().copied().cartesian_product(&request.receiver) {
            let methods = self.visible(class, request.name, request.from);
            let choices = self.choose(&methods, &request.args);
            if !choices.is_empty() {
                let (next, request) = (self.label(), Request { owner: Ty::raw(class), ..request.clone() });
                self.require(Test::Is(receiver.var, all[class].id), next, span);
                let value = self.any_of(&choices, span, |this, &choice| this.invoke(choice, &request));
                self.copy(result.var, value.var, span);
                self.jump(end, span);
                self.place(next);
            }
        }
        let args = request.args.iter().map(|argument| match argument {
            Argument::Value(value) => value.clone(),
            Argument::Closure(node) => self.expression(Some(*node), &Ty::Unknown),
        });
        let args = args.collect_vec();
        let value =
            match owner.class().filter(|&class| all[class].is_plain && args.iter().all(|arg| all.is_plain(&arg.ty))) {
                Some(class) => {
                    let args = request.receiver.iter().chain(&args).map(|arg| arg.var).collect_vec();
                    self.apply(
                        Primitive::Named(format!("{}.{}", all[class].name, request.name).into()),
                        &args,
                        Ty::Unknown,
                        span,
                    )
                }
                None => {
                    if is_unknown {
                        args.iter().for_each(|arg| self.share_rows(&arg.ty.clone().in_arrays(1)));
                    }
                    let (receiver, class) = (request.receiver.as_ref(), owner.class().map(|class| &all[class]));
                    let callee = match request.name {
                        MethodDecl::CONSTRUCTOR => Callee::Other("new"),
                        name => Callee::Method(
                            frameworks::callee_name(request.from, name),
                            behaviour::of_call(name, receiver.is_some(), args.len(), class),
                        ),
                    };
                    self.foreign(callee, receiver, &args, Ty::Unknown, span)
                }
            };
        if classes.is_empty() {
            return value;
        }
        self.copy(result.var, value.var, span);
        self.place(end);
        result
    }
}
