//! Classes, their methods, and the code that initialises them.

use std::sync::Arc;

use cyclens_ir::{Class, Field, FieldKind, Instr, Method, MethodId, Number, Parameter, Role, Symbol};

use super::frame::Signature;
use super::scope::{Level, Surrounding};
use super::{Lowering, nested};
use crate::behaviour;
use crate::declare::types::Ty;
use crate::declare::{ClassRef, FieldDecl, Implicit, MethodDecl, declared_name};
use crate::desugar::launch;
use crate::syntax::Node;

impl<'a> Lowering<'a, '_> {
    /// The method of an anonymous class that runs its initialisers.
    pub(super) fn initialiser_of(&self, class: ClassRef) -> MethodId {
        MethodId::named(Some(self.all[class].id), MethodDecl::CONSTRUCTOR)
    }

    /// A local or anonymous class, at the place where it is declared.
    pub(super) fn local_class(&mut self, class: ClassRef) {
        let outer = self.scope.level_mut().this.is_some().then(|| self.scope.depth());
        self.surroundings.insert(class, Surrounding { variables: self.named_in(self.all[class].node), outer });
        self.class(class);
    }

    pub(super) fn class(&mut self, class: ClassRef) {
        let (all, decl) = (self.all, &self.all[class]);
        self.scope.levels.push(Level { id: decl.id, class: Some(class), this: None, looks_outward: false });
        if let Some(name) = decl.node.get("name").filter(|_| !decl.is_anonymous()) {
            self.mention(name, Symbol::Class(decl.id), None);
        }
        let mut fields: Vec<_> = all.fields(class).iter().filter_map(|field| self.field(field)).collect();
        all.methods(class).iter().for_each(|method| self.member_method(method));
        let initialiser = MethodId::named(Some(decl.id), "<clinit>");
        let has_initialiser = decl.parts().any(|part| self.initialises(part, true));
        if has_initialiser {
            self.initialiser(initialiser, class, true);
        }
        if decl.is_anonymous() {
            self.initialiser(self.initialiser_of(class), class, false);
        }
        for &inner in &decl.nested {
            // A local class in code that could not be read has not been met.
            if !all[inner].is_local || !self.unit.classes.contains_key(&all[inner].id) {
                nested(|| self.class(inner));
            }
        }
        let looks_outward = self.scope.levels.pop().is_some_and(|level| level.looks_outward);

        let surrounding = match self.surroundings.get_mut(&class) {
            Some(known) => {
                known.outer = known.outer.filter(|_| looks_outward || !decl.is_anonymous());
                known.clone()
            }
            None => Surrounding { variables: Vec::new(), outer: all.host(class).map(|_| self.scope.depth()) },
        };
        fields.extend(self.hidden_fields(decl.id, &surrounding));
        self.offer_inherited(class);
        let supertypes = all.supertypes(class).iter().map(|each| each.class().unwrap_or(all.foreign));
        let superclass = all.superclass(class).filter(|_| class != all.globals);
        let lowered = Class {
            name: decl.name.clone(),
            package: self.package.clone(),
            superclass: superclass.map(|each| all[each].id),
            interfaces: supertypes
                .filter(|&each| superclass.is_some_and(|own| own != each))
                .map(|each| all[each].id)
                .collect(),
            subclasses: Vec::new(),
            methods: all.methods(class).iter().map(|method| method.id).collect(),
            answers: all.answers(class),
            initialiser: has_initialiser.then_some(initialiser),
            nest: Some(all[all.nest(class)].id),
            is_abstract: decl.is_interface() || decl.node.is("abstract"),
            is_interface: decl.is_interface(),
            is_exposed: all.is_exposed(class),
            is_extensible: all.is_extensible(class),
            is_platform: decl.is_platform(),
            is_value: all.is_value(class),
            is_enum: decl.node.kind() == "enum_declaration",
            traits: self.traits(class),
            source_set: self.source_set,
            annotations: self.annotations(decl.node),
            fields,
        };
        self.unit.classes.insert(decl.id, lowered);
    }

    /// The marks in the table of models are none.
    fn annotations(&self, declaration: Node<'a>) -> Box<[Arc<str>]> {
        declaration.annotations().filter(|_| !self.all.file(declaration).is_library).map(Arc::from).collect()
    }

    /// Whether users of the sources know of `method`.
    fn is_seen(&self, method: &MethodDecl<'a>) -> bool {
        self.all[method.owner].is_library || self.all.is_exposed(method.owner)
    }

    fn offer_inherited(&mut self, class: ClassRef) {
        let all = self.all;
        let above = all.ancestors(class).iter().skip(1).filter(|_| all.supertypes(class).len() > 1);
        let inherited = above.flat_map(|&each| all.methods(each)).filter(|method| !self.is_seen(method));
        let offered = inherited.filter(|method| {
            method.node.is("public") && all.overridden(class, method).iter().any(|other| self.is_seen(other))
        });
        let offered: Vec<_> = offered.map(|method| method.id).collect();
        self.unit.offered.extend(offered);
    }

    /// Users may be given a value of this type, and so what it holds.
    fn publish(&mut self, ty: &Ty<'a>) {
        let interface = ty.class().map(|class| &self.all[class]).filter(|class| class.is_interface());
        self.unit.published.extend(interface.map(|class| class.id));
        self.publish_parts(ty);
    }

    fn publish_parts(&mut self, ty: &Ty<'a>) {
        match ty {
            Ty::Class(_, args) => args.iter().for_each(|arg| nested(|| self.publish(arg))),
            Ty::Array(inner) | Ty::Above(inner) => self.publish(inner),
            _ => {}
        }
    }

    /// Gives its id unless it is static.
    fn field(&mut self, field: &FieldDecl<'a>) -> Option<cyclens_ir::FieldId> {
        let (owner, is) = (&self.all[field.owner], |modifier| field.node.is(modifier));
        let kind = if is("@Hidden") && owner.is_library {
            FieldKind::Capture
        } else if owner.is_library {
            FieldKind::Library
        } else if (is("public") || is("protected")) && !is("final") {
            FieldKind::Open
        } else {
            FieldKind::Sealed
        };
        let is_constant = field.node.kind() == "enum_constant" || (owner.is_interface() && field.is_static);
        let lowered = Field::new(field.name.text(), owner.id, self.all.erased(&field.ty), kind);
        self.unit.fields.insert(
            field.id,
            Field {
                is_public: is("public") || is("protected"),
                is_static: field.is_static,
                is_volatile: is("volatile"),
                is_final: is("final") || is_constant || field.node.kind().ends_with("_parameter"),
                element: self.element(&field.ty),
                annotations: self.annotations(field.node),
                ..lowered
            },
        );
        if !owner.is_library && (is("public") || is("protected") || owner.is_interface()) {
            self.publish(&field.ty);
        }
        self.mention(field.name, Symbol::Field(field.id), None);
        self.source.fields.insert(field.id, field.name.span());
        (!field.is_static).then_some(field.id)
    }

    fn role(&self, method: &MethodDecl<'a>) -> Role {
        let is_public = |method: &MethodDecl<'a>| {
            let is_open =
                self.all[method.owner].is_interface() || method.node.is("public") || method.node.is("protected");
            is_open && !method.is_private
        };
        let is_main = method.is_static && launch::is_main(method.node);
        let is_seen = |other: &&MethodDecl<'a>| self.is_seen(other);
        if self.all[method.owner].is_library || (method.implicit.is_none() && method.node.get("body").is_none()) {
            Role::Abstract
        } else if is_main {
            Role::Root
        } else if is_public(method)
            && (is_seen(&method) || self.all.overridden(method.owner, method).iter().any(is_seen))
        {
            Role::Public
        } else if method.is_private {
            Role::Private
        } else {
            Role::Internal
        }
    }

    fn parameters(&self, method: &MethodDecl<'a>) -> Box<[Parameter]> {
        let written = self.all.written_params(method);
        let is_present = |at: usize| {
            let mut names = written.get(at).into_iter().flat_map(|param| param.annotations());
            names.any(|name| name.eq_ignore_ascii_case("NonNull") || name == "NotNull")
        };
        let parameter = |(at, ty): (usize, &Ty<'a>)| match self.element(ty) {
            Some(class) => Parameter::Items(class),
            None if self.all.number(ty) == Some(Number::Boolean) || ty.item() == Ty::BOOLEAN => Parameter::Flag,
            None if is_present(at) => Parameter::Present,
            None => Parameter::Other,
        };
        method.params.iter().enumerate().map(parameter).collect()
    }

    fn member_method(&mut self, method: &MethodDecl<'a>) {
        let (all, owner, role) = (self.all, &self.all[method.owner], self.role(method));
        let may_override = method.node.is("public") || method.node.is("protected") || method.node.is("@Override");
        let lowered = Method {
            name: match method.name {
                MethodDecl::CONSTRUCTOR => &owner.name,
                launch::LAUNCHER => "main",
                name => name,
            }
            .to_owned(),
            selector: method.selector,
            owner: Some(owner.id),
            is_constructor: method.is_constructor(),
            has_unseen_callers: role != Role::Abstract
                && ((method.is_virtual() && may_override && all.is_open(method.owner)) || all.is_hook(method)),
            behaviour: behaviour::of_method(method, owner),
            params: self.parameters(method),
            annotations: if method.implicit.is_none() { self.annotations(method.node) } else { Box::default() },
            role,
            ..Method::default()
        };
        if !method.is_static && method.params.is_empty() && !all.is_plain(&method.result) {
            self.getter(method.name);
        }
        if role == Role::Public {
            self.publish(&method.result);
            // What a user hands in may be filled, or called, with values of its type arguments.
            method.params.iter().for_each(|param| self.publish_parts(param));
        } else if role == Role::Abstract && !owner.is_library && self.is_seen(method) {
            method.params.iter().chain([&method.result]).for_each(|ty| self.publish(ty));
        }
        if role == Role::Abstract {
            let result = (method.result != Ty::Void).then(|| all.erased(&method.result));
            self.unit.methods.insert(method.id, Method { result, has_receiver: !method.is_static, ..lowered });
            return;
        }
        let name = method.node.get("name").unwrap_or(method.node);
        let names = all.written_params(method).into_iter().map(declared_name).chain(std::iter::repeat(None));
        let signature = Signature {
            id: method.id,
            method: lowered,
            name: name.span(),
            whole: if method.implicit.is_some() { name.span() } else { method.node.span() },
            receiver: (!method.is_static).then(|| (Some("this"), self.own_type(method.owner))),
            params: names.zip(method.params.iter().cloned()).collect(),
            result: method.result.clone(),
        };
        if method.implicit.is_none() {
            self.mention(name, Symbol::Method(method.id), None);
        }
        self.method(signature, |this, params| {
            if method.implicit.is_none() && method.node.is_broken() {
                this.emit(Instr::Unseen, name.span());
            }
            match method.implicit {
                None | Some(Implicit::Constructor) if method.is_constructor() => this.constructor(method, &params),
                Some(implicit) => this.implicit(method, implicit, &params),
                None => this.statement(method.node.get("body")),
            }
        });
    }

    fn constructor(&mut self, method: &MethodDecl<'a>, params: &[super::Value<'a>]) {
        let (class, body) = (method.owner, method.node.get("body").filter(|_| method.implicit.is_none()));
        let span = method.node.get("name").unwrap_or(method.node).span();
        let explicit = body.and_then(|body| body.of_kind("explicit_constructor_invocation").next());
        let statements = || body.into_iter().flat_map(Node::children);
        let is_early = |statement: &Node| explicit.is_some_and(|call| statement.index < call.index);
        self.scoped(|this| {
            statements().take_while(is_early).for_each(|each| this.statement(Some(each)));
            if this.chain_constructor(class, explicit, span) {
                this.initialise(class, false);
            }
            statements().skip_while(is_early).for_each(|each| this.statement(Some(each)));
        });
        if method.node.kind() != "constructor_declaration" {
            let components = self.all.fields(class).iter().filter(|field| !field.is_static);
            for (field, param) in components.zip(params) {
                let this = self.instance(self.scope.depth(), span);
                self.store(this.var, field.id, param.var, field.name.span());
            }
        }
    }

    /// Whether `part` of a class has code that runs for the class, or else for each object.
    fn initialises(&self, part: Node<'a>, of_class: bool) -> bool {
        match part.kind() {
            "static_initializer" | "enum_constant" => of_class,
            "block" => !of_class,
            "field_declaration" | "constant_declaration" => {
                let is_static = part.is("static") || part.kind() == "constant_declaration";
                is_static == of_class && part.all("declarator").any(|each| each.get("value").is_some())
            }
            _ => false,
        }
    }

    fn initialiser(&mut self, id: MethodId, class: ClassRef, of_class: bool) {
        let decl = &self.all[class];
        let name = decl.node.get("name").or(decl.node.get("type")).unwrap_or(decl.node).span();
        let method =
            Method { name: decl.name.clone(), owner: Some(decl.id), role: Role::Internal, ..Method::default() };
        let signature = Signature {
            method: Method { has_unseen_callers: of_class, ..method },
            receiver: (!of_class).then(|| (Some("this"), self.own_type(class))),
            params: Vec::new(),
            result: Ty::Void,
            whole: decl.body.span(),
            id,
            name,
        };
        self.method(signature, |this, _| this.initialise(class, of_class));
    }

    fn initialise(&mut self, class: ClassRef, of_class: bool) {
        // A constructor's parameters are not in scope here.
        let own = self.scope.variables.iter().position(|variable| variable.level == self.scope.depth());
        let params = self.scope.variables.split_off(own.unwrap_or(self.scope.variables.len()));
        let parts: Vec<_> = self.all[class].parts().filter(|&part| self.initialises(part, of_class)).collect();
        for (nth, part) in parts.into_iter().enumerate() {
            match part.kind() {
                "static_initializer" => self.statement(part.first()),
                "block" => self.statement(Some(part)),
                "enum_constant" => self.enum_constant(class, part, nth),
                _ => part.all("declarator").for_each(|declarator| self.initialise_field(class, declarator)),
            }
        }
        self.scope.variables.extend(params);
    }

    fn initialise_field(&mut self, class: ClassRef, declarator: Node<'a>) {
        let field = self.all.field(class, declarator.name(), declarator);
        let Some((field, code)) = field.zip(declarator.get("value")) else { return };
        let span = declarator.span();
        if declarator.is_broken() {
            self.emit(Instr::Unseen, span);
        }
        let value = self.full_expression(Some(code), &field.ty);
        let value = self.converted(value, &field.ty, span);
        let base = if field.is_static { self.globals() } else { self.instance(self.scope.depth(), span).var };
        self.store(base, field.id, value.var, span);
    }
}
