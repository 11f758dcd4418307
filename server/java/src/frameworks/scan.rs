//! Finds what one file hands to frameworks: by annotations, by class literals and by type tokens.

use std::sync::Arc;

use cyclens_ir::Place;

use super::marks::Mark;
use super::reach::holds_data;
use super::reflection::written_object;
use super::serialisers::{JACKSON, is_customising};
use super::{Managed, callee_name, named_types};
use crate::annotations::Annotation;
use crate::declare::types::Ty;
use crate::declare::{ClassRef, Declarations, MethodDecl};
use crate::syntax::Node;

/// Calls that make objects from data, of a class that they are told or that their result is cast to.
pub(super) const BINDERS: &str = "readValue readValues readerFor treeToValue convertValue fromJson fromXML parseObject parseArray \
    toBean unmarshal deserialize loadAs readObject readUnshared getForObject getForEntity postForObject postForEntity \
    bodyToMono bodyToFlux readEntity";

/// The methods by which a serialisable class takes part in its serialisation.
const STREAM_HOOKS: [&str; 7] =
    ["readObject", "readObjectNoData", "readResolve", "writeObject", "writeReplace", "readExternal", "writeExternal"];

/// Whether the arguments of a method with this annotation, or one that has it itself, come from a request or a message.
fn takes_messages(name: &str) -> bool {
    name.ends_with("Mapping")
        || (name.ends_with("Listener") && !name.ends_with("EventListener"))
        || matches!(name, "RequestBody" | "ModelAttribute" | "Payload" | "BeanParam" | "MappingTarget")
        || matches!(name, "POST" | "PUT" | "PATCH" | "DELETE" | "GET" | "RabbitHandler" | "KafkaHandler")
}

/// The type that a cast, an `instanceof` or a pattern asks for.
fn tested_type(node: Node<'_>) -> Option<Node<'_>> {
    match node.kind() {
        "cast_expression" => node.get("type"),
        "instanceof_expression" => node.get("right"),
        "type_pattern" => node.first(),
        _ => None,
    }
}

pub(super) struct Scan<'a, 'd> {
    pub all: &'d Declarations<'a>,
    pub found: Managed,
}

impl<'a> Scan<'a, '_> {
    /// The annotations on a `declaration` that mean something, each by its name.
    fn marks(&self, declaration: Node<'a>) -> Vec<(Mark, Arc<str>)> {
        let marks = Annotation::on(declaration).map(|each| (Mark::of(self.all, each), each));
        marks
            .filter(|each| each.0 != Mark::Inert)
            .map(|(mark, each)| (mark, format!("@{}", each.simple_name()).into()))
            .collect()
    }

    pub(super) fn class(&mut self, class: ClassRef) {
        let (all, decl) = (self.all, &self.all[class]);
        let marks = self.marks(decl.node);
        let mut names = decl.node.annotations().chain(decl.parts().flat_map(Node::annotations));
        self.found.marked.extend(names.any(|name| name.starts_with("Json") && name != "JsonAdapter").then_some(class));
        let strongest = marks.iter().rev().max_by_key(|mark| mark.0);
        match strongest {
            Some((Mark::Data, by)) => self.found.made.add(self.all, &Ty::raw(class), by),
            // Other code may do with its members what its own code may.
            Some((Mark::Unknown, by)) => {
                let fields = all.fields(class).iter().filter(|field| holds_data(field) && !field.node.is("final"));
                self.found.filled.extend(fields.map(|field| (field.id, by.clone())));
                self.found
                    .call(all.methods(class).iter().filter(|method| !method.is_private || method.is_constructor()));
            }
            Some(_) => self.found.call(all.methods_named(class, MethodDecl::CONSTRUCTOR)),
            None => {}
        }
        for field in all.fields(class) {
            for (mark, by) in self.marks(field.node) {
                self.found.made.classes.extend((mark == Mark::Data).then(|| (class, by.clone())));
                self.found.filled.push((field.id, by));
            }
        }
        for method in all.methods(class).iter().filter(|method| method.implicit.is_none()) {
            self.method(method, strongest.map(|mark| &mark.1));
            self.reflection(method, strongest.is_some());
        }
        // `interface Users extends JpaRepository<User, Long>`, or `new TypeReference<List<User>>() {}`.
        if decl.is_interface() || (decl.is_anonymous() && decl.parts().next().is_none()) {
            let lists = decl.node.of_kind("extends_interfaces").flat_map(Node::children).flat_map(Node::children);
            for written in lists.chain(decl.node.get("type")).filter(|&each| all.resolve(each).class().is_none()) {
                let by = written.words().next().unwrap_or_default().into();
                let data = if decl.is_interface() { &mut self.found.suspected } else { &mut self.found.made };
                data.add_written(all, written.of_kind("type_arguments").next(), &by);
            }
        }
    }

    fn reflection(&mut self, method: &MethodDecl<'a>, is_component: bool) {
        let (all, Some(object)) = (self.all, written_object(method.node)) else { return };
        let mut params = all.written_params(method).into_iter().zip(&method.params);
        let class = match params.find(|param| param.0.name() == object.text()) {
            Some((_, ty)) => all.upper(ty).class().filter(|&class| class != all.object),
            None => (object.kind() == "this").then_some(method.owner),
        };
        match class {
            Some(class) => self.found.reflected.push((class, method.name.into())),
            None => self.found.reflecting.push((method.id, is_component)),
        }
    }

    fn method(&mut self, method: &MethodDecl<'a>, of_class: Option<&Arc<str>>) {
        let (all, marks) = (self.all, self.marks(method.node));
        let mut is_called = !marks.is_empty() || STREAM_HOOKS.contains(&method.name);
        for (param, ty) in all.written_params(method).into_iter().zip(&method.params) {
            let own = self.marks(param);
            is_called |= !own.is_empty();
            for (_, by) in own.iter().chain(&marks) {
                match &by[1..] {
                    // Guice and CDI break a cycle of constructors with a proxy, and Spring does if it is asked to.
                    "Lazy" | "Inject" => self
                        .found
                        .proxied
                        .extend(ty.class().filter(|&class| !all[class].is_library).map(|class| (class, by.clone()))),
                    name if takes_messages(name) => self.found.made.add_written(all, param.get("type"), by),
                    _ => {}
                }
            }
        }
        self.found.call(is_called.then_some(method));
        let has = |names: &[&str]| {
            all[method.owner].node.annotations().chain(method.node.annotations()).any(|name| names.contains(&name))
        };
        let is_endpoint =
            marks.iter().any(|mark| takes_messages(&mark.1[1..])) && has(&["RestController", "ResponseBody", "Path"]);
        let results = named_types(all, method.node.get("type").filter(|_| is_endpoint && !method.is_abstract));
        let place = Place { method: method.id, pc: 0 };
        self.found.serialised.extend(results.iter().filter_map(Ty::class).map(|class| (place, JACKSON, class)));
        // A proxy or generated code implements a method without a body, as for a client or a mapper.
        let of_result = marks.first().map(|mark| &mark.1).or(of_class).filter(|_| method.is_abstract);
        if let Some(by) = of_result.or(marks.iter().find(|mark| mark.0 == Mark::Data).map(|mark| &mark.1)) {
            self.found.made.add_written(all, method.node.get("type"), by);
        }
    }

    pub(super) fn code(&mut self, node: Node<'a>) {
        let is_binder = |call: Node| BINDERS.split(' ').any(|name| name == call.name());
        match node.kind() {
            "formal_parameter" if node.get("type").is_some_and(|ty| ty.words().next() == Some("Class")) => {
                self.class_parameter(node)
            }
            "class_literal" => self.class_literal(node),
            "method_invocation" if is_customising(node.name()) => {
                let first = node.inside("arguments").next().filter(|first| first.kind() == "class_literal");
                let class = first.and_then(Node::first).map(|ty| self.all.resolve(ty).class());
                let is_for_all = class.is_none() && !matches!(node.name(), "addMixIn" | "addSerializer");
                self.found.customised.extend(class.filter(Option::is_some).or(is_for_all.then_some(None)));
            }
            "method_invocation" if node.name().len() > 5 && is_binder(node) => {
                let target = node.parent().and_then(|user| match user.kind() {
                    "variable_declarator" => {
                        user.parent()?.get("type").filter(|_| self.all.declaring(node.name()).is_empty())
                    }
                    _ => user.get("type").filter(|_| user.kind() == "cast_expression"),
                });
                let (all, by) = (self.all, node.name().into());
                self.found.made.add_written(all, target.or(node.get("type_arguments")), &by);
                if target.is_none_or(|ty| matches!(ty.text(), "Object" | "var")) && self.reads_stream(node) {
                    let method = node.ancestors().find(|each| each.kind() == "method_declaration");
                    for test in method.into_iter().flat_map(Node::descendants) {
                        self.found.made.add_written(all, tested_type(test), &by);
                    }
                }
            }
            _ => {}
        }
    }

    /// Whether `call` gives an object of any class from a stream, and is no method of the sources.
    fn reads_stream(&self, call: Node<'a>) -> bool {
        let mut own =
            self.all.declaring(call.name()).iter().flat_map(|&each| self.all.methods_named(each, call.name()));
        matches!(call.name(), "readObject" | "deserialize") && own.all(|method| method.is_private)
    }

    /// A constructor may keep its class in a field of the same name, for any method to use.
    fn class_parameter(&mut self, param: Node<'a>) {
        let Some(method) = param.ancestors().nth(1) else { return };
        let scope = method.parent().filter(|_| method.kind() == "constructor_declaration").unwrap_or(method);
        let uses = scope
            .descendants()
            .filter(|node| node.role() != "name" && node.kind() == "identifier" && node.text() == param.name());
        let lists = uses.filter_map(|word| word.ancestors().take(2).find(|each| each.kind() == "argument_list"));
        let callees = lists.filter_map(|list| Some(self.callee(list.parent()?)?.to_owned())).collect::<Vec<_>>();
        self.found.relays.extend(callees.into_iter().map(|callee| (method.name().to_owned(), callee)));
    }

    /// The name of the method that `call` calls, or of the class whose constructor it does, unless that is a model.
    fn callee(&self, call: Node<'a>) -> Option<&'a str> {
        let class = match call.get("constructor") {
            Some(word) if word.kind() == "super" => {
                self.all.enclosing(call).and_then(|own| self.all[own].node.get("superclass"))
            }
            Some(_) => self.all.enclosing(call).and_then(|own| self.all[own].node.get("name")),
            None => call.get("type"),
        };
        let name = class.and_then(|class| class.words().next()).unwrap_or(callee_name(call, call.name()));
        (!self.found.modelled.contains(&call.index)).then_some(name)
    }

    fn class_literal(&mut self, literal: Node<'a>) {
        let (all, Some(user)) = (self.all, literal.parent()) else { return };
        let ty = literal.first().map_or(Ty::Unknown, |ty| all.resolve(ty));
        if let Some(annotation) = literal.ancestors().take(4).find_map(Annotation::new) {
            // As in `@JsonDeserialize(using = …)` or `@EntityListeners(…)`.
            if let Some(class) = ty.class().filter(|_| Mark::of(all, annotation) != Mark::Inert) {
                self.found.call(all.methods(class).iter().filter(|method| !method.is_private));
            }
            return;
        }
        let callee = user
            .parent()
            .filter(|_| user.kind() == "argument_list")
            .and_then(|call| self.callee(call))
            .map(str::to_owned);
        self.found.passed.extend(ty.class().or(ty.item().class()).zip(callee));
    }
}
