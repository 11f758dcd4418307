//! Which formulas answer a question about a file.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use cyclens_ir::{ClassId, Instr, MethodId, Point, Var};
use cyclens_shape::{Formulas, Study};
use itertools::Itertools;

use crate::checked::Checked;

/// The structures that the variables of one method are in.
#[derive(Default)]
pub(crate) struct Views {
    pub studies: Vec<Arc<Study>>,
    /// The study that speaks for each variable, if one does.
    pub homes: BTreeMap<Var, usize>,
}

impl Checked {
    fn variable_classes(&self, method: MethodId) -> Vec<ClassId> {
        let body = &self.parsed.program().methods[&method].body;
        body.named_references().filter_map(|var| body.local(var).ty.class()).collect()
    }

    /// Whether a variable of `method` is part of a linked structure, or holds one.
    pub(crate) fn has_structure(&self, method: MethodId) -> bool {
        self.variable_classes(method).into_iter().any(|class| !self.program.analysis.links(class).is_empty())
    }

    /// For the structure of `class`, or else for another in `method` that such an object holds. `None` if there is none.
    pub(crate) fn view(&self, method: MethodId, class: Option<ClassId>) -> Option<Arc<Study>> {
        let (analysis, all) = (&self.program.analysis, self.variable_classes(method));
        let Some(class) = class else { return analysis.studies([]).pop() };
        analysis.study(method, class, &all).or_else(|| {
            let others = all.iter().unique().filter(|_| !self.parsed.program().is_modelled(class));
            others.filter_map(|&other| analysis.study(method, other, &all)).find(|study| study.follows(class))
        })
    }

    pub(crate) fn views(&self, method: MethodId) -> Views {
        let body = &self.parsed.program().methods[&method].body;
        let mut views = Views { studies: Vec::from_iter(self.view(method, None)), ..Views::default() };
        for var in body.named_references() {
            let Some(study) = self.view(method, body.local(var).ty.class()) else { continue };
            let known = views.studies.iter().position(|each| Arc::ptr_eq(each, &study));
            views.homes.insert(var, known.unwrap_or(views.studies.len()));
            views.studies.extend(known.is_none().then_some(study));
        }
        views
    }

    /// For the structure that the variables of `method` have most to do with.
    pub(crate) fn main_view(&self, method: MethodId) -> Option<Arc<Study>> {
        let classes = self.variable_classes(method);
        let counts = classes.iter().counts();
        let commonest = classes.iter().unique().sorted_by_key(|class| Reverse(counts[class]));
        commonest.copied().map(Some).chain([None]).find_map(|class| self.view(method, class))
    }

    /// The formulas at `points` as the user sees those. The code of a `finally` is there once for each way out.
    pub(crate) fn formulas<'s>(
        &self,
        study: &'s Study,
        method: MethodId,
        points: &[Point],
    ) -> Vec<Option<Formulas<'s>>> {
        let source = &self.parsed.source().methods[&method];
        let copies = source.assignments.iter().map(|&(span, pc)| (span, Point::After(pc))).into_group_map();
        let copies = copies.into_values().filter(|all| all.len() > 1).collect_vec();
        let joined = |(own, point)| match copies.iter().find(|all| all.contains(point)) {
            Some(all) => study.joined(method, all),
            None => own,
        };
        study.formulas(method, points).into_iter().zip(points).map(joined).collect()
    }

    /// For each structure that the file's methods link or return.
    pub(crate) fn file_views(&self) -> Vec<Arc<Study>> {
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
        self.program.analysis.studies(self.parsed.source().methods.keys().flat_map(classes))
    }
}
