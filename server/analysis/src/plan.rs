//! What the analysis needs to know of a body before it runs it.

use cyclens_ir::{Body, FieldId, Fingerprint, Instr, Pc, Var};
use fixedbitset::FixedBitSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;

pub(crate) struct Plan {
    pub fingerprint: Fingerprint,
    /// The calls and the stores of references, in order.
    pub sites: Vec<Pc>,
    /// The body's own variables, and then the shadows.
    pub variables: usize,
    /// A *shadow* holds the value of `v.f` until it is loaded again, so that the state still knows that object.
    shadows: FxHashMap<(Var, FieldId), Var>,
    merges: FixedBitSet,
    /// For each instruction, the variables whose value may still be read.
    live: Vec<FixedBitSet>,
}

impl Plan {
    pub(crate) fn new(body: &Body) -> Self {
        let mut entered = FixedBitSet::with_capacity(body.instrs.len());
        let mut merges = entered.clone();
        entered.insert(0);
        merges.extend((0..body.instrs.len()).flat_map(|pc| body.edges(pc)).filter(|&next| entered.put(next)));
        let is_site = |&pc: &Pc| match body.instrs[pc] {
            Instr::Store { value, .. } => body.is_reference(value),
            Instr::Call(_) => true,
            _ => false,
        };
        let sites = (0..body.instrs.len()).filter(is_site).collect();
        let shadows = body.instrs.iter().filter_map(|instr| link(body, instr)).duplicates();
        let shadows: FxHashMap<_, _> = shadows.zip((body.locals.len()..).map(Var::at)).collect();
        let (variables, live) = (body.locals.len() + shadows.len(), liveness(body, &shadows));
        Self { fingerprint: Fingerprint::of(body), sites, variables, shadows, merges, live }
    }

    pub(crate) fn shadow(&self, base: Var, field: FieldId) -> Option<Var> {
        self.shadows.get(&(base, field)).copied()
    }

    pub(crate) fn is_merge(&self, pc: Pc) -> bool {
        self.merges[pc]
    }

    pub(crate) fn is_live(&self, pc: Pc, var: Var) -> bool {
        self.live[pc][var.index()]
    }

    pub(crate) fn live(&self, pc: Pc) -> impl Iterator<Item = Var> {
        self.live[pc].ones().map(Var::at)
    }
}

/// The reference field of a named variable that `instr` loads or stores.
fn link(body: &Body, instr: &Instr) -> Option<(Var, FieldId)> {
    let (Instr::Load { to: value, base, field } | Instr::Store { base, field, value }) = *instr else { return None };
    (body.is_reference(value) && body.local(base).name.is_some()).then_some((base, field))
}

fn liveness(body: &Body, shadows: &FxHashMap<(Var, FieldId), Var>) -> Vec<FixedBitSet> {
    let mut vars = FixedBitSet::with_capacity(body.locals.len() + shadows.len());
    let mut live = vec![vars.clone(); body.instrs.len()];
    let of_base = shadows.iter().map(|(&(base, _), &shadow)| (base, shadow)).into_group_map();
    let goes_back = (0..body.instrs.len()).any(|pc| body.edges(pc).any(|next| next <= pc));
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (pc, instr) in body.instrs.iter().enumerate().rev() {
            vars.clear();
            body.successors(pc).for_each(|next| vars.union_with(&live[next]));
            if let Some(target) = instr.target() {
                of_base.get(&target).into_iter().flatten().chain([&target]).for_each(|var| vars.remove(var.index()));
            }
            if matches!(instr, Instr::Call(_)) {
                // They would only be more riders.
                vars.remove_range(body.locals.len()..);
            }
            if let Some(shadow) = link(body, instr).and_then(|link| shadows.get(&link)) {
                vars.set(shadow.index(), matches!(instr, Instr::Load { .. }));
            }
            body.handler(pc).into_iter().for_each(|handler| vars.union_with(&live[handler.target]));
            vars.extend(instr.operands().into_iter().map(Var::index));
            if vars != live[pc] {
                live[pc].clone_from(&vars);
                changed = goes_back;
            }
        }
    }
    live
}
