//! Lambdas and method references. Each is a class with one method.

use cyclens_ir::{Class, ClassId, Instr, Method, MethodId, Role, Span};
use itertools::Itertools;

use super::calls::Request;
use super::frame::Signature;
use super::outside::Callee;
use super::overloads::Argument;
use super::places::Named;
use super::scope::{Binding, Level, Surrounding};
use super::{Lowering, Value};
use crate::behaviour;
use crate::declare::types::{Fit, Ty};
use crate::declare::{MethodDecl, declared_name};
use crate::syntax::Node;

/// The name under which a method reference keeps its object.
const BOUND: &str = "this$bound";

/// `None` for a constructor.
fn referenced_name(node: Node<'_>) -> Option<Node<'_>> {
    let is_new = node.text().ends_with("new") && !node.children().skip(1).any(|word| word.kind() == "identifier");
    node.children().last().filter(|_| !is_new)
}

impl<'a, 'd> Lowering<'a, 'd> {
    pub(super) fn closure(&mut self, node: Node<'a>, wanted: &Ty<'a>) -> Value<'a> {
        let (all, interface) = (self.all, self.all.upper(wanted));
        let functions = interface.class().map(|class| all.functional(class)).unwrap_or_default();
        let typed = |ty: &Ty<'a>| match ty.substituted(&all.seen_as(&interface, functions[0].owner).unwrap_or_default())
        {
            Ty::Above(bound) => Ty::clone(&bound),
            ty => ty,
        };
        let params: Option<Vec<_>> = functions.first().map(|function| function.params.iter().map(typed).collect());
        let result = functions.first().map_or(Ty::Unknown, |function| typed(&function.result));
        let interface = if functions.is_empty() { Ty::Foreign("") } else { interface.clone() };
        self.scoped(|this| match node.kind() {
            "lambda_expression" => this.lambda(node, interface, params.unwrap_or_default(), result),
            _ => this.reference(node, interface, params, result),
        })
    }

    fn lambda(&mut self, node: Node<'a>, interface: Ty<'a>, types: Vec<Ty<'a>>, result: Ty<'a>) -> Value<'a> {
        let written = node
            .get("parameters")
            .into_iter()
            .flat_map(|all| (all.kind() == "identifier").then_some(all).into_iter().chain(all.children()));
        let param = |(at, param): (usize, Node<'a>)| {
            let is_typed = param.kind() == "spread_parameter" || param.get("type").is_some_and(|ty| ty.text() != "var");
            (
                declared_name(param),
                if is_typed { self.all.param_type(param) } else { types.get(at).cloned().unwrap_or(Ty::Unknown) },
            )
        };
        let (params, variables) = (written.enumerate().map(param).collect(), self.named_in(node));
        self.closure_class(node, interface, variables, (params, result), |this, _| match node.get("body") {
            Some(block) if block.kind() == "block" => this.statement(Some(block)),
            code => this.give(code, code.unwrap_or(node).span(), false),
        })
    }

    /// Where a method reference looks for its method, and the object if it has one.
    pub(super) fn referenced(&mut self, node: Node<'a>) -> (Ty<'a>, Option<Value<'a>>) {
        let Some(start) = node.first() else { return (Ty::Unknown, None) };
        match self.named(start) {
            Named::Path(_) if referenced_name(node).is_none() => (Ty::Foreign(""), None),
            named => {
                let receiver = self.receiver(&named, start.span());
                self.hidden_check();
                receiver
            }
        }
    }

    fn reference(
        &mut self,
        node: Node<'a>,
        interface: Ty<'a>,
        types: Option<Vec<Ty<'a>>>,
        result: Ty<'a>,
    ) -> Value<'a> {
        let (span, Some(start)) = (node.span(), node.first()) else { return self.unknown(node.span()) };
        let name = referenced_name(node);
        let (owner, object) = self.frame.targets.get(&node).cloned().unwrap_or_else(|| self.referenced(node));
        let methods = match (self.all.upper(&owner).class(), name) {
            (Some(class), Some(name)) => self.members(class, name.text(), node),
            (Some(class), None) => self.constructors(class, node),
            (None, _) => Vec::new(),
        };
        // Without an interface to go by, it may be called as any of the methods with its name.
        let takes_receiver = |method: &MethodDecl| object.is_none() && !method.is_static && !method.is_constructor();
        let shapes = match &types {
            Some(types) => vec![types.clone()],
            None => methods
                .iter()
                .map(|each| {
                    takes_receiver(each).then(|| owner.clone()).into_iter().chain(each.params.clone()).collect()
                })
                .collect(),
        };
        let mut variables = self.named_in(start);
        variables.retain(|_| name.is_none());
        if let Some(object) = object.clone() {
            variables.push(self.scope.variables.len());
            self.scope.bind(BOUND, Binding::One(object));
        }
        let mut closures = Vec::new();
        for types in shapes {
            let params = types.into_iter().map(|ty| (None, ty)).collect();
            closures.push(self.closure_class(
                node,
                interface.clone(),
                variables.clone(),
                (params, result.clone()),
                |this, params| {
                    let value = match name {
                        Some(name) => this.call_referenced(&owner, name, params, &methods, start.kind() == "super"),
                        None => this.create_referenced(owner.clone(), params, node),
                    };
                    this.give_value(Some(value), span, false);
                },
            ));
        }
        match closures.len() {
            1 => closures.remove(0),
            _ => {
                self.foreign(Callee::Other(name.map_or("new", Node::text)), object.as_ref(), &closures, interface, span)
            }
        }
    }

    fn call_referenced(
        &mut self,
        owner: &Ty<'a>,
        name: Node<'a>,
        params: Vec<Value<'a>>,
        methods: &[&'d MethodDecl<'a>],
        is_direct: bool,
    ) -> Value<'a> {
        let span = name.parent().unwrap_or(name).span();
        let bound =
            self.scope.variable(BOUND).filter(|&index| self.scope.variables[index].level + 1 == self.scope.depth());
        let args = params.iter().cloned().map(Argument::Value).collect_vec();
        let fit = |is_static: bool, args| {
            let methods = methods.iter().copied().filter(|method| method.is_static == is_static).collect_vec();
            self.choose(&methods, args).iter().map(|choice| choice.fit).max()
        };
        // The first argument may be the receiver. No valid code has two readings that are sure.
        let readings = match (bound, fit(true, &args)) {
            _ if bound.is_some() || params.is_empty() => &[false][..],
            (_, None) if self.all.fit(&params[0].ty, owner) != Fit::No => &[true],
            (_, Some(Fit::Maybe)) if fit(false, &args[1..]).is_some() => &[false, true],
            _ => &[false],
        };
        self.any_of(readings, span, |this, &is_on_first| {
            let receiver = match params.first().filter(|_| is_on_first).cloned() {
                Some(first) if this.all.fit(&first.ty, owner) == Fit::Yes => Some(first),
                Some(first) => Some(this.retyped(first, owner, span)),
                None => bound.map(|index| this.read_variable(index, span)),
            };
            let (owner, args) =
                (receiver.as_ref().map_or(owner, |receiver| &receiver.ty).clone(), args[is_on_first.into()..].to_vec());
            this.call(Request { owner, receiver, is_direct, name: name.text(), args, from: name, span })
        })
    }

    fn create_referenced(&mut self, ty: Ty<'a>, params: Vec<Value<'a>>, node: Node<'a>) -> Value<'a> {
        match ty {
            Ty::Array(_) => self.filled_array(ty, &params, node.span()),
            _ => self.construct(ty, None, None, params.into_iter().map(Argument::Value).collect(), node, node.span()),
        }
    }

    /// Declares the class, and makes its object.
    fn closure_class(
        &mut self,
        node: Node<'a>,
        interface: Ty<'a>,
        variables: Vec<usize>,
        (params, result): (Vec<(Option<Node<'a>>, Ty<'a>)>, Ty<'a>),
        write: impl FnOnce(&mut Self, Vec<Value<'a>>),
    ) -> Value<'a> {
        // A lambda in a row is put down to the call of that row.
        let (all, whole) = (self.all, self.expansion.map_or(node.span(), |expansion| expansion.0));
        self.frame.lambdas += 1;
        let class = ClassId::named(&format!("{:?}${}", self.method_id(), self.frame.lambdas));
        let (id, name) = (
            MethodId::named(Some(class), "lambda"),
            Span::new(
                whole.start,
                node.get("parameters").filter(|_| self.expansion.is_none()).map_or(whole, Node::span).end,
            ),
        );
        let functions = interface.class().map(|class| all.functional(class)).unwrap_or_default();
        let method = Method {
            name: functions.first().map_or("call", |function| function.name).to_owned(),
            owner: Some(class),
            role: Role::Internal,
            has_unseen_callers: functions.is_empty(),
            behaviour: functions.first().map(|each| behaviour::of_method(each, &all[each.owner])).unwrap_or_default(),
            ..Method::default()
        };
        let ty = |given| Ty::Closure(class, id, [interface.clone(), given].into());
        let receiver = Some((None, ty(Ty::Unknown)));
        self.scope.levels.push(Level { id: class, class: None, this: None, looks_outward: false });
        let given = self.method(Signature { id, method, name, whole, receiver, params, result }, write);
        let looks_outward = self.scope.levels.pop().is_some_and(|level| level.looks_outward);

        let surrounding = Surrounding { variables, outer: looks_outward.then(|| self.scope.depth()) };
        let nest = self.scope.classes().last().map(|(_, outermost)| &all[outermost]);
        let lowered = Class {
            name: "lambda".to_owned(),
            package: self.package.clone(),
            superclass: Some(all[all.object].id),
            interfaces: all.erased(&interface).class().into_iter().collect(),
            fields: self.hidden_fields(class, &surrounding),
            methods: vec![id],
            answers: functions.iter().map(|function| (function.selector, id)).collect(),
            nest: nest.map(|nest| nest.id),
            is_platform: nest.is_some_and(|nest| nest.is_platform()),
            source_set: self.source_set,
            ..Class::default()
        };
        self.unit.kept.extend(lowered.interfaces.iter().map(|&interface| (id, interface)));
        self.unit.classes.insert(class, lowered);
        let object = self.produce(ty(given), whole, |to| Instr::New { to, class });
        self.capture(&object, class, &surrounding, whole);
        object
    }
}
