//! Classes, fields and methods, and the questions about the hierarchy that every consumer asks.

use std::sync::Arc;

use crate::{
    Behaviour, Body, ClassId, FieldId, Fingerprint, Instr, MethodId, Selector, Surroundings, Table, Traits, Var,
};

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

/// The part of a project that a file belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum SourceSet {
    #[default]
    Main,
    Test,
    Generated,
    /// Data that only looks like code, such as the input of a test.
    Resource,
}

impl SourceSet {
    /// Whether it is left out of the program that main code is judged in.
    pub fn is_apart(self) -> bool {
        matches!(self, Self::Test | Self::Resource)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub struct Class {
    pub name: String,
    /// Empty if it is in none.
    pub package: Arc<str>,
    pub superclass: Option<ClassId>,
    pub interfaces: Vec<ClassId>,
    /// Those that extend or implement it directly.
    pub subclasses: Vec<ClassId>,
    /// Its own, without the inherited and the static ones.
    pub fields: Vec<FieldId>,
    pub methods: Vec<MethodId>,
    /// What its objects run for each selector, where that is not left to its supertypes.
    pub answers: Vec<(Selector, MethodId)>,
    /// Runs before the first use of a static field of it.
    pub initialiser: Option<MethodId>,
    /// The outermost class that it is written in.
    pub nest: Option<ClassId>,
    /// It has no objects but those of the classes below it.
    pub is_abstract: bool,
    pub is_interface: bool,
    /// The users of a library can name it, or a class below it.
    pub is_exposed: bool,
    /// Code elsewhere can write a class directly below it.
    pub is_extensible: bool,
    /// It belongs to the standard library, as a model or in that library's own sources.
    pub is_platform: bool,
    /// Its objects are plain values: texts and numbers.
    pub is_value: bool,
    pub is_enum: bool,
    pub traits: Traits,
    pub source_set: SourceSet,
    /// Their simple names.
    pub annotations: Box<[Arc<str>]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum FieldKind {
    /// The users of a library can write it.
    #[default]
    Open,
    /// Only the program's own code writes it.
    Sealed,
    /// The standard library may write it too.
    Library,
    /// Hidden: holds what a closure or an iterator was made from.
    Capture,
    /// Stands for many slots, so a store overwrites none for sure.
    Items,
    /// No field, but a step through code that is not followed, such as a library's getter.
    Step,
}

#[derive(Clone, Debug, PartialEq, Hash)]
pub struct Field {
    pub name: String,
    pub owner: ClassId,
    pub ty: Type,
    /// The class of the items of an array or a collection, or of the values of a map.
    pub element: Option<ClassId>,
    pub kind: FieldKind,
    /// The users of a library can read it.
    pub is_public: bool,
    pub is_static: bool,
    /// Another thread is meant to write it.
    pub is_volatile: bool,
    /// It is set once, while its object or its class is made.
    pub is_final: bool,
    /// Their simple names.
    pub annotations: Box<[Arc<str>]>,
}

impl Field {
    pub fn new(name: &str, owner: ClassId, ty: Type, kind: FieldKind) -> Self {
        Self {
            name: name.to_owned(),
            owner,
            ty,
            element: None,
            kind,
            is_public: false,
            is_static: false,
            is_volatile: false,
            is_final: false,
            annotations: Box::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Role {
    /// The program may start here.
    Root,
    /// Outside code can call it.
    #[default]
    Public,
    /// Only the program's own code calls it.
    Internal,
    /// Only its own class calls it.
    Private,
    /// It has no body. A call runs an override, or unseen code.
    Abstract,
}

/// What the language allows as an argument, where its [`Type`] does not tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Parameter {
    /// 0 or 1.
    Flag,
    /// An array or a collection with items of this class.
    Items(ClassId),
    /// An annotation rules out null.
    Present,
    Other,
}

#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub struct Method {
    pub name: String,
    pub selector: Selector,
    pub owner: Option<ClassId>,
    pub role: Role,
    pub result: Option<Type>,
    /// Its first parameter is the object that it is called on.
    pub has_receiver: bool,
    /// Its receiver is a new object, of which only hidden fields are set.
    pub is_constructor: bool,
    /// Code that cannot be seen may call it while the program runs.
    pub has_unseen_callers: bool,
    /// A part of the project that cannot be seen may override it.
    pub has_unseen_overrides: bool,
    /// For each written parameter.
    pub params: Box<[Parameter]>,
    /// What an implementation that cannot be seen is taken to do.
    pub behaviour: Behaviour,
    /// Their simple names.
    pub annotations: Box<[Arc<str>]>,
    pub body: Arc<Body>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    pub classes: Table<ClassId, Class>,
    pub fields: Table<FieldId, Field>,
    pub methods: Table<MethodId, Method>,
    /// Where a run starts.
    pub start: Option<MethodId>,
    /// `None` if the program is all the code that there is.
    pub surroundings: Option<Surroundings>,
}

impl Program {
    /// Changes when anything does but the code of a body.
    pub fn declarations(&self) -> Fingerprint {
        let signature = |method: &Method| Method { body: Arc::default(), ..method.clone() };
        let methods =
            self.methods.iter().map(|(id, method)| (id, Fingerprint::of(&signature(method)))).collect::<Vec<_>>();
        let unseen_writes = self.surroundings.as_ref().map(|all| (&all.reflected, &all.managed, &all.relations));
        Fingerprint::of(&(self.classes.as_slice(), self.fields.as_slice(), methods, unseen_writes))
    }

    /// Whether the walks of `method` get their verdicts from this program.
    pub fn is_judged(&self, method: MethodId) -> bool {
        self.surroundings.as_ref().is_none_or(|all| !all.is_of_tests)
            || self.methods[&method].owner.is_some_and(|owner| self.classes[&owner].source_set.is_apart())
    }

    /// Whether `class`, or a class or an interface above it, has this simple name.
    pub fn has_ancestor(&self, class: ClassId, name: &str) -> bool {
        self.ancestors(class).any(|each| self.classes[&each].name == name)
    }

    /// `class`, then its superclasses, then their interfaces.
    pub fn ancestors(&self, class: ClassId) -> std::vec::IntoIter<ClassId> {
        let mut found: Vec<_> = std::iter::successors(Some(class), |class| self.classes[class].superclass).collect();
        let mut next = 0;
        while let Some(class) = found.get(next) {
            for interface in &self.classes[class].interfaces {
                if !found.contains(interface) {
                    found.push(*interface);
                }
            }
            next += 1;
        }
        found.into_iter()
    }

    /// `class` and all the classes below it.
    pub fn descendants(&self, class: ClassId) -> Vec<ClassId> {
        if self.classes[&class].subclasses.is_empty() {
            return vec![class];
        }
        let mut found = indexmap::IndexSet::<_, rustc_hash::FxBuildHasher>::from_iter([class]);
        let mut next = 0;
        while let Some(class) = found.get_index(next) {
            found.extend(&self.classes[class].subclasses);
            next += 1;
        }
        found.into_iter().collect()
    }

    pub fn is_subclass(&self, class: ClassId, of: ClassId) -> bool {
        // Mostly `of` is no interface, and then the superclasses tell.
        let mut superclasses = std::iter::successors(Some(class), |class| self.classes[class].superclass);
        let has_interfaces = |each: ClassId| !self.classes[&each].interfaces.is_empty();
        let may_implement =
            || self.classes.get(&of).is_some_and(|of| of.is_interface || of.superclass.is_none() || of.is_platform);
        superclasses.clone().any(|each| each == of)
            || (may_implement()
                && superclasses.any(has_interfaces)
                && self.ancestors(class).any(|ancestor| ancestor == of))
    }

    /// The fields of an object of `class`, inherited ones first.
    pub fn fields_of(&self, class: ClassId) -> Vec<FieldId> {
        self.ancestors(class).rev().flat_map(|ancestor| &self.classes[&ancestor].fields).copied().collect()
    }

    /// The method called `name` that an object of `class` answers to.
    pub fn method_of(&self, class: ClassId, name: &str) -> Option<MethodId> {
        let mut methods = self.ancestors(class).flat_map(|ancestor| &self.classes[&ancestor].methods);
        methods.find(|&method| self.methods[method].name == name).copied()
    }

    /// What runs when `method` is called on an object of `class`. It is abstract if the program has no code for that.
    pub fn dispatch(&self, class: ClassId, method: MethodId) -> MethodId {
        let selector = self.methods[&method].selector;
        let answer = |class: ClassId| {
            self.classes[&class].answers.iter().find(|answer| answer.0 == selector).map(|answer| (class, answer.1))
        };
        let inherited = std::iter::successors(Some(class), |class| self.classes[class].superclass).find_map(answer);
        let by_default = || {
            let defaults = self.ancestors(class).filter_map(answer);
            defaults.reduce(|best, other| if self.is_subclass(other.0, best.0) { other } else { best })
        };
        inherited.or_else(by_default).map_or(method, |answer| answer.1)
    }

    /// Whether `class` stands for code that is not in the program, and so has no code of its own.
    pub fn is_modelled(&self, class: ClassId) -> bool {
        self.surroundings.is_some()
            && self.classes[&class].methods.iter().all(|method| self.methods[method].role == Role::Abstract)
    }

    /// Whether it is an array, a collection or a map.
    pub fn has_rows(&self, class: ClassId) -> bool {
        self.surroundings.as_ref().is_some_and(|all| self.is_subclass(class, self.fields[&all.items].owner))
    }

    /// Whether it is an array, or the library's own collection or map, which has just the items that are put in.
    pub fn is_plain_collection(&self, class: ClassId) -> bool {
        self.has_rows(class)
            && self.classes[&class].is_platform
            && self.is_modelled(class)
            && ["$Array", "Collection", "Map"].iter().any(|name| self.has_ancestor(class, name))
    }

    /// The class that must be initialised before `instr` runs.
    pub fn class_used_by(&self, instr: &Instr) -> Option<ClassId> {
        match *instr {
            Instr::New { class, .. } => Some(class),
            Instr::Load { field, .. } | Instr::Store { field, .. } => {
                Some(&self.fields[&field]).filter(|field| field.is_static).map(|field| field.owner)
            }
            Instr::Call(ref call) => Some(&self.methods[&call.callee]).filter(|callee| !callee.has_receiver)?.owner,
            _ => None,
        }
    }

    /// `Class.method`, or a function's bare name.
    /// The object that `instr` hands to a `clone` whose code cannot be seen.
    pub fn cloned_by(&self, instr: &Instr) -> Option<Var> {
        match instr {
            Instr::Foreign { callee, args, .. } if callee.has_receiver && &*callee.name == "clone" => Some(args[0]),
            Instr::Call(call) if !call.dispatched => {
                let callee = &self.methods[&call.callee];
                call.args.first().copied().filter(|_| callee.role == Role::Abstract && callee.name == "clone")
            }
            _ => None,
        }
    }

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
        let written = method.has_receiver.into()..method.body.params - usize::from(self.surroundings.is_some());
        let params = method.body.locals[written].iter();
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
