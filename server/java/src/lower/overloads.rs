//! Which method a call means. Where an argument's type is not known, several may be meant.

use itertools::Itertools;

use super::{Lowering, Value};
use crate::declare::types::{Fit, Ty};
use crate::declare::{ClassRef, Implicit, MethodDecl};
use crate::syntax::Node;

#[derive(Clone)]
pub(super) enum Argument<'a> {
    Value(Value<'a>),
    /// A lambda, a method reference, or a choice among such. It is lowered once its type is known.
    Closure(Node<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Choice<'a, 'd> {
    pub method: &'d MethodDecl<'a>,
    /// Its last arguments are the items of an array.
    pub spreads: bool,
    pub fit: Fit,
}

impl<'a> Choice<'a, '_> {
    pub(super) fn param(&self, at: usize) -> Ty<'a> {
        let params = &self.method.params;
        if self.spreads && at + 1 >= params.len() { params[params.len() - 1].item() } else { params[at].clone() }
    }
}

impl<'a, 'd> Lowering<'a, 'd> {
    pub(super) fn arguments(&mut self, call: Node<'a>) -> Vec<Argument<'a>> {
        let argument = |node: Node<'a>| {
            if !gives_closure(node) {
                return Argument::Value(self.expression(Some(node), &Ty::Unknown));
            } else if node.kind() == "method_reference" {
                let target = self.referenced(node);
                self.frame.targets.insert(node, target);
            }
            Argument::Closure(node)
        };
        call.inside("arguments").map(argument).collect()
    }

    /// [`Self::visible`] for a call that must mean one of this class's, however its receiver's type was judged.
    pub(super) fn members(&self, class: ClassRef, name: &str, from: Node<'a>) -> Vec<&'d MethodDecl<'a>> {
        Some(self.visible(class, name, from)).filter(|methods| !methods.is_empty()).unwrap_or_else(|| {
            self.not_overridden(class, name, |method| {
                !method.is_private || self.all.may_call(method.owner, method, from)
            })
        })
    }

    /// The methods with this name that code at `from` can call on `class`, without the overridden ones.
    pub(super) fn visible(&self, class: ClassRef, name: &str, from: Node<'a>) -> Vec<&'d MethodDecl<'a>> {
        self.not_overridden(class, name, |method| self.all.may_call(class, method, from))
    }

    fn not_overridden(
        &self,
        class: ClassRef,
        name: &str,
        keep: impl Fn(&MethodDecl<'a>) -> bool,
    ) -> Vec<&'d MethodDecl<'a>> {
        let all = self.all;
        let methods = all.ancestors(class).iter().flat_map(|&each| all.methods_named(each, name));
        let methods = methods.filter(|method| keep(method)).collect_vec();
        if let Some(&own) = methods.iter().find(|method| method.is_private && all[method.owner].is_library) {
            return vec![own];
        }
        // Of two methods that neither class inherits from the other, the superclass's comes first and wins.
        let hides = |(first, method): (usize, &MethodDecl<'a>), (second, other): (usize, &MethodDecl<'a>)| {
            let is_nearer = all.is_subclass(method.owner, other.owner)
                || (first < second && !all.is_subclass(other.owner, method.owner));
            method.owner != other.owner
                && is_nearer
                && (method.selector == other.selector || all.overrides(class, method, other))
        };
        let numbered = || methods.iter().copied().enumerate();
        numbered().filter(|&other| !numbered().any(|method| hides(method, other))).map(|each| each.1).collect()
    }

    /// A model without constructors has those of its superclass.
    pub(super) fn constructors(&self, class: ClassRef, from: Node<'a>) -> Vec<&'d MethodDecl<'a>> {
        match (self.all.methods_named(class, MethodDecl::CONSTRUCTOR), self.all.superclass(class)) {
            ([only], Some(superclass))
                if self.all[class].is_library && only.implicit == Some(Implicit::Constructor) =>
            {
                self.constructors(superclass, from)
            }
            (own, _) => {
                let callable = own.iter().filter(|each| self.all.may_call(class, each, from)).collect_vec();
                if callable.is_empty() { own.iter().collect() } else { callable }
            }
        }
    }

    fn argument_fit(&self, argument: &Argument<'a>, param: &Ty<'a>) -> Fit {
        match (argument, self.all.upper(param)) {
            // Only among the models is a stream a collection.
            (Argument::Value(value), Ty::Class(class, _))
                if self.expansion.is_none()
                    && self.stream_class(&value.ty).is_some()
                    && matches!(&*self.all[class].name, "Collection" | "Iterable") =>
            {
                Fit::No
            }
            (Argument::Value(value), _) => self.all.fit(&value.ty, param),
            (Argument::Closure(_), _) if matches!(param, Ty::Variable(_)) => Fit::Maybe,
            (Argument::Closure(node), Ty::Class(class, _)) => {
                let written = node
                    .get("parameters")
                    .map(|params| if params.kind() == "identifier" { 1 } else { params.children().count() });
                let gives = node.get("body").filter(|body| body.kind() == "block").map(returns_value);
                let suits = |method: &&MethodDecl<'a>| {
                    written.is_none_or(|count| count == method.params.len())
                        && gives.is_none_or(|gives| gives == (method.result != Ty::Void) || !gives)
                };
                if self.all.functional(class).iter().any(suits) {
                    Fit::Yes
                } else if self.all.is_open(class) {
                    Fit::Maybe
                } else {
                    Fit::No
                }
            }
            (Argument::Closure(_), Ty::Foreign(_) | Ty::Unknown) => Fit::Maybe,
            (Argument::Closure(_), _) => Fit::No,
        }
    }

    /// Empty if none of `methods` suits the arguments.
    pub(super) fn choose(&self, methods: &[&'d MethodDecl<'a>], args: &[Argument<'a>]) -> Vec<Choice<'a, 'd>> {
        let suiting = |spreads: bool| {
            let counted = methods.iter().filter(move |method| match spreads {
                true => method.is_variadic && args.len() + 1 >= method.params.len(),
                false => args.len() == method.params.len(),
            });
            counted.map(move |&method| {
                let choice = Choice { method, spreads, fit: Fit::Yes };
                let fits = args.iter().enumerate().map(|(at, argument)| self.argument_fit(argument, &choice.param(at)));
                Choice { fit: fits.min().unwrap_or(Fit::Yes), ..choice }
            })
        };
        let (mut chosen, phases) = (Vec::new(), [(false, Fit::Maybe), (false, Fit::Boxed), (true, Fit::Boxed)]);
        for (spreads, least) in phases {
            chosen = suiting(spreads).filter(|choice| choice.fit >= least).collect_vec();
            if !chosen.is_empty() {
                break;
            }
        }
        let is_narrower = |a: &Choice<'a, 'd>, b: &Choice<'a, 'd>| {
            (0..args.len()).all(|at| self.all.fit(&a.param(at), &b.param(at)) == Fit::Yes)
        };
        // Only a method that suits for sure rules out a wider one.
        let is_sure = |choice: &Choice<'a, 'd>| {
            let agrees = |(at, argument): (usize, &Argument<'a>)| match argument {
                Argument::Value(value) => self.all.has_arguments_of(&value.ty, &choice.param(at)),
                Argument::Closure(_) => true,
            };
            choice.fit != Fit::Maybe
                && (self.all[choice.method.owner].is_library || args.iter().enumerate().all(agrees))
        };
        // If an argument suits both its own class and another, its own is the narrower.
        let is_closer = |a: &Choice<'a, 'd>, b: &Choice<'a, 'd>| {
            (0..args.len()).all(|at| {
                let own = if let Argument::Value(value) = &args[at] { value.ty.class() } else { None };
                let own = own.filter(|&class| !self.all[class].is_library);
                (own.is_some() && own == a.param(at).class()) || self.all.fit(&a.param(at), &b.param(at)) == Fit::Yes
            })
        };
        let beats = |a, b| is_closer(a, b) && !is_closer(b, a) && is_sure(a);
        let beaten = |b| chosen.iter().any(|a| beats(a, b));
        let mut best = chosen.iter().filter(|choice| !beaten(choice)).copied().collect_vec();
        if best.iter().all(|choice| self.all[choice.method.owner].is_library) {
            // The widest model covers what the others do.
            best.sort_by_key(|a| chosen.iter().filter(|b| is_narrower(a, b)).count());
            best.truncate(1);
        }
        best
    }
}

/// Whether `call` is like `Comparator.comparing(page -> page.title)`, which has its types only from where it is used.
pub(super) fn makes_comparator(call: Node) -> bool {
    let is_factory = call.name().starts_with("comparing") || matches!(call.name(), "naturalOrder" | "reverseOrder");
    is_factory && call.get("object").is_some_and(|class| class.text() == "Comparator")
}

/// Whether the value of `node` may be a lambda or a method reference that is written in it.
fn gives_closure(node: Node) -> bool {
    super::nested(|| match node.kind() {
        "lambda_expression" | "method_reference" => true,
        "method_invocation" => makes_comparator(node),
        "parenthesized_expression" | "expression_statement" | "yield_statement" => {
            node.first().is_some_and(gives_closure)
        }
        "ternary_expression" => node.children().skip(1).any(gives_closure),
        "switch_expression" => {
            let rules = node.inside("body").filter_map(|case| case.children().last());
            rules.chain(node.descendants().filter(|each| each.kind() == "yield_statement")).any(gives_closure)
        }
        _ => false,
    })
}

/// Whether the block of a lambda has a `return` with a value.
fn returns_value(code: Node) -> bool {
    match code.kind() {
        "return_statement" => code.first().is_some(),
        "lambda_expression" | "class_body" => false,
        _ => super::nested(|| code.children().any(returns_value)),
    }
}
