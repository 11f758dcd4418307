//! Checks each body and lowers it to the IR.
//!
//! A statement with a name or type error becomes `Unseen`. After a syntax error even the nesting of the
//! rest is in doubt, so from there on each statement follows an `Unseen`, and `return` falls through.

mod expressions;
mod statements;
mod variables;

use cyclens_ir::{
    Body, ClassId, Instr, Local, Mention, MethodId, MethodSource, Pc, Point, ProblemKind, Span, Symbol, Type, Value,
    Var,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Compiled;
use crate::declare::{Declarations, Written};
use crate::syntax::words;

/// The code has a fault, which is reported or follows from one that is.
struct Faulty;

type Checked<T> = Result<T, Faulty>;

pub(crate) fn bodies(mut all: Declarations) -> Compiled {
    let ids: Vec<MethodId> = all.signatures.keys().copied().collect();
    for id in ids {
        Lowering::new(&mut all, id).finish();
    }
    for method in all.program.methods.values_mut() {
        method.has_unseen_callers = all.unseen_calls.contains(method.name.as_str());
    }
    Compiled { program: all.program.into(), source: all.source }
}

struct Lowering<'a, 'd> {
    all: &'d mut Declarations<'a>,
    id: MethodId,
    owner: Option<ClassId>,
    body: Body,
    source: MethodSource,
    /// `None` for a variable whose type is faulty.
    variables: FxHashMap<&'a str, Option<Var>>,
    /// Where each variable is declared, or else first assigned.
    definitions: FxHashSet<Span>,
    /// The first use of a variable that has no type.
    untyped: Option<Span>,
    /// For each type its temporaries, and how many of them the present statement uses.
    temporaries: FxHashMap<Type, (Vec<Var>, usize)>,
    /// The mentions of variables in the present statement, which get their values at its end.
    reads: Vec<(Span, Var)>,
    after_syntax_error: bool,
}

impl<'a, 'd> Lowering<'a, 'd> {
    fn new(all: &'d mut Declarations<'a>, id: MethodId) -> Self {
        Self {
            owner: all.program.methods[&id].owner,
            all,
            id,
            body: Body::default(),
            source: MethodSource::default(),
            variables: FxHashMap::default(),
            definitions: FxHashSet::default(),
            untyped: None,
            temporaries: FxHashMap::default(),
            reads: Vec::new(),
            after_syntax_error: false,
        }
    }

    fn finish(mut self) {
        let signature = &self.all.signatures[&self.id];
        let (syntax, statements) = (signature.syntax, signature.statements);
        let faulty_signature = signature.params.contains(&None) || signature.result == Some(None);
        self.source.name = syntax.map(|method| method.head.name);
        self.source.whole = match syntax {
            Some(method) => method.span,
            None => statements[0].span.to(statements[statements.len() - 1].span),
        };
        let known_problems = self.all.source.problems.len();

        // Parameters are shown as they are here, which must not be the head of a loop.
        let first = self.source.name.unwrap_or(self.source.whole);
        self.emit(if faulty_signature { Instr::Unseen } else { Instr::Jump(1) }, first);
        self.declare_variables(syntax, statements);
        self.statements(statements);
        let end = self.source.whole.after();
        if self.after_syntax_error {
            self.emit(Instr::Unseen, end);
            // Names and types go wrong when statements are misread.
            self.all.source.problems.truncate(known_problems);
        }
        self.emit(Instr::Return(None), end);
        // Usually another fault is to blame. If there is none, the variable is only assigned from itself.
        if let Some(name) = self.untyped.filter(|_| self.all.source.problems.is_empty()) {
            let message = format!("nothing tells the type of `{}`: declare it", self.all.word(name));
            self.all.report(name, ProblemKind::Type, message);
        }

        self.all.program.methods[&self.id].body = self.body.into();
        self.all.source.methods.insert(self.id, self.source);
    }

    fn here(&self) -> Pc {
        self.body.instrs.len()
    }

    fn emit(&mut self, instr: Instr, span: Span) -> Pc {
        self.body.instrs.push(instr);
        self.source.instrs.push(span);
        self.here() - 1
    }

    fn unseen(&mut self, span: Span) {
        self.all.unseen_calls.extend(words(self.all.word(span)));
        self.emit(Instr::Unseen, span);
    }

    fn add_local(&mut self, name: Option<&str>, ty: Type) -> Var {
        self.body.locals.push(Local { name: name.map(str::to_owned), ty });
        Var::at(self.body.locals.len() - 1)
    }

    fn temporary(&mut self, ty: Type) -> Var {
        let (mut vars, used) = self.temporaries.remove(&ty).unwrap_or_default();
        if used == vars.len() {
            vars.push(self.add_local(None, ty));
        }
        let var = vars[used];
        self.temporaries.insert(ty, (vars, used + 1));
        var
    }

    fn type_of(&self, var: Var) -> Type {
        self.body.local(var).ty
    }

    fn result_of(&self, method: MethodId) -> Option<Written> {
        self.all.signatures[&method].result
    }

    fn mention(&mut self, span: Span, symbol: Symbol, point: Point, var: Var) {
        let defines = self.definitions.contains(&span);
        self.all.source.mentions.push(Mention {
            span,
            symbol,
            defines,
            value: Some(Value { method: self.id, point, var }),
        });
    }

    /// Ends a statement or a condition, and says where each variable in it is to be shown.
    fn settle(&mut self, point: impl Fn(Span, Var) -> Point) {
        for (span, var) in std::mem::take(&mut self.reads) {
            self.mention(span, Symbol::Variable(self.id, var), point(span, var), var);
        }
        self.temporaries.values_mut().for_each(|(_, used)| *used = 0);
    }

    fn fault<T>(&mut self, span: Span, kind: ProblemKind, message: String) -> Checked<T> {
        self.all.report(span, kind, message);
        Err(Faulty)
    }

    fn missing<T>(&mut self, name: Span, message: String) -> Checked<T> {
        if self.all.doubtful.contains(self.all.word(name)) {
            return Err(Faulty);
        }
        self.fault(name, ProblemKind::Name, message)
    }

    fn require(&mut self, span: Span, found: Type, wanted: Type) -> Checked<()> {
        if self.all.fits(found, wanted) {
            return Ok(());
        }
        let (found, wanted) = (self.all.program.type_name(found), self.all.program.type_name(wanted));
        self.fault(span, ProblemKind::Type, format!("expected `{wanted}`, found `{found}`"))
    }
}
