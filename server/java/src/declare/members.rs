//! Fields and methods, with those that the compiler would add.

use cyclens_ir::{FieldId, MethodId, Selector};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::types::Ty;
use super::{ClassRef, Declarations};
use crate::desugar::lombok;
use crate::syntax::{Node, declared_name};

pub(crate) struct FieldDecl<'a> {
    pub id: FieldId,
    pub name: Node<'a>,
    pub owner: ClassRef,
    pub ty: Ty<'a>,
    /// The declaration, which has the modifiers.
    pub node: Node<'a>,
    pub is_static: bool,
}

/// A method without code of its own in the text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Implicit {
    Constructor,
    /// Of a record's component.
    Accessor,
    /// A record's `toString`, `hashCode` or `equals`.
    OverComponents,
    /// An enum's `values`.
    Constants,
    /// An enum's `valueOf`.
    Lookup,
    /// It calls the same method on the object in the field with this index, as Lombok's `@Delegate` asks.
    Delegate(usize),
}

pub(crate) struct MethodDecl<'a> {
    pub id: MethodId,
    /// [`Self::CONSTRUCTOR`] for a constructor.
    pub name: &'a str,
    pub selector: Selector,
    pub owner: ClassRef,
    /// Its declaration or, if it is implicit, that of its class.
    pub node: Node<'a>,
    pub implicit: Option<Implicit>,
    pub params: Vec<Ty<'a>>,
    pub result: Ty<'a>,
    pub is_variadic: bool,
    pub is_static: bool,
    pub is_private: bool,
    /// Only its own package can call or override it.
    pub is_packaged: bool,
    pub is_abstract: bool,
    /// A lambda may implement it.
    pub is_functional: bool,
}

impl<'a> MethodDecl<'a> {
    pub(crate) const CONSTRUCTOR: &'static str = "<init>";

    pub(crate) fn is_constructor(&self) -> bool {
        self.name == Self::CONSTRUCTOR
    }

    pub(crate) fn is_virtual(&self) -> bool {
        !(self.is_static || self.is_private || self.is_constructor())
    }

    /// Its own type variables.
    pub(crate) fn variables(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let is_written = self.implicit.is_none();
        self.node.inside("type_parameters").filter(move |_| is_written)
    }
}

#[derive(Default)]
pub(super) struct Members<'a> {
    fields: Vec<FieldDecl<'a>>,
    /// Sorted by name.
    methods: Vec<MethodDecl<'a>>,
}

impl<'a> Declarations<'a> {
    fn members(&self, class: ClassRef) -> &Members<'a> {
        self[class].members.get_or_init(|| {
            let fields = self.declare_fields(class);
            let mut methods = self.declare_methods(class, &fields);
            methods.sort_by_key(|method| method.name);
            Members { fields, methods }
        })
    }

    /// Its own.
    pub(crate) fn fields(&self, class: ClassRef) -> &[FieldDecl<'a>] {
        &self.members(class).fields
    }

    /// Its own.
    pub(crate) fn methods(&self, class: ClassRef) -> &[MethodDecl<'a>] {
        &self.members(class).methods
    }

    /// Its own.
    pub(crate) fn methods_named(&self, class: ClassRef, name: &str) -> &[MethodDecl<'a>] {
        let methods = self.methods(class);
        let rest = &methods[methods.partition_point(|method| method.name < name)..];
        &rest[..rest.partition_point(|method| method.name == name)]
    }

    /// The source classes that have a field or a method of their own with this name.
    pub(crate) fn declaring(&self, name: &str) -> &[ClassRef] {
        let index = self.by_member.get_or_init(|| {
            let mut index = FxHashMap::<_, Vec<_>>::default();
            for class in self.all().filter(|&class| !self[class].is_library) {
                let fields = self.fields(class).iter().map(|field| field.name.text());
                for name in fields.chain(self.methods(class).iter().map(|method| method.name)).unique() {
                    index.entry(name).or_default().push(class);
                }
            }
            index
        });
        index.get(name).map_or(&[], Vec::as_slice)
    }

    /// The fields of objects that the text at `from` may mean by `name`, if the object's class is not known.
    pub(crate) fn fields_named(&self, name: &str, from: Node<'a>) -> impl Iterator<Item = &FieldDecl<'a>> {
        let fields = self.declaring(name).iter().filter_map(move |&class| self.field(class, name, from));
        let fields = fields.filter(|field| !field.is_static).unique_by(|field| field.id);
        fields.filter(move |field| {
            field.node.is("public")
                || field.node.is("protected")
                || self[field.owner].package == self.file(from).package
        })
    }

    /// The parameters as written. A record's components are those of its canonical constructor.
    pub(crate) fn written_params(&self, method: &MethodDecl<'a>) -> Vec<Node<'a>> {
        let holder = match (method.implicit, method.node.kind()) {
            (Some(Implicit::Constructor), _) | (_, "compact_constructor_declaration") => self[method.owner].node,
            (Some(_), _) => return Vec::new(),
            (None, _) => method.node,
        };
        holder
            .inside("parameters")
            .filter(|param| matches!(param.kind(), "formal_parameter" | "spread_parameter"))
            .collect()
    }

    pub(crate) fn param_type(&self, param: Node<'a>) -> Ty<'a> {
        match param.kind() {
            "spread_parameter" => {
                self.declared_type(param.children().find(|part| part.kind() != "modifiers"), param).in_arrays(1)
            }
            _ => self.declared_type(param.get("type"), param),
        }
    }

    fn declare_fields(&self, owner: ClassRef) -> Vec<FieldDecl<'a>> {
        let class = &self[owner];
        let field = |node, name: Option<Node<'a>>, ty, is_static| {
            Some(FieldDecl { id: FieldId::named(class.id, name?.text()), name: name?, owner, ty, node, is_static })
        };
        let components = class.node.inside("parameters");
        let mut fields =
            components.map(|each| field(each, declared_name(each), self.param_type(each), false)).collect_vec();
        for part in class.parts() {
            match part.kind() {
                "enum_constant" => fields.push(field(part, part.get("name"), Ty::raw(owner), true)),
                "field_declaration" | "constant_declaration" => fields.extend(part.all("declarator").map(|each| {
                    let is_static = part.is("static") || (class.is_interface() && !class.is_library);
                    field(part, each.get("name"), self.declared_type(part.get("type"), each), is_static)
                })),
                _ => {}
            }
        }
        fields.into_iter().flatten().unique_by(|field| field.id).collect()
    }

    fn declare_methods(&self, owner: ClassRef, fields: &[FieldDecl<'a>]) -> Vec<MethodDecl<'a>> {
        let class = &self[owner];
        let declare = |node: Node<'a>,
                       name: &'a str,
                       implicit: Option<Implicit>,
                       params: Option<Vec<Ty<'a>>>,
                       result| {
            let is_written = implicit.is_none();
            let is_abstract = is_written && node.get("body").is_none() && !node.is("native");
            let mut method = MethodDecl {
                id: MethodId::named(None, name),
                selector: Selector::default(),
                is_variadic: false,
                is_static: matches!(implicit, Some(Implicit::Constants | Implicit::Lookup))
                    || (is_written && node.is("static")),
                is_private: is_written && node.is("private"),
                is_packaged: is_written
                    && !class.is_library
                    && !class.is_interface()
                    && !node.is("public")
                    && !node.is("protected"),
                is_functional: class.is_interface()
                    && !node.is("static")
                    && ((is_abstract && !self.is_opaque(owner)) || node.is("@Functional")),
                params: Vec::new(),
                name,
                owner,
                node,
                implicit,
                result,
                is_abstract,
            };
            let written = self.written_params(&method);
            method.is_variadic = written.last().is_some_and(|last| last.kind() == "spread_parameter");
            method.params = params.unwrap_or_else(|| written.iter().map(|&param| self.param_type(param)).collect());
            let signature = format!("{name}({})", method.params.iter().map(|param| self.erased_name(param)).join(","));
            // Classes of different packages may share the name that the selector has for them.
            let exact = format!("{signature}{:?}", method.params.iter().map(|param| self.erased(param)).collect_vec());
            // Unseen code is taken to call each method with the selector of a row. These are no such hooks.
            let is_apart = class.is_library && (method.is_private || self.is_opaque(owner) || class.node.is("final"));
            MethodDecl {
                id: MethodId::named(Some(class.id), &exact),
                selector: Selector::of(&(&exact, (method.is_packaged || is_apart).then_some(class.package))),
                ..method
            }
        };
        let mut methods = Vec::new();
        for part in class.parts() {
            methods.extend(match part.kind() {
                "method_declaration" | "annotation_type_element_declaration" => {
                    Some(declare(part, part.name(), None, None, self.declared_type(part.get("type"), part)))
                }
                "constructor_declaration" | "compact_constructor_declaration" => {
                    Some(declare(part, MethodDecl::CONSTRUCTOR, None, None, Ty::Void))
                }
                _ => None,
            });
        }
        // Parameters of unseen classes may differ only in their packages.
        let mut taken = FxHashSet::default();
        for method in &mut methods {
            while !taken.insert(method.id) {
                method.id = MethodId::named(Some(class.id), &format!("{:?}'", method.id));
                method.selector = Selector::of(&method.selector);
            }
        }
        let implicit = |name, kind, params, result| declare(class.node, name, Some(kind), Some(params), result);
        let is_record = class.node.kind() == "record_declaration";
        if is_record
            || !(class.is_interface() || class.is_anonymous() || methods.iter().any(MethodDecl::is_constructor))
        {
            methods.push(declare(class.node, MethodDecl::CONSTRUCTOR, Some(Implicit::Constructor), None, Ty::Void));
        }
        if is_record {
            let components = fields.iter().filter(|field| !field.is_static);
            methods
                .extend(components.map(|each| implicit(each.name.text(), Implicit::Accessor, vec![], each.ty.clone())));
            methods.push(implicit("toString", Implicit::OverComponents, vec![], self.lang("String")));
            methods.push(implicit("hashCode", Implicit::OverComponents, vec![], Ty::INT));
            methods.push(implicit("equals", Implicit::OverComponents, vec![Ty::raw(self.object)], Ty::BOOLEAN));
        } else if class.node.kind() == "enum_declaration" {
            methods.push(implicit("values", Implicit::Constants, vec![], Ty::raw(owner).in_arrays(1)));
            methods.push(implicit("valueOf", Implicit::Lookup, vec![self.lang("String")], Ty::raw(owner)));
        }
        for (at, field) in fields.iter().enumerate() {
            for (name, params, result) in self.delegated(field) {
                methods.push(implicit(name, Implicit::Delegate(at), params, result));
            }
        }
        methods.into_iter().unique_by(|method| method.id).collect()
    }

    /// The name, the parameters and the result of each method that `@Delegate` on `field` adds to its class.
    pub(super) fn delegated(&self, field: &FieldDecl<'a>) -> Vec<(&'a str, Vec<Ty<'a>>, Ty<'a>)> {
        let Some(by) = lombok::find(field.node, "Delegate") else { return Vec::new() };
        let listed = |key| {
            let literals = by.argument(key)?.descendants().filter(|node| node.kind() == "class_literal");
            Some(literals.filter_map(Node::first).map(|ty| self.resolve(ty)).collect_vec())
        };
        // Declared anew without fields, since a delegate's own delegates do not count, and may lead back here.
        let methods_of = |ty: &Ty<'a>| {
            let classes = self.upper(ty).class().map_or(&[][..], |class| self.ancestors(class)).iter();
            let methods = classes.flat_map(|&class| self.declare_methods(class, &[])).filter(|method| {
                let owner = &self[method.owner];
                method.is_virtual() && (owner.is_library || owner.is_interface() || method.node.is("public"))
            });
            let typed = |method: MethodDecl<'a>| {
                let bindings = self.seen_as(&field.ty, method.owner).unwrap_or_default();
                let params = method.params.iter().map(|param| param.substituted(&bindings)).collect_vec();
                (method.name, params, method.result.substituted(&bindings))
            };
            methods.map(typed).collect_vec()
        };
        let excluded = listed("excludes").into_iter().flatten().chain([Ty::raw(self.object)]);
        let excluded = excluded.flat_map(|ty| methods_of(&ty)).map(|method| (method.0, method.1.len())).collect_vec();
        let all = listed("types").unwrap_or(vec![field.ty.clone()]).into_iter().flat_map(|ty| methods_of(&ty));
        all.filter(|method| !excluded.contains(&(method.0, method.1.len()))).collect()
    }
}
