//! Lowers one file to the IR. It reads the declarations of other files, and never their bodies.
//!
//! Nothing is rejected. A name that cannot be resolved belongs to unseen code, and a statement with a syntax
//! error follows an `Unseen`.

mod calls;
mod classes;
mod closures;
mod completion;
mod conditions;
mod creation;
mod enclosing;
mod expressions;
mod frame;
mod handles;
mod implicit;
mod intrinsics;
mod invocations;
mod jumps;
mod library;
mod outside;
mod overloads;
mod pipelines;
mod places;
mod scope;
mod sorted;
mod statements;
mod streams;
mod switches;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use cyclens_ir::{
    Class, ClassId, Field, FieldId, Mention, Method, MethodId, Problem, SourceMap, SourceSet, Span, Suppression, Table,
    Unseen, Var,
};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::declare::types::Ty;
use crate::declare::{ClassRef, Declarations, FieldDecl};
use crate::frameworks::Managed;
use crate::setting::Unchecked;
use crate::syntax::{Node, Syntax};
use frame::Frame;
use scope::{Scope, Surrounding};

/// What one file adds to the program.
#[derive(Default)]
pub(crate) struct Unit {
    pub classes: Table<ClassId, Class>,
    pub fields: Table<FieldId, Field>,
    pub methods: Table<MethodId, Method>,
    pub source: Arc<SourceMap>,
    /// Unseen code is given objects of these classes.
    pub handed: BTreeSet<ClassId>,
    /// Unseen code may hold a row with items of these classes.
    pub filled: BTreeSet<ClassId>,
    /// Users of the sources may be given objects of these classes.
    pub published: BTreeSet<ClassId>,
    /// The lambdas that may be kept, each with its interface.
    pub kept: Vec<(MethodId, ClassId)>,
    /// Inherited methods that users can call through an interface of the subclass.
    pub offered: Vec<MethodId>,
    pub reflected: BTreeSet<FieldId>,
    /// The names of methods that code with a syntax error may call.
    pub called: BTreeSet<String>,
    /// The names of those that it calls without knowing their class. No private method of another file is among them.
    pub guessed: BTreeSet<String>,
    /// The names of fields that code with a syntax error may write.
    pub written: BTreeSet<String>,
    pub managed: Managed,
    /// The neighbours that it names.
    pub unchecked: Unchecked,
}

/// A variable of the IR, with the type that Java gives it.
#[derive(Clone)]
struct Value<'a> {
    var: Var,
    ty: Ty<'a>,
}

struct Lowering<'a, 'd> {
    all: &'d Declarations<'a>,
    unit: Unit,
    source: SourceMap,
    package: Arc<str>,
    source_set: SourceSet,
    /// Whether to note where each variable is named. Only an open file needs that.
    with_mentions: bool,
    /// The method that code is added to.
    frame: Frame<'a>,
    scope: Scope<'a>,
    /// While a model is expanded: the call that all its code is put down to, and how many are being expanded.
    expansion: Option<(Span, usize)>,
    /// What each local or anonymous class takes from the place where it is declared.
    surroundings: FxHashMap<ClassRef, Surrounding>,
    /// The field that each `VarHandle`, updater or offset stands for.
    handles: FxHashMap<FieldId, &'d FieldDecl<'a>>,
    /// Shared by all the calls of each.
    callees: FxHashSet<Arc<Unseen>>,
}

pub(crate) fn file<'a>(all: &Declarations<'a>, syntax: &'a Syntax, with_mentions: bool) -> Unit {
    let (unit, source, frame, scope, surroundings, handles, callees) = Default::default();
    let (package, source_set) = (all.file(syntax.root()).package.into(), syntax.setting().source_set);
    let mut lowering = Lowering {
        all,
        unit,
        source,
        package,
        source_set,
        with_mentions,
        frame,
        scope,
        expansion: None,
        surroundings,
        handles,
        callees,
    };
    lowering.unit.unchecked = crate::neighbours::named_in(all, syntax);
    lowering.find_handles(syntax.root());
    lowering.note_unread(syntax.root());
    for &class in &all.file(syntax.root()).classes {
        lowering.class(class);
    }
    let Lowering { mut unit, mut source, .. } = lowering;
    unit.managed = std::mem::take(&mut unit.managed).scanned(all, syntax);
    let too_deep = syntax
        .declarations()
        .filter(|&node| all.declared_by(node).is_some_and(|class| all[class].is_too_deep.load(Relaxed)));
    let too_deep = too_deep.map(|node| Problem::of_ancestors(node.get("name").unwrap_or(node).span()));
    source.problems.extend(syntax.fault.clone().into_iter().chain(too_deep));
    source.suppressions = suppressions(syntax.root());
    source.mentions.retain(|mention| syntax.is_written(mention.span));
    source.methods.values_mut().for_each(|method| method.assignments.retain(|each| syntax.is_written(each.0)));
    source.relocate(|span| syntax.shown(span));
    source.mentions.sort_by_key(|mention| mention.span);
    // Code that is lowered several times, as that of a `finally` is, keeps a value for each copy.
    let kind = |mention: &Mention| mention.value.map(|value| (value.method, std::mem::discriminant(&value.point)));
    source.mentions.dedup_by(|next, kept| next.span == kept.span && (kept.value.is_none() || kind(next) != kind(kept)));
    unit.source = source.into();
    unit
}

/// `@SuppressWarnings("cyclens")`, or with `"cyclens:CODE"`.
fn suppressions(root: Node) -> Vec<Suppression> {
    let annotations =
        root.descendants().filter(|node| node.kind() == "annotation" && node.name().ends_with("SuppressWarnings"));
    let of_annotation = |annotation: Node| {
        let covers = annotation.ancestors().nth(1).unwrap_or(annotation).span();
        let names = annotation.descendants().filter(|node| node.kind() == "string_literal");
        let suppression = move |name: Node| match crate::literals::string(name.text()).strip_prefix("cyclens")? {
            "" => Some(Suppression { span: name.span(), covers, code: None }),
            rest => Some(Suppression { span: name.span(), covers, code: Some(rest.strip_prefix(':')?.to_owned()) }),
        };
        names.filter_map(suppression).collect::<Vec<_>>()
    };
    annotations.flat_map(of_annotation).collect()
}

/// Code nests as deep as the text does.
fn nested<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, work)
}

impl<'a> Lowering<'a, '_> {
    /// Text that could not be read may call any method that it names, and write any field that it assigns.
    fn note_unread(&mut self, root: Node<'a>) {
        let faults = root
            .descendants()
            .filter(|node| node.kind() == "ERROR" || (node.is_broken() && !node.children().any(Node::is_broken)));
        let holds_parts = |node: &Node| matches!(node.kind(), "block" | "program") || node.kind().ends_with("_body");
        let parts = faults
            .filter(|fault| root.is_broken() && !holds_parts(fault))
            .map(|fault| fault.ancestors().take_while(|node| !holds_parts(node)).last().unwrap_or(fault));
        let parts = parts.dedup().chain(root.syntax.strays());
        let texts = parts.map(Node::text).chain(root.syntax.is_refused().then(|| root.syntax.text()));
        let is_letter = |c: char| c.is_alphanumeric() || matches!(c, '_' | '$');
        for piece in texts.flat_map(|text| text.split_inclusive(['(', '='])) {
            let word = piece.strip_suffix(['(', '=']).unwrap_or(piece).trim_end().rsplit(|c| !is_letter(c)).next();
            let names = if piece.ends_with('=') { &mut self.unit.written } else { &mut self.unit.called };
            names.extend(word.filter(|word| !word.is_empty()).map(str::to_owned));
        }
    }
}
