//! What stands in and above the code: lenses on walks, methods and classes, hints on closing writes.

use cyclens_ir::{Span, Symbol};
use itertools::Itertools;

use crate::checked::Checked;
use crate::note::Note;
use crate::origin::OriginKind;
use crate::report::{VerdictKind, WalkReport};
use crate::words::plain;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LensKind {
    Walk,
    /// Over a method that returns or changes a cyclic structure, or a Java class with links.
    Structure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LensAction {
    /// Show the hover at this offset.
    ShowFormulas(usize),
    /// Go to [`Checked::closing_write_of`] this offset.
    GoToClosingWrite(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lens {
    pub span: Span,
    pub kind: LensKind,
    pub title: String,
    pub action: LensAction,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub offset: usize,
    pub label: String,
    /// Markdown.
    pub tooltip: String,
}

impl Checked {
    /// In the order of the text.
    pub fn lenses(&self) -> Vec<Lens> {
        let (source, words) = (self.parsed.source(), &self.parsed.words);
        // In Java most calls lie on some circle, and that nothing is known of one is no news. Nor is the same word twice
        // in one method.
        let is_call = |walk: &WalkReport| walk.kind == "recursion" && !self.is_toylang();
        let is_telling =
            |walk: &WalkReport| !(walk.is_delegation || (is_call(walk) && walk.verdict == VerdictKind::Unknown));
        let key = |walk: &WalkReport| match is_call(walk) && walk.verdict < VerdictKind::MayCycle {
            true => (source.method_at(walk.span.start), None, walk.reason.clone()),
            false => (None, Some(walk.span), String::new()),
        };
        let walks = self.walks().into_iter().filter(is_telling).unique_by(key).map(|walk| {
            let action = if walk.closed_at.is_empty() {
                LensAction::ShowFormulas(self.cursor_near(
                    walk.span,
                    walk.cursors.first().and_then(|name| name.rsplit('.').next()).unwrap_or_default(),
                ))
            } else {
                LensAction::GoToClosingWrite(walk.span.start)
            };
            // The reason of a relation begins with where it is followed, as in "in `hashCode` never ends".
            let subject =
                if walk.origin == Some(OriginKind::TwoWay) { format!("the {} ", walk.kind) } else { String::new() };
            Lens { span: walk.span, kind: LensKind::Walk, title: format!("{subject}{}", plain(&walk.reason)), action }
        });
        let structures = self.file_views().into_iter().flat_map(|view| view.structures()).unique_by(|each| each.method);
        let structures = structures.filter_map(|structure| {
            let span = source.methods.get(&structure.method)?.name?;
            let holder = structure.param.map_or("result", |param| words.variable(structure.method, param));
            let given = if structure.given_trees { " (given arguments without cycles or sharing)" } else { "" };
            let title = format!("{holder}: cycles need {}{given}", words.requirement(&structure.cycles));
            Some(Lens { span, kind: LensKind::Structure, title, action: LensAction::ShowFormulas(span.start) })
        });
        let classes = self.classes_with_links().filter_map(|(span, class)| {
            let linked = self.linked_class(class)?;
            let action = match linked.closing_writes(None).is_empty() {
                true => LensAction::ShowFormulas(span.start),
                false => LensAction::GoToClosingWrite(span.start),
            };
            Some(Lens { span, kind: LensKind::Structure, title: linked.title(), action })
        });
        let mut lenses: Vec<Lens> = walks.chain(structures).chain(classes).collect();
        lenses.sort_by_key(|lens| lens.span);
        lenses
    }

    /// The first mention of `cursor` in or after `walk`.
    fn cursor_near(&self, walk: Span, cursor: &str) -> usize {
        let (source, words) = (self.parsed.source(), &self.parsed.words);
        let method = source.method_at(walk.start);
        let later = &source.mentions[source.mentions.partition_point(|mention| mention.span.start < walk.start)..];
        let mut valued = later.iter().filter(|mention| mention.value.is_some());
        let inside = valued.clone().take_while(|mention| mention.value.map(|value| value.method) == method);
        let mut named = inside.filter(|mention| match mention.symbol {
            Symbol::Variable(method, var) => words.variable(method, var) == cursor,
            Symbol::Field(field) => self.parsed.program().fields[&field].name == cursor,
            Symbol::Class(_) | Symbol::Method(_) => false,
        });
        named.next().or(valued.next()).map_or(walk.start, |mention| mention.span.start)
    }

    /// The first closing write of the walk, or of the class, that starts at `offset`.
    pub fn closing_write_of(&self, offset: usize) -> Option<Note> {
        let walks = self.walks().into_iter().filter(|walk| walk.span.start == offset);
        walks.flat_map(|walk| walk.closed_at).next().or_else(|| {
            let (_, class) = self.classes_with_links().find(|(name, _)| name.start == offset)?;
            let write = *self.linked_class(class)?.closing_writes(None).first()?;
            Some(self.note(write, "may close a cycle"))
        })
    }

    /// In the order of the text.
    pub fn hints(&self) -> Vec<Hint> {
        let words = &self.parsed.words;
        let writes = self.file_views().into_iter().flat_map(|view| view.closing_writes());
        let hints = writes.filter(|(write, _)| self.is_own(write.method)).map(|(write, ref cycles)| {
            let end = self.parsed.source().span(write).end;
            Hint {
                offset: end + usize::from(self.parsed.string[end..].starts_with(';')),
                label: format!("↻ {}", words.requirement(cycles)),
                tooltip: format!(
                    "This write may close a cycle. The fields that it takes: `{}`.",
                    words.formula(cycles)
                ),
            }
        });
        let mut hints: Vec<Hint> = hints.collect();
        hints.sort_by_key(|hint| hint.offset);
        hints.dedup_by_key(|hint| hint.offset);
        hints
    }
}
