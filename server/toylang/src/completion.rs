//! What can be typed at a place. The statement there seldom parses, so this reads its tokens.

use cyclens_ir::{ClassId, MethodId, Program, Role, SourceMap, Type};

use crate::syntax::{KEYWORDS, Token, lexemes};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Variable,
    Field,
    Method,
    Function,
    Class,
    Keyword,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    /// Its type or signature.
    pub detail: Option<String>,
}

/// All that fits at `offset`. The editor filters by what is already typed.
pub fn completions(text: &str, program: &Program, source: &SourceMap, offset: usize) -> Vec<Completion> {
    let mut before = lexemes(text);
    before.retain(|token| token.span.start < offset);
    let in_comment =
        |token: &Token| token.span.end > offset || (token.span.end == offset && token.text.starts_with("//"));
    if before.last().is_some_and(|token| token.is_comment() && in_comment(token)) {
        return Vec::new();
    }
    before.retain(|token| !token.is_comment());
    before.pop_if(|token| token.span.end >= offset && (token.is_name() || KEYWORDS.contains(&token.text)));

    let scope = Scope { program, method: source.method_at(offset) };
    match before.split_last() {
        Some((last, receiver)) if last.text == "." => {
            scope.class_of(receiver).map_or_else(Vec::new, |class| scope.members(class))
        }
        Some((last, _)) if matches!(last.text, "new" | "extends") => scope.classes().collect(),
        _ => scope.names(),
    }
}

struct Scope<'a> {
    program: &'a Program,
    method: Option<MethodId>,
}

impl Scope<'_> {
    fn owner(&self) -> Option<ClassId> {
        self.program.methods[&self.method?].owner
    }

    /// The class of the chain that ends `tokens`.
    fn class_of(&self, tokens: &[Token]) -> Option<ClassId> {
        let (last, before) = tokens.split_last()?;
        let (name, before, called) = if last.text == ")" {
            let mut depth = 0;
            let open = tokens.iter().rposition(|token| {
                depth += isize::from(token.text == ")") - isize::from(token.text == "(");
                depth == 0
            })?;
            match tokens[..open].split_last() {
                Some((name, before)) if name.is_name() && !tokens[open].starts_line => (name.text, before, true),
                _ => return self.class_of(&before[open + 1..]),
            }
        } else {
            (last.text, before, false)
        };
        let program = self.program;
        let result = |method: MethodId| program.methods.get(&method)?.result;
        let ty = match before.split_last() {
            Some((keyword, _)) if keyword.text == "new" => Type::Object(ClassId::named(name)),
            Some((dot, receiver)) if dot.text == "." => {
                let class = stacker::maybe_grow(64 << 10, 1 << 20, || self.class_of(receiver))?;
                let mut fields = program.fields_of(class).into_iter().rev().map(|field| &program.fields[&field]);
                if called {
                    result(program.method_of(class, name)?)?
                } else {
                    fields.find(|field| field.name == name)?.ty
                }
            }
            _ if called => result(
                self.owner().and_then(|class| program.method_of(class, name)).unwrap_or(MethodId::named(None, name)),
            )?,
            _ => {
                program.methods[&self.method?].body.locals.iter().find(|local| local.name.as_deref() == Some(name))?.ty
            }
        };
        ty.class().filter(|class| program.classes.contains_key(class))
    }

    fn typed(&self, label: &str, kind: CompletionKind, ty: Type) -> Completion {
        Completion { label: label.to_owned(), kind, detail: Some(self.program.type_name(ty).to_owned()) }
    }

    fn callable(&self, id: MethodId) -> Completion {
        let method = &self.program.methods[&id];
        let kind = if method.owner.is_some() { CompletionKind::Method } else { CompletionKind::Function };
        Completion { label: method.name.clone(), kind, detail: Some(self.program.signature(id)) }
    }

    fn methods(&self, class: ClassId) -> impl Iterator<Item = Completion> {
        let inherited = self.program.ancestors(class).flat_map(|ancestor| &self.program.classes[&ancestor].methods);
        inherited
            .filter(move |&&method| self.program.dispatch(class, method) == method)
            .map(|&method| self.callable(method))
    }

    fn members(&self, class: ClassId) -> Vec<Completion> {
        let fields = self.program.fields_of(class).into_iter().map(|field| &self.program.fields[&field]);
        fields
            .map(|field| self.typed(&field.name, CompletionKind::Field, field.ty))
            .chain(self.methods(class))
            .collect()
    }

    fn classes(&self) -> impl Iterator<Item = Completion> {
        self.program.classes.values().map(|class| Completion {
            label: class.name.clone(),
            kind: CompletionKind::Class,
            detail: None,
        })
    }

    fn names(&self) -> Vec<Completion> {
        let locals = self.method.iter().flat_map(|method| &self.program.methods[method].body.locals);
        let variables =
            locals.filter_map(|local| Some(self.typed(local.name.as_ref()?, CompletionKind::Variable, local.ty)));
        let functions =
            self.program.methods.iter().filter(|(_, method)| method.owner.is_none() && method.role != Role::Root);
        let input = Completion {
            label: "input".to_owned(),
            kind: CompletionKind::Function,
            detail: Some("int input()".to_owned()),
        };
        let keywords = KEYWORDS.into_iter().filter(|&word| word != "this").chain(["int", "void"]);
        variables
            .chain(self.owner().into_iter().flat_map(|class| self.methods(class)))
            .chain(functions.map(|(&id, _)| self.callable(id)))
            .chain([input])
            .chain(self.classes())
            .chain(keywords.map(|word| Completion {
                label: word.to_owned(),
                kind: CompletionKind::Keyword,
                detail: None,
            }))
            .collect()
    }
}
