//! What the flow of values finds in one loop or method, and what of that its callers see.

use std::collections::{BTreeMap, BTreeSet};

use cyclens_ir::{FieldId, Pc, Test, Var};
use itertools::Itertools;

use super::paths::{AccessPaths, Fields, Source, variables};
use crate::budgets::{FLOW_FIELDS, FLOW_ROWS};
use crate::dataflow::Domain;

pub(crate) type Values = BTreeMap<Var, AccessPaths>;

/// What a whole method does, in terms of its parameters.
#[derive(Clone, Default)]
pub struct Summary {
    pub result: AccessPaths,
    pub stored: BTreeMap<FieldId, AccessPaths>,
    /// Some rows that it removes items from.
    pub taken: Vec<AccessPaths>,
    /// Some rows that it adds items to, each with the item.
    pub put: Vec<(AccessPaths, AccessPaths)>,
    /// It asks whether two references are the same.
    pub compares: bool,
    /// It calls code that is not in the program.
    pub calls_out: bool,
    /// It makes a call that is not followed, and so may write any field.
    pub is_partial: bool,
}

#[derive(Default)]
pub struct Flow {
    pub summary: Summary,
    /// The values at the end of a turn, for the flow of a loop.
    pub next_turn: Values,
    pub arguments: BTreeMap<Pc, Vec<AccessPaths>>,
    pub tested: BTreeMap<Pc, (Test, AccessPaths)>,
    /// What each instruction may change. Giving a variable a constant, or another's reference, does not count.
    pub writes: BTreeMap<Pc, BTreeSet<Source>>,
    /// The rows that it removes items from.
    pub taken: BTreeMap<Pc, Vec<AccessPaths>>,
    /// The rows that it adds items to, each with the item.
    pub put: BTreeMap<Pc, Vec<(AccessPaths, AccessPaths)>>,
    /// The calls that would run in place of a model, for a class that is not seen to get there. They are not followed.
    pub guessed: BTreeSet<Pc>,
}

impl Flow {
    /// For the flow of a whole method. A result that `is_plain`, as that of `hasNext()`, depends on what was tested.
    pub(super) fn into_summary(self, is_plain: bool) -> Summary {
        let is_given = |row: &AccessPaths| variables(row).next().is_some();
        let taken = self.taken.into_values().flatten().filter(is_given).unique().take(FLOW_ROWS).collect();
        let put = self.put.into_values().flatten().filter(|put| is_given(&put.0)).unique().take(FLOW_ROWS).collect();
        let mut summary = Summary { taken, put, ..self.summary };
        for (test, paths) in self.tested.values().filter(|_| is_plain) {
            summary.result.absorb(paths);
            summary.result.extend(matches!(test, Test::Same(..)).then(|| (Source::Comparison, Fields::new())));
        }
        summary
    }
}

impl Summary {
    /// Within the budget. Too many links become one step through `unseen` code.
    pub(super) fn bounded(mut self, unseen: FieldId) -> Self {
        if self.stored.len() > FLOW_FIELDS {
            (self.stored, self.is_partial) = (self.stored.into_iter().take(FLOW_FIELDS).collect(), true);
        }
        for paths in self.stored.values_mut().chain([&mut self.result]) {
            let mut read = 0;
            paths.retain(|source, fields| {
                if fields.len() > FLOW_FIELDS {
                    *fields = Fields::from_iter([unseen]);
                }
                read += usize::from(matches!(source, Source::Field(_)));
                read <= FLOW_FIELDS || !matches!(source, Source::Field(_))
            });
            paths.extend((read > FLOW_FIELDS).then(|| (Source::Unseen, Fields::new())));
        }
        self
    }
}
