//! Order proofs.
//!
//! Imagine a rank on each object, with some fields always leading up and others always down. If every
//! store keeps to that, the program makes no cycle over the one kind alone. That settles insertion and
//! removal in doubly linked lists and in trees with parent links, which the formulas alone do not.
//!
//! Each method is checked by itself, with its small callees inlined, so a new object is followed through
//! its constructor and setters.

mod check;
mod direction;
mod inlining;
mod ranks;

use cyclens_facts::{Code, Memo};
use cyclens_ir::{FieldId, Fingerprint, Instr, MethodId, Role};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::check::Checked;
use self::check::check;
pub(crate) use self::direction::Direction;
use self::inlining::Inlining;
use crate::classes::ClassGraph;

/// Times that one field's direction may be reversed before it is given up.
const REVERSALS: usize = 3;

#[derive(Default)]
pub struct Orders {
    pub directions: FxHashMap<FieldId, Direction>,
    /// The methods that keep to the directions, given arguments that do.
    pub keeping: FxHashSet<MethodId>,
}

impl Orders {
    pub fn new(code: &Code, graph: &ClassGraph, memo: &Memo<Checked>) -> Self {
        let mut reached = FxHashSet::default();
        let is_root = |method: &MethodId| code.program.methods[method].role == Role::Root;
        for &method in code.calls.groups.iter().rev().flatten() {
            if is_root(&method) || reached.contains(&method) {
                reached.extend(code.calls.callees(method).chain([method]));
            }
        }
        let roots = code.calls.methods.iter().copied().filter(is_root).collect_vec();
        let entries = code.calls.methods.iter().copied().filter(|method| !reached.contains(method)).collect_vec();
        let of_all = Self::search(code, graph, &[roots.as_slice(), &entries].concat(), |_| true, memo);
        if roots.is_empty() || entries.is_empty() {
            return of_all;
        }
        // A method that the program never calls must not spoil the program's own proof.
        Some(Self::search(code, graph, &roots, |_| true, memo))
            .filter(|own| own.directions.len() > of_all.directions.len())
            .unwrap_or(of_all)
    }

    /// Starts with every field leading up. A field whose store fails is reversed, and in the end taken out.
    pub fn search(
        code: &Code,
        graph: &ClassGraph,
        starts: &[MethodId],
        eligible: impl Fn(FieldId) -> bool,
        memo: &Memo<Checked>,
    ) -> Self {
        let mut family = FxHashMap::default();
        let is_elsewhere = |instr: &Instr| matches!(instr, Instr::Elsewhere { .. });
        let is_slice = code.program.methods.values().any(|method| method.body.instrs.iter().any(is_elsewhere));
        for (index, classes) in graph.families.iter().enumerate() {
            let fields = classes.iter().flat_map(|class| &code.program.classes[class].fields);
            let fields = fields.filter(|&&field| graph.may_lie_on_cycle(field) && eligible(field)).collect_vec();
            // With one field the formulas do as well, unless code outside a slice may write it in the middle of a writer.
            family.extend(fields.iter().filter(|_| fields.len() > 1 || is_slice).map(|&&field| (field, index)));
        }
        let mut directions: FxHashMap<_, _> = family.keys().map(|&field| (field, Direction::Up)).collect();
        if directions.is_empty() {
            return Self::default();
        }
        let (inlining, mut reversals) = (Inlining::new(code), FxHashMap::<FieldId, usize>::default());
        while !directions.is_empty() {
            let (mut alone, mut keeping, mut failures) = (starts.to_vec(), FxHashSet::default(), Vec::new());
            while let Some(method) = alone.pop() {
                let expanded = &inlining.0[&method];
                if code.body(method).has_unseen_code() || !keeping.insert(method) {
                    continue;
                } else if !expanded.stored.iter().any(|field| directions.contains_key(field)) {
                    alone.extend(&expanded.calls);
                    continue;
                }
                let used = expanded.loaded.iter().chain(&expanded.stored).map(|field| directions.get(field));
                let key = Fingerprint::of(&(expanded.fingerprint, used.collect_vec()));
                let checked = memo.get_or(key, || check(code, &directions, &inlining, method));
                alone.extend(&checked.alone);
                failures.extend(checked.failures.iter().copied());
            }
            if failures.is_empty() {
                return Self { directions, keeping };
            }
            // One wrong direction makes other stores fail, so a family reverses one field at a time.
            for failures in failures.into_iter().into_group_map_by(|(field, _)| family[field]).into_values() {
                let times = |field: &FieldId| reversals.get(field).copied().unwrap_or(0);
                let backwards = failures.iter().find(|(field, backwards)| *backwards && times(field) < REVERSALS);
                match backwards.or_else(|| failures.iter().find(|(field, _)| times(field) == 0)) {
                    Some(&(field, _)) => {
                        *reversals.entry(field).or_default() += 1;
                        directions.insert(
                            field,
                            if directions[&field] == Direction::Up { Direction::Down } else { Direction::Up },
                        );
                    }
                    None => failures.iter().for_each(|(field, _)| _ = directions.remove(field)),
                }
            }
        }
        Self::default()
    }
}
