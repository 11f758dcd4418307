//! What the analysis says of one file, whether that is a whole program or part of a project.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use cyclens_analysis::{Analysis, Atom, Facts, Paths, Structure, Study, Walk};
use cyclens_ir::{ClassId, FieldId, Instr, MethodId, Place, Point, Span};
use itertools::Itertools;

use crate::diagnostics::{Note, OtherFile};
use crate::project::Surveyed;
use crate::witnesses::Found;
use crate::{Checked, Text};

pub(crate) enum Results {
    Whole(Box<Analysis>, OnceLock<Found>),
    Part { project: Arc<Surveyed>, walks: Vec<Walk> },
}

/// Has the formulas for some methods.
pub(crate) enum View<'a> {
    Whole(&'a Analysis),
    Slice(Arc<Study>),
}

impl View<'_> {
    pub(crate) fn facts(&self, method: MethodId, points: &[Point]) -> Vec<Option<Facts<'_>>> {
        match self {
            Self::Whole(analysis) => analysis.facts(method, points),
            Self::Slice(study) => study.facts(method, points),
        }
    }

    pub(crate) fn atoms(&self, class: ClassId) -> &[Atom] {
        match self {
            Self::Whole(analysis) => analysis.atoms(class),
            Self::Slice(study) => study.atoms(class).unwrap_or_default(),
        }
    }

    pub(crate) fn is_entry(&self, method: MethodId) -> bool {
        match self {
            Self::Whole(analysis) => analysis.is_entry(method),
            Self::Slice(study) => study.is_entry(method),
        }
    }

    pub(crate) fn closing_writes(&self) -> Vec<(Place, Paths)> {
        match self {
            Self::Whole(analysis) => analysis.closing_writes.clone(),
            Self::Slice(study) => study.closing_writes(),
        }
    }

    pub(crate) fn structures(&self) -> Vec<Structure> {
        match self {
            Self::Whole(analysis) => analysis.structures.clone(),
            Self::Slice(study) => study.structures(),
        }
    }

    /// The fields that its formulas are about, unless that is all of them.
    pub(crate) fn fields(&self) -> Option<Vec<FieldId>> {
        if let Self::Slice(study) = self { Some(study.fields()) } else { None }
    }
}

impl Checked {
    pub(crate) fn own_walks(&self) -> &[Walk] {
        match &self.results {
            Results::Whole(analysis, _) => &analysis.walks,
            Results::Part { walks, .. } => walks,
        }
    }

    pub(crate) fn failures(&self) -> &BTreeMap<MethodId, String> {
        match &self.results {
            Results::Whole(analysis, _) => &analysis.failures,
            Results::Part { project, .. } => &project.survey.failures,
        }
    }

    pub(crate) fn is_own(&self, method: MethodId) -> bool {
        self.parsed.source().methods.contains_key(&method)
    }

    fn views(&self, wanted: impl IntoIterator<Item = (MethodId, ClassId)>) -> Vec<View<'_>> {
        match &self.results {
            Results::Whole(analysis, _) => vec![View::Whole(analysis)],
            Results::Part { project, .. } => project.survey.studies(wanted).into_iter().map(View::Slice).collect(),
        }
    }

    /// `None` if objects of `class` are no part of a linked structure.
    pub(crate) fn view(&self, method: MethodId, class: Option<ClassId>) -> Option<View<'_>> {
        self.views(class.map(|class| (method, class))).pop()
    }

    /// For the structure that the variables of `method` have most to do with.
    pub(crate) fn main_view(&self, method: MethodId) -> Option<View<'_>> {
        let body = &self.parsed.program().methods[&method].body;
        let classes = body.named_references().filter_map(|var| body.local(var).ty.class()).collect_vec();
        let counts = classes.iter().counts();
        let commonest = classes.iter().unique().sorted_by_key(|class| std::cmp::Reverse(counts[class]));
        let first = commonest.copied().map(Some).chain([None]).find_map(|class| self.view(method, class))?;
        // Variables of other classes may hold the same structure.
        let same = |view: &View| {
            view.fields().zip(first.fields()).is_some_and(|(all, own)| own.iter().all(|field| all.contains(field)))
        };
        self.views(classes.into_iter().map(|class| (method, class))).into_iter().find(same).or(Some(first))
    }

    /// For each structure that the file's methods link or return.
    pub(crate) fn file_views(&self) -> Vec<View<'_>> {
        let program = self.parsed.program();
        let classes = |&id: &MethodId| {
            let method = &program.methods[&id];
            let stored = method.body.instrs.iter().filter_map(|instr| match *instr {
                Instr::Store { field, value, .. } if method.body.is_reference(value) => {
                    Some(program.fields[&field].owner)
                }
                _ => None,
            });
            stored.chain(method.result.and_then(|ty| ty.class())).map(move |class| (id, class))
        };
        self.views(self.parsed.source().methods.keys().flat_map(classes))
    }

    /// Where `place` is. The file is `None` if it is this one.
    pub(crate) fn locate(&self, place: Place) -> (Span, Option<OtherFile>) {
        match &self.results {
            Results::Part { project, .. } if !self.is_own(place.method) => {
                let Some((file, source)) = project.home(place.method) else { return (Span::default(), None) };
                (source.span(place), Some(OtherFile { path: file.path().to_owned(), text: file.text().clone() }))
            }
            _ => (self.parsed.source().span(place), None),
        }
    }

    pub(crate) fn note(&self, place: Place, text: impl Into<String>) -> Note {
        let (span, file) = self.locate(place);
        Note { span, file, text: text.into() }
    }

    pub(crate) fn text_of<'a>(&'a self, file: &'a Option<OtherFile>) -> &'a Text {
        file.as_ref().map_or(&self.parsed.text, |file| &file.text)
    }
}
