//! What the analysis needs to know of a body before it runs it.

use cyclens_ir::{Body, Fingerprint, Instr, Pc, Var};
use fixedbitset::FixedBitSet;

pub(crate) struct Plan {
    pub fingerprint: Fingerprint,
    /// The calls and the stores of references, in order.
    pub sites: Vec<Pc>,
    merges: FixedBitSet,
    /// For each instruction, the variables whose value may still be read.
    live: Vec<FixedBitSet>,
}

impl Plan {
    pub(crate) fn new(body: &Body) -> Self {
        let mut entered = FixedBitSet::with_capacity(body.instrs.len());
        let mut merges = entered.clone();
        entered.insert(0);
        merges.extend((0..body.instrs.len()).flat_map(|pc| body.successors(pc)).filter(|&next| entered.put(next)));
        let is_site = |&pc: &Pc| match body.instrs[pc] {
            Instr::Store { value, .. } => body.is_reference(value),
            Instr::Call(_) => true,
            _ => false,
        };
        let sites = (0..body.instrs.len()).filter(is_site).collect();
        Self { fingerprint: Fingerprint::of(body), sites, merges, live: liveness(body) }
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

fn liveness(body: &Body) -> Vec<FixedBitSet> {
    let mut live = vec![FixedBitSet::with_capacity(body.locals.len()); body.instrs.len()];
    let mut vars = FixedBitSet::with_capacity(body.locals.len());
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (pc, instr) in body.instrs.iter().enumerate().rev() {
            vars.clear();
            body.successors(pc).for_each(|next| vars.union_with(&live[next]));
            instr.target().into_iter().for_each(|var| vars.remove(var.index()));
            vars.extend(instr.operands().into_iter().map(Var::index));
            if vars != live[pc] {
                live[pc].clone_from(&vars);
                changed = !body.loops.is_empty();
            }
        }
    }
    live
}
