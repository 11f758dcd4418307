//! The formulas after each line that assigns or stores.

use std::cmp::Reverse;

use cyclens_ir::{ClassId, Field, FieldId, FieldKind, MethodId, Point, Span, Var};
use cyclens_shape::{Atom, Formulas, Paths, Study, Weaker};
use itertools::{Itertools, iproduct};

use crate::assigned::{are_reached, may_be_set};
use crate::checked::Checked;
use crate::options::links_named;
use crate::words::plain;

/// The sets with all of `must` and any of `may`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Models {
    pub must: Vec<String>,
    pub may: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    pub text: String,
    pub models: Vec<Models>,
    /// `None` if it speaks of all paths.
    pub scope: Option<Scope>,
}

/// The paths that a formula speaks of.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scope {
    /// They take no other field.
    pub over: Vec<String>,
    /// Those that `any` stands for.
    pub folded: Vec<String>,
}

/// A pair or a variable that is in none of its lists is `false`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LineFacts {
    pub line: usize,
    pub method: String,
    /// From, to, and the paths.
    pub reach: Vec<(String, String, Formula)>,
    pub cycles: Vec<(String, Formula)>,
    /// The pairs whose paths are not known.
    pub unknown_reach: Vec<(String, String)>,
    /// The variables whose cycles are not known.
    pub unknown_cycles: Vec<String>,
    /// The scopes of the formulas, in words.
    pub notes: Vec<String>,
}

/// A variable that may hold an object.
struct Subject<'a> {
    var: Var,
    class: ClassId,
    /// The study that speaks for it, if one does, with its formulas at the point.
    home: Option<(&'a Study, &'a Formulas<'a>)>,
}

/// The names that formulas use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Vocabulary {
    pub fields: Vec<String>,
    /// Those that `any` stands for.
    pub folded: Vec<String>,
}

impl Checked {
    /// For each reachable line with an assignment or a store, or for `only` that line.
    pub fn facts(&self, only: Option<usize>) -> Vec<LineFacts> {
        self.facts_in(None, only)
    }

    /// [`Self::facts`], as a weaker `domain` would hold them.
    pub fn facts_in(&self, domain: Option<Weaker>, only: Option<usize>) -> Vec<LineFacts> {
        self.by_line(only, |method, points| self.facts_at(method, points, domain))
    }

    /// What `describe` makes of the last such statement on each line that it has something for. It is given the lines
    /// and points of one method at a time.
    pub(crate) fn by_line<T>(
        &self,
        only: Option<usize>,
        describe: impl Fn(MethodId, (&[usize], &[Point])) -> Vec<Option<T>>,
    ) -> Vec<T> {
        let (line, mut found) = (|span: Span| self.parsed.text.line_number(span.start), Vec::new());
        for (&method, source) in &self.parsed.source().methods {
            let wanted = source.assignments.iter().filter(|(span, _)| only.is_none_or(|only| only == line(*span)));
            let (spans, points): (Vec<_>, Vec<_>) = wanted.map(|&(span, pc)| (span, Point::After(pc))).unzip();
            if !points.is_empty() {
                let described = describe(method, (&spans.iter().copied().map(line).collect_vec(), &points));
                found.extend(spans.into_iter().zip(described).filter_map(|(span, each)| Some((span, each?))));
            }
        }
        found.sort_by_key(|&(span, _)| Reverse(span));
        found.dedup_by_key(|&mut (span, _)| line(span));
        found.into_iter().rev().map(|(_, described)| described).collect()
    }

    /// `None` where no run gets.
    fn facts_at(
        &self,
        method: MethodId,
        (lines, points): (&[usize], &[Point]),
        domain: Option<Weaker>,
    ) -> Vec<Option<LineFacts>> {
        let (body, views) = (&self.parsed.program().methods[&method].body, self.views(method));
        let formulas = views.studies.iter().map(|study| self.formulas(study, method, points)).collect_vec();
        let vars = body.named_references().filter_map(|var| Some((var, body.local(var).ty.class()?)));
        let vars =
            vars.map(|(var, class)| (var, class, views.homes.get(&var).ok_or_else(|| may_be_set(body, var, points))));
        let (vars, reached) = (vars.collect_vec(), are_reached(body, points));
        let at = |nth: usize| {
            let here: Vec<&Formulas> = formulas.iter().map(|all| all[nth].as_ref()).collect::<Option<_>>()?;
            let subjects = vars.iter().filter_map(|&(var, class, ref home)| match *home {
                Ok(&at) => here[at].may_share(var, var).then(|| Subject {
                    var,
                    class,
                    home: Some((&views.studies[at], here[at])),
                }),
                Err(ref is_set) => is_set[nth].then_some(Subject { var, class, home: None }),
            });
            reached[nth].then(|| self.line_facts(lines[nth], method, &subjects.collect_vec(), domain))
        };
        (0..points.len()).map(at).collect()
    }

    fn line_facts(&self, line: usize, method: MethodId, subjects: &[Subject], domain: Option<Weaker>) -> LineFacts {
        let (program, words) = (self.parsed.program(), &self.parsed.words);
        let name = |subject: &Subject| words.variable(method, subject.var).to_owned();
        let mut found = LineFacts { line, method: program.method_name(method), ..LineFacts::default() };
        for subject in subjects {
            match subject.home {
                Some((view, facts)) => {
                    let cycles =
                        domain.map_or_else(|| facts.cycles(subject.var), |domain| facts.cycles_in(domain, subject.var));
                    found
                        .cycles
                        .extend(cycles.map(|cycles| (name(subject), self.formula(view, subject.class, &cycles))));
                }
                None if program.classes[&subject.class].is_value => {
                    let models = vec![Models { must: Vec::new(), may: Vec::new() }];
                    found.cycles.push((name(subject), Formula { text: "ε".to_owned(), models, scope: None }));
                }
                None => found.unknown_cycles.push(name(subject)),
            }
        }
        for (from, to) in iproduct!(subjects, subjects) {
            let paths = |(view, facts): (&Study, &Formulas)| {
                let paths = domain
                    .map_or_else(|| facts.reach(from.var, to.var), |domain| facts.reach_in(domain, from.var, to.var));
                Some((name(from), name(to), self.formula(view, from.class, &paths?)))
            };
            // That the study of `to` has no path says nothing of the fields that `from` is described by.
            match (from.home.filter(|home| home.1.follows(to.var)), to.home.filter(|home| home.1.follows(from.var))) {
                (Some(home), _) => found.reach.extend(paths(home)),
                (None, other) => match other.and_then(paths) {
                    Some(row) => found.reach.push(row),
                    None => found.unknown_reach.push((name(from), name(to))),
                },
            }
        }
        // Two blocks may each have a variable of one name.
        found.unknown_cycles = found.unknown_cycles.into_iter().unique().collect();
        found.unknown_reach = found.unknown_reach.into_iter().unique().collect();
        let followed =
            subjects.iter().filter(|_| !self.is_toylang()).filter_map(|each| Some((each.home?.0, each.class)));
        for (view, _) in followed.clone().unique_by(|each| std::ptr::from_ref(each.0)) {
            let classes = followed.clone().filter(|each| std::ptr::eq(each.0, view)).map(|each| each.1).collect_vec();
            found.notes.extend(words.legend(view, &classes).iter().map(|note| plain(note)));
        }
        found
    }

    /// For `paths` that start at an object of `class`.
    fn formula(&self, view: &Study, class: ClassId, paths: &Paths) -> Formula {
        let words = &self.parsed.words;
        let names = |atoms: &[Atom]| atoms.iter().map(|atom| words.atom(atom)).collect();
        let models = paths.models().into_iter().map(|each| Models { must: names(&each.must), may: names(&each.may) });
        let fields = |fields: Vec<FieldId>| fields.into_iter().map(|field| words.field(field)).collect();
        let scope = view.fields(class).map(|over| Scope { over: fields(over), folded: fields(view.folded(class)) });
        Formula { text: words.within(view, class).formula(paths), models: models.collect(), scope }
    }

    pub fn vocabulary(&self) -> Vocabulary {
        let (program, words) = (self.parsed.program(), &self.parsed.words);
        let views = self.file_views();
        let atom = |(&id, field): (_, &Field)| {
            let mut atoms =
                views.iter().flat_map(|view| view.atoms(field.owner)).filter(|_| field.kind != FieldKind::Step);
            atoms.find(|atom| atom.fields().contains(&id)).map(|atom| (id, atom))
        };
        let (folded, kept): (Vec<_>, Vec<_>) =
            program.fields.iter().filter_map(atom).partition(|(_, atom)| matches!(atom, Atom::Rest(_)));
        Vocabulary {
            fields: kept.iter().chain(&folded).map(|(_, atom)| words.atom(atom)).unique().collect(),
            folded: folded.iter().map(|&(field, _)| words.field(field)).collect(),
        }
    }

    /// Why one of the fields to `track` is not exact, if one is not.
    pub fn tracking_fault(&self, track: &[String]) -> Option<String> {
        track.iter().find_map(|name| {
            let fields = links_named(self.parsed.program(), name);
            let exact = |field: &FieldId| {
                self.file_views()
                    .iter()
                    .any(|view| view.atoms(self.parsed.program().fields[field].owner).contains(&Atom::Field(*field)))
            };
            if fields.is_empty() {
                Some(format!("cannot track `{name}`: no class has a reference field of that name"))
            } else {
                (!fields.iter().all(exact))
                    .then(|| "cannot track more than 5 fields of classes that are connected".to_owned())
            }
        })
    }
}
