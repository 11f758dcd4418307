//! Resolves classes, fields and signatures, so that each body can be lowered by itself.

use cyclens_ir::{
    Class, ClassId, Field, FieldId, FieldKind, MAX_ANCESTORS, Mention, Method, MethodId, Problem, ProblemKind, Program,
    Role, Selector, SourceMap, Span, Symbol, Table, Type,
};
use rustc_hash::FxHashSet;

use crate::ast::{self, File, Stmt};
use crate::syntax::words;

/// A type as written. `None` stands for one that is already reported as faulty.
pub(crate) type Written = Option<Type>;

pub(crate) struct Signature<'a> {
    /// `None` for the top-level statements.
    pub syntax: Option<&'a ast::Method>,
    pub statements: &'a [Stmt],
    /// Without the receiver.
    pub params: Vec<Written>,
    /// `None` for `void`.
    pub result: Option<Written>,
}

/// A program whose bodies are still empty.
pub(crate) struct Declarations<'a> {
    pub text: &'a str,
    pub program: Program,
    pub source: SourceMap,
    pub signatures: Table<MethodId, Signature<'a>>,
    /// Names that faulty code may declare: a miss is no news, and a method may have another override.
    pub doubtful: FxHashSet<&'a str>,
    /// Names that faulty code may call.
    pub unseen_calls: FxHashSet<&'a str>,
}

pub(crate) fn file<'a>(text: &'a str, file: &'a File) -> Declarations<'a> {
    let mut all = Declarations {
        text,
        program: Program::default(),
        source: SourceMap { problems: file.problems.clone(), ..SourceMap::default() },
        signatures: Table::default(),
        doubtful: FxHashSet::default(),
        unseen_calls: FxHashSet::default(),
    };
    file.unread.iter().for_each(|&span| all.leave_unread(span));
    if !file.problems.is_empty() {
        // A function may be a method whose class lost its header or closed early.
        all.doubtful.extend(file.functions.iter().map(|function| &text[function.head.name.range()]));
    }
    let classes: Vec<_> = file.classes.iter().filter_map(|class| Some((all.class(class)?, class))).collect();
    classes.iter().for_each(|&(id, class)| all.inherit(id, class));
    for &(id, class) in &classes {
        class.fields.iter().for_each(|&field| all.field(id, field));
        class.methods.iter().for_each(|method| all.method(Some(id), method));
    }
    for &(id, _) in classes.iter().filter(|(_, class)| class.has_unread_method) {
        let inherited = classes.iter().filter(|&&(other, _)| other != id && all.program.is_subclass(id, other));
        all.doubtful
            .extend(inherited.flat_map(|(_, class)| &class.methods).map(|method| &text[method.head.name.range()]));
    }
    file.functions.iter().for_each(|function| all.method(None, function));
    all.check_overrides();
    all.roots(&file.statements);
    all
}

impl<'a> Declarations<'a> {
    pub(crate) fn word(&self, name: Span) -> &'a str {
        &self.text[name.range()]
    }

    pub(crate) fn report(&mut self, span: Span, kind: ProblemKind, message: String) {
        self.source.problems.push(Problem { span, kind, message });
    }

    pub(crate) fn mention(&mut self, span: Span, symbol: Symbol, defines: bool) {
        self.source.mentions.push(Mention { span, symbol, defines, value: None });
    }

    fn leave_unread(&mut self, span: Span) {
        self.doubtful.extend(words(self.word(span)));
        self.unseen_calls.extend(words(self.word(span)));
    }

    fn duplicate(&mut self, what: &str, name: Span, whole: Span) {
        self.report(name, ProblemKind::Name, format!("the {what} `{}` is declared twice", self.word(name)));
        self.leave_unread(whole);
    }

    pub(crate) fn find_class(&self, name: Span) -> Option<ClassId> {
        Some(ClassId::named(self.word(name))).filter(|class| self.program.classes.contains_key(class))
    }

    /// The field that `name` means on an object declared as `class`.
    pub(crate) fn find_field(&self, class: ClassId, name: Span) -> Option<FieldId> {
        let mut candidates = self.program.ancestors(class).map(|owner| FieldId::named(owner, self.word(name)));
        candidates.find(|field| self.program.fields.contains_key(field))
    }

    /// A name without a receiver means a method of the enclosing class, or else a function.
    pub(crate) fn find_callee(&self, class: Option<ClassId>, name: Span) -> Option<MethodId> {
        let function = || Some(MethodId::named(None, self.word(name))).filter(|id| self.signatures.contains_key(id));
        class.and_then(|class| self.program.method_of(class, self.word(name))).or_else(function)
    }

    pub(crate) fn resolve_class(&mut self, name: Span) -> Option<ClassId> {
        let class = self.find_class(name);
        match class {
            Some(class) => self.mention(name, Symbol::Class(class), false),
            None if self.doubtful.contains(self.word(name)) => {}
            None => self.report(name, ProblemKind::Name, format!("there is no class `{}`", self.word(name))),
        }
        class
    }

    pub(crate) fn resolve_type(&mut self, name: Span) -> Written {
        match self.word(name) {
            "int" => Some(Type::Int),
            "void" => {
                self.report(name, ProblemKind::Type, "only a method's result can be `void`".to_owned());
                None
            }
            _ => self.resolve_class(name).map(Type::Object),
        }
    }

    pub(crate) fn fits(&self, found: Type, wanted: Type) -> bool {
        match (found, wanted) {
            (Type::Object(found), Type::Object(wanted)) => self.program.is_subclass(found, wanted),
            (Type::Null, Type::Object(_)) => true,
            _ => found == wanted,
        }
    }

    fn class(&mut self, class: &ast::Class) -> Option<ClassId> {
        if self.find_class(class.name).is_some() {
            self.duplicate("class", class.name, class.span);
            return None;
        }
        let name = self.word(class.name);
        let id = ClassId::named(name);
        self.program.classes.insert(id, Class { name: name.to_owned(), ..Class::default() });
        self.source.classes.insert(id, class.span);
        self.mention(class.name, Symbol::Class(id), true);
        Some(id)
    }

    /// The longest chain of classes below `class`.
    fn height(&self, class: ClassId) -> usize {
        self.program.classes[&class].subclasses.iter().map(|&below| 1 + self.height(below)).max().unwrap_or(0)
    }

    fn inherit(&mut self, id: ClassId, class: &ast::Class) {
        let Some(name) = class.superclass else { return };
        match self.resolve_class(name) {
            Some(superclass) if self.program.ancestors(superclass).len() + self.height(id) > MAX_ANCESTORS => {
                self.source.problems.push(Problem::of_ancestors(class.name));
            }
            Some(superclass) if !self.program.is_subclass(superclass, id) => {
                self.program.classes[&id].superclass = Some(superclass);
                self.program.classes[&superclass].subclasses.push(id);
                return;
            }
            Some(_) => self.report(name, ProblemKind::Type, format!("`{}` extends itself", self.word(class.name))),
            None => {}
        }
        let text = self.text;
        self.doubtful.extend(class.methods.iter().map(|method| &text[method.head.name.range()]));
    }

    fn field(&mut self, owner: ClassId, field: ast::Typed) {
        let name = self.word(field.name);
        let id = FieldId::named(owner, name);
        let Some(ty) = self.resolve_type(field.ty) else {
            self.doubtful.insert(name);
            return;
        };
        if self.program.fields.contains_key(&id) {
            return self.duplicate("field", field.name, field.name);
        }
        self.program.fields.insert(id, Field::new(name, owner, ty, FieldKind::Open));
        self.program.classes[&owner].fields.push(id);
        self.mention(field.name, Symbol::Field(id), true);
    }

    fn method(&mut self, owner: Option<ClassId>, method: &'a ast::Method) {
        let name = self.word(method.head.name);
        let id = MethodId::named(owner, name);
        if self.signatures.contains_key(&id) {
            return self.duplicate(if owner.is_some() { "method" } else { "function" }, method.head.name, method.span);
        }
        if owner.is_none() && name == "input" {
            self.report(method.head.name, ProblemKind::Name, "`input` is built in: choose another name".to_owned());
            return self.leave_unread(method.span);
        }
        let signature = Signature {
            syntax: Some(method),
            statements: &method.body,
            params: method.params.iter().map(|param| self.resolve_type(param.ty)).collect(),
            result: (self.word(method.head.ty) != "void").then(|| self.resolve_type(method.head.ty)),
        };
        self.add_method(id, name, owner, signature);
        self.mention(method.head.name, Symbol::Method(id), true);
    }

    fn add_method(&mut self, id: MethodId, name: &str, owner: Option<ClassId>, signature: Signature<'a>) {
        let result = signature.result.map(|ty| ty.unwrap_or(Type::Null));
        let (selector, has_receiver) = (Selector::of(&name), owner.is_some());
        let method = Method { name: name.to_owned(), selector, owner, result, has_receiver, ..Method::default() };
        self.program.methods.insert(id, method);
        self.signatures.insert(id, signature);
        if let Some(owner) = owner {
            self.program.classes[&owner].methods.push(id);
            self.program.classes[&owner].answers.push((selector, id));
        }
    }

    /// An override that does not fit is taken out of its class, so that no call is dispatched to it.
    fn check_overrides(&mut self) {
        let misfits: Vec<_> = self.program.methods.keys().filter_map(|&id| Some((id, self.misfit(id)?))).collect();
        for (id, overridden) in misfits {
            let (Some(syntax), Some(owner)) = (self.signatures[&id].syntax, self.program.methods[&id].owner) else {
                continue;
            };
            let overridden = self.program.method_name(overridden);
            let message = format!("this method overrides `{overridden}`, so it needs the same parameters and result");
            self.report(syntax.head.name, ProblemKind::Type, message);
            self.doubtful.insert(self.word(syntax.head.name));
            self.program.classes[&owner].methods.retain(|&method| method != id);
            self.program.classes[&owner].answers.retain(|answer| answer.1 != id);
        }
    }

    /// A method that `id` overrides without fitting it.
    fn misfit(&self, id: MethodId) -> Option<MethodId> {
        let (method, own) = (&self.program.methods[&id], &self.signatures[&id]);
        let inherited = self.program.ancestors(method.owner?).skip(1);
        inherited.map(|ancestor| MethodId::named(Some(ancestor), &method.name)).find(|overridden| {
            self.signatures.get(overridden).is_some_and(|other| {
                let result_fits = match (own.result, other.result) {
                    (Some(Some(own)), Some(Some(other))) => self.fits(own, other),
                    (own, other) => own == other,
                };
                !result_fits || own.params != other.params
            })
        })
    }

    fn roots(&mut self, statements: &'a [Stmt]) {
        let main = MethodId::named(None, "main");
        if self.signatures.get(&main).is_some_and(|main| main.params.is_empty()) {
            self.program.methods[&main].role = Role::Root;
            self.program.start = Some(main);
        }
        if !statements.is_empty() {
            let name = "top level";
            let id = MethodId::named(None, name);
            self.add_method(id, name, None, Signature { syntax: None, statements, params: Vec::new(), result: None });
            self.program.methods[&id].role = Role::Root;
            self.program.start = Some(id);
        }
    }
}
