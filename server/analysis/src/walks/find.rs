//! Finds the walks of a program, and their cursors.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use cyclens_ir::{Body, FieldId, Loop, MethodId, Pc, Test, Var};
use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::{DiGraphMap, NodeTrait};
use rustc_hash::FxBuildHasher;

use super::flow::{Flow, Flows, Source, Trails};
use super::{Cursor, WalkKind};
use crate::code::Code;

type Fields = BTreeSet<FieldId>;

/// A walk that is not judged yet.
pub(crate) struct Candidate {
    pub method: MethodId,
    pub kind: WalkKind,
    /// Each with the fields that it follows. Never empty.
    pub cursors: Vec<(Cursor, Vec<FieldId>)>,
}

pub(crate) fn candidates(code: &Code) -> Vec<Candidate> {
    let (flows, mut found) = (Flows::new(code), Vec::new());
    for &method in &code.methods {
        for (index, &each) in code.body(method).loops.iter().enumerate() {
            let cursors = loop_cursors(code.body(method), each, &flows.of_loop(method, each.head, each.end));
            found.push((method, WalkKind::Loop(index), cursors));
        }
    }
    for group in code.groups.iter().filter(|group| code.recurses(group[0])) {
        let cursors =
            recursion_cursors(code, &group.iter().map(|&method| (method, flows.of_method(method))).collect_vec());
        found.extend(cursors.into_iter().map(|((method, pc), cursors)| (method, WalkKind::Recursion(pc), cursors)));
    }
    let declared = |fields: Fields| fields.into_iter().sorted_by_key(|field| code.program.fields.get_index_of(field));
    let candidate = |(method, kind, cursors): (_, _, Vec<(Cursor, Fields)>)| {
        let cursors = cursors.into_iter().map(|(cursor, fields)| (cursor, declared(fields).collect())).collect();
        Candidate { method, kind, cursors }
    };
    let walks = found.into_iter().filter(|(_, _, cursors)| !cursors.is_empty());
    walks.map(candidate).sorted_by_key(|walk| (walk.method, walk.kind)).collect()
}

fn loop_cursors(body: &Body, each: Loop, flow: &Flow) -> Vec<(Cursor, Fields)> {
    let steps = flow
        .next_turn
        .iter()
        .filter(|&(&var, _)| body.is_reference(var))
        .flat_map(|(&to, trails)| variables(trails).map(move |(from, fields)| (from, to, fields)));
    let circuits = Circuits::new(steps);
    let moving =
        flow.next_turn.keys().filter_map(|&var| Some((Cursor::Variable(var), circuits.fields(var, var)?.clone())));
    let moving = moving.filter(|(_, fields)| !fields.is_empty()).collect_vec();
    if !moving.is_empty() {
        return moving;
    }

    // No variable moves. The loop is still a walk if it waits on a field that moves, or on any reference.
    let exits =
        deciding(body, each.head..each.end, each.head).into_iter().filter_map(|pc| flow.tested.get(&pc)).collect_vec();
    let read = exits.iter().flat_map(|(_, trails)| trails.keys()).unique();
    let moving_fields = read.filter_map(|&source| {
        let Source::Field(field) = source else { return None };
        let fields = flow.summary.stored.get(&field)?.get(&source).filter(|fields| !fields.is_empty())?;
        Some((Cursor::Field(field), fields.clone()))
    });
    let awaited = awaited(exits.iter().copied()).map(|var| (Cursor::Variable(var), Fields::new()));
    moving_fields.chain(awaited).collect()
}

/// The variables that references in `tests` come from.
fn awaited<'a>(tests: impl Iterator<Item = &'a (Test, Trails)>) -> impl Iterator<Item = Var> {
    let on_references = tests.filter(|(test, _)| !matches!(test, Test::NonZero(_)));
    on_references.flat_map(|(_, trails)| variables(trails)).map(|(var, _)| var).unique()
}

fn variables(trails: &Trails) -> impl Iterator<Item = (Var, &Fields)> + Clone {
    trails.iter().filter_map(|(source, fields)| match source {
        Source::Variable(var) => Some((*var, fields)),
        Source::Field(_) => None,
    })
}

/// The branches in `code` that decide whether `goal` is still reached.
fn deciding(body: &Body, code: Range<Pc>, goal: Pc) -> Vec<Pc> {
    let mut leading = BTreeSet::from([goal]);
    let ways = |pc: Pc, leading: &BTreeSet<Pc>| body.successors(pc).filter(|next| leading.contains(next)).count();
    while code.clone().rev().fold(false, |grew, pc| (ways(pc, &leading) > 0 && leading.insert(pc)) | grew) {}
    code.filter(|&pc| body.successors(pc).count() == 2 && ways(pc, &leading) == 1).collect()
}

fn recursion_cursors(code: &Code, group: &[(MethodId, Flow)]) -> BTreeMap<(MethodId, Pc), Vec<(Cursor, Fields)>> {
    // Each way in which a parameter becomes a parameter of a recursive callee.
    let mut steps = Vec::new();
    for (method, flow) in group {
        let body = code.body(*method);
        for (pc, call) in body.calls() {
            let callees = code.targets(*method, call).into_iter().filter(|&callee| code.is_recursive(*method, callee));
            for (callee, (position, trails)) in
                callees.cartesian_product(flow.arguments.get(&pc).into_iter().flatten().enumerate())
            {
                let sources = variables(trails).filter(|_| body.is_reference(call.args[position]));
                steps.extend(sources.map(|(from, fields)| (pc, (*method, from), (callee, Var::at(position)), fields)));
            }
        }
    }
    let circuits = Circuits::new(steps.iter().map(|&(_, from, to, fields)| (from, to, fields)));
    let flows: BTreeMap<MethodId, &Flow> = group.iter().map(|(method, flow)| (*method, flow)).collect();
    let waits = |(method, var): (MethodId, Var), call: Pc| {
        let body = code.body(method);
        awaited(deciding(body, 0..body.instrs.len(), call).iter().filter_map(|pc| flows[&method].tested.get(pc)))
            .contains(&var)
    };

    let mut cursors = BTreeMap::<_, Vec<(bool, Cursor, Fields)>>::new();
    for &(pc, from, to, loaded) in &steps {
        if let Some(fields) = circuits.fields(from, to).filter(|fields| !fields.is_empty() || waits(from, pc)) {
            let cursor = Cursor::Argument { from: from.1, position: to.1.index() };
            cursors.entry((from.0, pc)).or_default().push((loaded.is_empty(), cursor, fields.clone()));
        }
    }
    let rank = |cursors: Vec<(bool, Cursor, Fields)>| {
        // Those that this very call moves come first, and those that nothing moves count only if they are alone.
        let any_moves = cursors.iter().any(|(_, _, fields)| !fields.is_empty());
        let kept = cursors.into_iter().filter(|(_, _, fields)| !(any_moves && fields.is_empty()));
        kept.sorted().map(|(_, cursor, fields)| (cursor, fields)).unique_by(|&(cursor, _)| cursor).collect()
    };
    cursors.into_iter().map(|(call, cursors)| (call, rank(cursors))).collect()
}

/// Values that are passed round in a circle, with the fields that are loaded on the way.
struct Circuits<N> {
    circuit: BTreeMap<N, usize>,
    fields: BTreeMap<usize, Fields>,
}

impl<N: NodeTrait> Circuits<N> {
    fn new<'a>(steps: impl Iterator<Item = (N, N, &'a Fields)> + Clone) -> Self {
        let graph: DiGraphMap<N, (), FxBuildHasher> = steps.clone().map(|(from, to, _)| (from, to)).collect();
        let components = kosaraju_scc(&graph).into_iter().enumerate();
        let circuit: BTreeMap<N, usize> =
            components.flat_map(|(at, nodes)| nodes.into_iter().map(move |node| (node, at))).collect();
        let mut fields = BTreeMap::<usize, Fields>::new();
        for (from, _, loaded) in steps.filter(|(from, to, _)| circuit[from] == circuit[to]) {
            fields.entry(circuit[&from]).or_default().extend(loaded);
        }
        Self { circuit, fields }
    }

    /// `None` unless both lie on one circuit.
    fn fields(&self, a: N, b: N) -> Option<&Fields> {
        self.fields.get(self.circuit.get(&a).filter(|&circuit| self.circuit.get(&b) == Some(circuit))?)
    }
}
