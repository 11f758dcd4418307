//! Classes, fields and methods, and the questions about the hierarchy that every consumer asks.

use crate::{Body, ClassId, FieldId, MethodId, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Int,
    /// A reference that only ever holds null.
    Null,
    Object(ClassId),
}

impl Type {
    pub fn class(self) -> Option<ClassId> {
        match self {
            Self::Object(class) => Some(class),
            Self::Int | Self::Null => None,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Class {
    pub name: String,
    pub superclass: Option<ClassId>,
    pub subclasses: Vec<ClassId>,
    /// Its own, without the inherited ones.
    pub fields: Vec<FieldId>,
    pub methods: Vec<MethodId>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub name: String,
    pub owner: ClassId,
    pub ty: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The program may start here.
    Root,
    /// Outside code can call it.
    Public,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Method {
    /// A method overrides the inherited one of the same name.
    pub name: String,
    pub owner: Option<ClassId>,
    pub role: Role,
    pub result: Option<Type>,
    /// Code that the front end could not read may call it.
    pub has_unseen_callers: bool,
    pub body: Body,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    pub classes: Table<ClassId, Class>,
    pub fields: Table<FieldId, Field>,
    pub methods: Table<MethodId, Method>,
    /// Where a run starts.
    pub start: Option<MethodId>,
}

impl Program {
    /// `class`, then its superclasses.
    pub fn ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |class| self.classes[class].superclass)
    }

    /// `class` and all the classes below it.
    pub fn descendants(&self, class: ClassId) -> Vec<ClassId> {
        let mut found = vec![class];
        let mut next = 0;
        while let Some(class) = found.get(next) {
            found.extend(&self.classes[class].subclasses);
            next += 1;
        }
        found
    }

    pub fn is_subclass(&self, class: ClassId, of: ClassId) -> bool {
        self.ancestors(class).any(|ancestor| ancestor == of)
    }

    /// The fields of an object of `class`, inherited ones first.
    pub fn fields_of(&self, class: ClassId) -> Vec<FieldId> {
        let ancestors: Vec<ClassId> = self.ancestors(class).collect();
        ancestors.iter().rev().flat_map(|ancestor| &self.classes[ancestor].fields).copied().collect()
    }

    /// The method called `name` that an object of `class` answers to.
    pub fn method_of(&self, class: ClassId, name: &str) -> Option<MethodId> {
        let mut methods = self.ancestors(class).flat_map(|ancestor| &self.classes[&ancestor].methods);
        methods.find(|&method| self.methods[method].name == name).copied()
    }

    /// What runs when `method` is called on an object of `class`.
    pub fn dispatch(&self, class: ClassId, method: MethodId) -> MethodId {
        self.method_of(class, &self.methods[&method].name).unwrap_or(method)
    }

    /// `Class.method`, or a function's bare name.
    pub fn method_name(&self, method: MethodId) -> String {
        let method = &self.methods[&method];
        match method.owner {
            Some(owner) => format!("{}.{}", self.classes[&owner].name, method.name),
            None => method.name.clone(),
        }
    }

    /// `Result name(Type param, …)`, without the receiver.
    pub fn signature(&self, method: MethodId) -> String {
        let method = &self.methods[&method];
        let params = method.body.locals[usize::from(method.owner.is_some())..method.body.params].iter();
        let params =
            params.map(|param| format!("{} {}", self.type_name(param.ty), param.name.as_deref().unwrap_or("_")));
        let result = method.result.map_or("void", |ty| self.type_name(ty));
        format!("{result} {}({})", method.name, params.collect::<Vec<_>>().join(", "))
    }

    pub fn type_name(&self, ty: Type) -> &str {
        match ty {
            Type::Int => "int",
            Type::Null => "null",
            Type::Object(class) => &self.classes[&class].name,
        }
    }
}
