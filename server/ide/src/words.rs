//! Names, formulas and their meaning, as users read them.
//!
//! Code stands in backticks. No name can hold a backtick, so Markdown shows it as text.

use std::sync::Arc;

use cyclens_ir::{ClassId, FieldId, FieldKind, MethodId, Program, Var};
use cyclens_shape::{Atom, Doubt, Expression, Paths, Study};
use itertools::Itertools;
use rustc_hash::FxHashSet;

/// The name for all the fields that are not tracked.
const REST: &str = "any";

#[derive(Clone)]
pub(crate) struct Words {
    program: Arc<Program>,
    ambiguous: Arc<FxHashSet<String>>,
    /// Its formulas are about some fields only, among which the link to an enclosing object is `Outer.this`.
    is_partial: bool,
}

pub(crate) fn code(text: impl AsRef<str>) -> String {
    format!("`{}`", text.as_ref())
}

/// A cursor in a lambda or a method reference may have no name.
pub(crate) fn cursor(names: &[String]) -> String {
    names.first().filter(|name| *name != "_").map_or_else(|| "its cursor".to_owned(), code)
}

/// A field, or a step that has no name in the code.
pub(crate) fn link(name: &str) -> String {
    match name {
        "[]" => "the items of an array or a collection".to_owned(),
        phrase if phrase.contains(' ') => phrase.to_owned(),
        _ => code(name),
    }
}

/// For places that show no Markdown.
pub(crate) fn plain(text: &str) -> String {
    text.replace('`', "")
}

/// `a`, `a and b`, or `a, b and c`.
pub(crate) fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    match items.into_iter().collect_vec().as_slice() {
        [most @ .., last] if !most.is_empty() => format!("{} {conjunction} {last}", most.join(", ")),
        one => one.concat(),
    }
}

/// What the analysis could not get past.
pub(crate) fn obstacle(doubt: Doubt) -> &'static str {
    match doubt {
        Doubt::Unseen => "it depends on code that has an error",
        Doubt::Failed => "it depends on code that cyclens failed to analyse",
        Doubt::Bound => "the analysis reached its bound on work",
        Doubt::Unfollowed => "it depends on an object from a collection, or on a call, that is not followed",
    }
}

impl Words {
    pub(crate) fn new(program: Arc<Program>) -> Self {
        let links = program
            .fields
            .values()
            .filter(|field| field.ty.class().is_some() && matches!(field.kind, FieldKind::Open | FieldKind::Sealed));
        let ambiguous = links.map(|field| field.name.as_str()).chain([REST]).duplicates().map(str::to_owned).collect();
        Self { program, ambiguous: Arc::new(ambiguous), is_partial: false }
    }

    /// For formulas that can name only `fields`. In a large program nearly every name is also that of another field.
    pub(crate) fn among(&self, fields: &[FieldId]) -> Self {
        let names = fields.iter().map(|field| self.program.fields[field].name.as_str());
        let ambiguous = Arc::new(names.chain([REST]).duplicates().map(str::to_owned).collect());
        Self { program: self.program.clone(), ambiguous, is_partial: true }
    }

    /// For the formulas that `view` has of an object of `class`.
    pub(crate) fn within(&self, view: &Study, class: ClassId) -> Self {
        view.fields(class).map_or_else(|| self.clone(), |fields| self.among(&fields))
    }

    pub(crate) fn variable(&self, method: MethodId, var: Var) -> &str {
        self.program.methods[&method].body.local(var).name.as_deref().unwrap_or("_")
    }

    /// `Class.field` where the bare name is ambiguous.
    pub(crate) fn field(&self, field: FieldId) -> String {
        let field = &self.program.fields[&field];
        if self.is_partial && field.kind == FieldKind::Capture && field.name == "this$0" {
            format!("{}.this", self.program.type_name(field.ty))
        } else if self.ambiguous.contains(&field.name) {
            format!("{}.{}", self.program.classes[&field.owner].name, field.name)
        } else {
            field.name.clone()
        }
    }

    /// `` `a` and `b` ``
    pub(crate) fn fields(&self, fields: &[FieldId]) -> String {
        list(self.shown(fields).into_iter().map(|field| link(&self.field(field))), "and")
    }

    /// The items of a collection go without saying, beside the field that holds it.
    pub(crate) fn shown(&self, fields: &[FieldId]) -> Vec<FieldId> {
        let named = fields
            .iter()
            .copied()
            .filter(|field| !matches!(self.program.fields[field].kind, FieldKind::Items | FieldKind::Capture))
            .collect_vec();
        if named.is_empty() { fields.to_vec() } else { named }
    }

    pub(crate) fn atom(&self, atom: &Atom) -> String {
        match atom {
            Atom::Field(field) => self.field(*field),
            Atom::Group(fields) => format!("({})", fields.iter().map(|&field| self.field(field)).join(" ∨ ")),
            Atom::Rest(_) => REST.to_owned(),
        }
    }

    pub(crate) fn formula(&self, paths: &Paths) -> String {
        self.expression(&paths.expression())
    }

    /// What each non-empty one of `paths` must take.
    pub(crate) fn requirement(&self, paths: &Paths) -> String {
        self.expression(&paths.requirement())
    }

    fn expression(&self, expression: &Expression<Atom>) -> String {
        let operand =
            |part, bracketed| if bracketed { format!("({})", self.expression(part)) } else { self.expression(part) };
        match expression {
            Expression::Epsilon => "ε".to_owned(),
            Expression::Takes(atom) => self.atom(atom),
            Expression::Avoids(atom) => format!("¬{}", self.atom(atom)),
            Expression::All(parts) if parts.is_empty() => "true".to_owned(),
            Expression::Any(parts) if parts.is_empty() => "false".to_owned(),
            Expression::All(parts) => {
                parts.iter().map(|part| operand(part, matches!(part, Expression::Any(_)))).join(" ∧ ")
            }
            Expression::Any(parts) => {
                // `∧` binds tighter, but several conjunctions in a row are hard to tell apart.
                let is_conjunction = |part: &Expression<Atom>| matches!(part, Expression::All(_));
                let crowded = parts.iter().filter(|part| is_conjunction(part)).count() > 1;
                parts.iter().map(|part| operand(part, crowded && is_conjunction(part))).join(" ∨ ")
            }
        }
    }

    fn spoken(&self, expression: &Expression<Atom>) -> String {
        let simple = |parts: &[Expression<Atom>]| parts.iter().all(|part| matches!(part, Expression::Takes(_)));
        let each = |parts: &[Expression<Atom>]| parts.iter().map(|part| self.spoken(part)).collect_vec();
        match expression {
            Expression::All(parts) if simple(parts) => {
                format!("{} {}", if parts.len() == 2 { "both" } else { "all of" }, list(each(parts), "and"))
            }
            Expression::Any(parts) if simple(parts) => format!("one of {}", list(each(parts), "and")),
            Expression::All(parts) => each(parts).join(", and "),
            Expression::Any(parts) => each(parts).join("; or else "),
            _ => code(self.expression(expression)),
        }
    }

    /// What a value's `cycles` mean for a walk from it.
    pub(crate) fn meaning(&self, cycles: &Paths) -> String {
        if cycles.non_empty().is_false() {
            return match self.is_partial {
                true => "It reaches no cycle over its links. A walk over them ends.",
                false => "It reaches no cycle. A walk over any of its fields ends.",
            }
            .to_owned();
        }
        let alone = |atoms: Vec<Atom>| format!("{} alone", list(atoms.iter().map(|atom| code(self.atom(atom))), "and"));
        let (taken, escapes) =
            (self.spoken(&cycles.requirement()), cycles.escapes().into_iter().map(alone).collect_vec());
        match escapes.as_slice() {
            [] => format!("It may reach a cycle that takes only {taken}. A walk round that cycle does not end."),
            [one] => format!("Every cycle takes {taken}. A walk over {one} ends."),
            several => format!("Every cycle takes {taken}. A walk over {}, ends.", several.join(", or ")),
        }
    }

    /// `` `a`, `b` and 3 more ``
    fn some(&self, fields: &[FieldId], conjunction: &str) -> String {
        const SHOWN: usize = 8;
        let names = fields.iter().map(|&field| code(self.field(field))).unique().collect_vec();
        let more = (names.len() > SHOWN).then(|| format!("{} more", names.len() - SHOWN));
        list(names.into_iter().take(SHOWN).chain(more), conjunction)
    }

    /// Says what `any` stands for, if it stands for anything.
    pub(crate) fn folding(&self, folded: &[FieldId]) -> Option<String> {
        let fields =
            folded.iter().copied().filter(|field| self.program.fields[field].kind != FieldKind::Step).collect_vec();
        fields.first()?;
        Some(format!("Fields were folded: `{REST}` stands for {}.", self.some(&fields, "or")))
    }

    /// Says which fields the formulas are about.
    pub(crate) fn extent(&self, fields: &[FieldId]) -> String {
        match fields {
            [] => "None of its fields is followed here.".to_owned(),
            _ => format!("Only paths over {} count here. Another field may lead anywhere.", self.some(fields, "and")),
        }
    }

    /// What a reader must know of the names in the formulas that `view` has of objects of these `classes`.
    pub(crate) fn legend(&self, view: &Study, classes: &[ClassId]) -> Vec<String> {
        let fields: Option<Vec<_>> = classes.iter().map(|&class| view.fields(class)).collect();
        let Some(fields) = fields.map(|all| all.into_iter().flatten().unique().collect_vec()) else {
            return classes.iter().filter_map(|&class| self.folding(&view.folded(class))).unique().collect();
        };
        let (words, folded) = (self.among(&fields), classes.iter().flat_map(|&class| view.folded(class)).collect_vec());
        words.folding(&folded).into_iter().chain(classes.first().map(|_| words.extent(&fields))).collect()
    }
}
